/* Names the files of a case folder, and reads, compares and writes them without parsing them. */
#include "backend/formats/case_files.h"

#include <dirent.h>
#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/text.h"

const Choice case_file_names[] = {
    [CASE_SETTINGS] = {"case.ini"},
    [CASE_AREAS] = {"areas.csv"},
    [CASE_BUSES] = {"buses.csv"},
    [CASE_BRANCHES] = {"branches.csv"},
    [CASE_RESOURCES] = {"resources.csv"},
    [CASE_BIDS] = {"bids.csv"},
    [CASE_REGIONS] = {"regions.csv"},
    [CASE_SERIES] = {"series.csv"},
    [CASE_PATHS] = {"paths.csv"},
    [CASE_CONTINGENCIES] = {"contingencies.csv"},
    [CASE_DEMAND] = {"demand.csv"},
    [CASE_STARTS] = {"starts.csv"},
    [CASE_FORBIDDEN] = {"forbidden.csv"},
    [CASE_COSTS] = {"costs.csv"},
    [CASE_CONTRACTS] = {"contracts.csv"},
    [CASE_BLOCKS] = {"blocks.csv"},
    [CASE_COORDINATORS] = {"coordinators.csv"},
    [CASE_CONFIGURATIONS] = {"configurations.csv"},
    [CASE_TRANSITIONS] = {"transitions.csv"},
    [CASE_RAMPS] = {"ramps.csv"},
    [CASE_DEALS + DEAL_VIRTUAL] = {"virtuals.csv"},
    [CASE_DEALS + DEAL_SUSPENSION] = {"suspensions.csv"},
    [CASE_DEALS + DEAL_RIGHT] = {"rights.csv"},
    [CASE_DEALS + DEAL_CRR] = {"crrs.csv"},
    [CASE_DEALS + DEAL_TRADE] = {"trades.csv"},
    [CASE_DEALS + DEAL_TAG] = {"tags.csv"},
    [CASE_DEALS + DEAL_MARGIN] = {"margins.csv"},
    [CASE_DEALS + DEAL_ELECTION] = {"elections.csv"},
    [CASE_DEALS + DEAL_MILEAGE] = {"mileage.csv"},
    [CASE_DEALS + DEAL_RERATE] = {"rerates.csv"},
    [CASE_DEALS + DEAL_DEFAULT] = {"defaults.csv"},
    [CASE_DEALS + DEAL_CLAIM] = {"claims.csv"},
    [CASE_DEALS + DEAL_REQUIREMENT] = {"requirements.csv"},
    [CASE_DEALS + DEAL_INTERTIE] = {"interties.csv"},
    [CASE_DEALS + DEAL_CALL] = {"calls.csv"},
    [CASE_DEALS + DEAL_DESIGNATION] = {"designations.csv"},
    [CASE_DEALS + DEAL_HASP_ABORT] = {"hasp-aborts.csv"},
    [CASE_DEALS + DEAL_RESPONSE] = {"responses.csv"},
    [CASE_DEALS + DEAL_UNSCHEDULED] = {"unscheduled.csv"},
    [CASE_DEALS + DEAL_SCHEDULE] = {"schedules.csv"},
    [CASE_DEALS + DEAL_AUCTION] = {"auctions.csv"},
    [CASE_DEALS + DEAL_AUCTION_BID] = {"auction-bids.csv"},
    [CASE_DRILL] = {"drill"},
    {0},
};

static char *without_end_slashes(Arena *arena, const char *folder)
{
    size_t length = strlen(folder);
    while (length > 1 && folder[length - 1] == '/')
        length--;
    return arena_slice(arena, folder, length);
}

/* Sets `names` to the name that each case file has in the folder, and lists every other file in `others`.
 * Where two names differ only in letter case, the exact spelling wins. */
static bool list_folder(Arena *arena, const char *folder, const char **names, Words *others, Error *error)
{
    DIR *listing = opendir(folder);
    if (!listing)
        return FAIL_AT(error, folder, 0, "%s", strerror(errno));
    for (const struct dirent *entry; (entry = readdir(listing));) {
        int file = choice_find(case_file_names, entry->d_name);
        if (file >= 0 && (!names[file] || strcmp(entry->d_name, case_file_names[file].word) == 0))
            names[file] = arena_text(arena, entry->d_name);
        if (file < 0)
            PUSH(arena, *others, arena_text(arena, entry->d_name));
    }
    closedir(listing);
    return true;
}

static const char *without_extension(Arena *arena, const char *name)
{
    return arena_slice(arena, name, strcspn(name, "."));
}

/* Returns the one case file that a stray file was most likely meant to be, or -1. Names are compared without
 * their extensions, because a shared ".csv" would make any two short names look alike. */
static int file_meant_by(Arena *arena, const char *stray)
{
    Words stems = {0};
    for (int f = 0; f < CASE_DRILL; f++)
        PUSH(arena, stems, without_extension(arena, case_file_names[f].word));
    const char *nearest = names_nearest(without_extension(arena, stray), &stems);
    for (int f = 0; f < CASE_DRILL; f++)
        if (nearest ? stems.items[f] == nearest : text_ends(stray, case_file_names[f].word))
            return f;
    return -1;
}

bool case_files_read(Arena *arena, const char *folder, CaseFiles *files, Notes *notes, Error *error)
{
    const char *names[CASE_FILE_COUNT] = {0}, *strays[CASE_FILE_COUNT] = {0};
    Words others = {0};
    *files = (CaseFiles){0};
    folder = without_end_slashes(arena, folder);
    if (!list_folder(arena, folder, names, &others, error))
        return false;
    EACH (const char *, other, others) {
        int meant = file_meant_by(arena, *other);
        if (meant >= 0)
            strays[meant] = *other;
    }
    for (int f = 0; f < CASE_DRILL; f++) {
        const char *path =
            arena_printf(arena, "%s/%s", folder, names[f] ? names[f] : case_file_names[f].word);
        const char *near = names[f] ? NULL : strays[f];
        if (near && f >= FIRST_OPTIONAL_FILE)
            notes_add(notes, "%s/%s is not read; did you mean %s?", folder, near, case_file_names[f].word);
        else if (near)
            return FAIL_AT(error, path, 0, "a case folder needs this file; is it the one named '%s'?", near);
        if (!names[f] && f < FIRST_OPTIONAL_FILE)
            return FAIL_AT(error, path, 0, "a case folder needs this file; see gridcon-case(5)");
        if (names[f] && !file_read(arena, path, &files->files[f], error))
            return false;
    }
    return true;
}

bool case_files_replace(Arena *arena, const char *folder, CaseFiles *files, Error *error)
{
    const char *names[CASE_FILE_COUNT] = {0};
    bool ok = list_folder(arena, folder, names, &(Words){0}, error);
    for (int f = 0; ok && f < CASE_DRILL; f++)
        ok = !names[f] ||
             file_read(arena, arena_printf(arena, "%s/%s", folder, names[f]), &files->files[f], error);
    return ok;
}

static bool fill_and_rename(Arena *arena, const CaseFiles *files, const char *draft, const char *folder,
                            Error *error)
{
    for (int f = 0; f < CASE_FILE_COUNT; f++) {
        const File *file = &files->files[f];
        const char *path = arena_printf(arena, "%s/%s", draft, case_file_names[f].word);
        if (file->bytes && !file_write(path, file->bytes, file->size, error))
            return false;
    }
    if (rename(draft, folder) == 0)
        return true;
    bool taken = errno == ENOTEMPTY || errno == EEXIST;
    return FAIL_AT(error, folder, 0, "%s",
                   taken ? "this folder is not empty; name a new one" : strerror(errno));
}

bool case_files_write(const CaseFiles *files, const char *folder, Error *error)
{
    Arena scratch = {0};
    folder = without_end_slashes(&scratch, folder);
    const char *draft = arena_printf(&scratch, "%s.%d.part", folder, getpid());
    bool made = folder_create(dirname(arena_text(&scratch, folder)), error) &&
                (mkdir(draft, 0777) == 0 || FAIL_AT(error, folder, 0, "%s", strerror(errno)));
    bool ok = made && fill_and_rename(&scratch, files, draft, folder, error);
    if (made && !ok) {
        for (int f = 0; f < CASE_FILE_COUNT; f++)
            unlink(arena_printf(&scratch, "%s/%s", draft, case_file_names[f].word));
        rmdir(draft);
    }
    arena_free(&scratch);
    return ok;
}

bool case_files_same(const CaseFiles *a, const CaseFiles *b)
{
    for (int f = 0; f < CASE_FILE_COUNT; f++) {
        const File *first = &a->files[f], *second = &b->files[f];
        if (first->size != second->size ||
            (first->size && memcmp(first->bytes, second->bytes, first->size) != 0))
            return false;
    }
    return true;
}
