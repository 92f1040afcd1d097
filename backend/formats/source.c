/* Tells which format a path holds, and calls that format's reader. */
#include "backend/formats/source.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "backend/formats/matpower.h"
#include "backend/formats/psse.h"
#include "backend/formats/rts_gmlc.h"
#include "common/stamp.h"
#include "common/text.h"

enum { DEFAULT_DAYS = 7 };

static bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static bool read_network_file(Arena *arena, Source source, Case *grid, AcModel *model, Notes *notes,
                              Error *error)
{
    Arena scratch = {0};
    File file, fuel_file;
    FuelList fuels;
    const char *extension = strrchr(basename(source.path), '.');
    if (extension && (text_same(extension, ".ini") || text_same(extension, ".csv")))
        return FAIL_AT(error, source.path, 0, "name the case's folder, not a file in it");
    if (extension && (text_same(extension, ".sav") || text_same(extension, ".rawx")))
        return FAIL_AT(error, source.path, 0,
                       "of PSS/E's files only RAW is read; save the case as RAW, version 32 to 35");
    bool ok = file_read(&scratch, source.path, &file, error) &&
              (!source.fuels || (file_read(&scratch, source.fuels, &fuel_file, error) &&
                                 fuels_read(&scratch, &fuel_file, &fuels, error))) &&
              (psse_is_raw(&file) ? psse_read : matpower_read)(
                  arena, &file, (NetworkOptions){source.fuels ? &fuels : NULL, model, source.without_ac},
                  grid, notes, error);
    arena_free(&scratch);
    return ok;
}

bool source_calendar(Source source, Day *first_day, int *days, Error *error)
{
    Stamp day = {1, {*first_day}};
    double count = *days;
    if (source.day && (!stamp_parse(source.day, &day) || day.day_count != 1 || day.has_time))
        return FAIL(error, "--day: '%s' is not a date; write one such as 2026-08-14",
                    error_excerpt(source.day).text);
    if (source.days &&
        (!number_parse_typed(source.days, &count) || count != floor(clamp(count, 1, MOST_DAYS))))
        return FAIL(error, "--days: '%s' is not a whole number from 1 to %d", error_excerpt(source.days).text,
                    MOST_DAYS);
    *first_day = day.days[0];
    *days = (int)count;
    return true;
}

static bool read_foreign(Arena *arena, Source source, Case *grid, Notes *notes, Error *error)
{
    Day first_day = 0;
    int days = DEFAULT_DAYS;
    calendar_day(2026, 8, 14, &first_day);
    if (!source_calendar(source, &first_day, &days, error))
        return false;
    if (is_folder(source.path))
        return rts_gmlc_read(arena, source.path, (RtsDays){source.day ? first_day : 0, days, !source.days},
                             grid, notes, error);
    if (!read_network_file(arena, source, grid, NULL, notes, error))
        return false;
    grid->days = days;
    return network_file_add_defaults(arena, grid, first_day, error);
}

/* Returns the folder of the bundled case that a bare name stands for, or else the path as it is. */
static const char *resolve_bundled(Arena *arena, const char *path)
{
    const char *bundled = strchr(path, '/') || access(path, F_OK) == 0 ? NULL : bundled_folder(arena);
    const char *folder = bundled ? arena_printf(arena, "%s/%s", bundled, path) : NULL;
    return folder && is_folder(folder) ? folder : path;
}

bool source_files(Arena *arena, Source source, CaseFiles *files, Notes *notes, Error *error)
{
    source.path = resolve_bundled(arena, source.path);
    bool is_case = is_folder(source.path) && !rts_gmlc_is_folder(source.path);
    if (is_folder(source.path) && source.fuels)
        return FAIL_AS(error, ERROR_USAGE, "--fuels is for MATPOWER and RAW files; a folder has its own");
    if (is_case && (source.day || source.days))
        return FAIL_AS(error, ERROR_USAGE,
                       "--day and --days are for MATPOWER files, RAW files and RTS-GMLC folders; a case "
                       "folder has its own");
    if (is_case)
        return case_files_read(arena, source.path, files, notes, error);
    Arena scratch = {0};
    Case grid;
    bool ok = read_foreign(&scratch, source, &grid, notes, error);
    if (ok && source.without_ac)
        ac_data_clear(&grid);
    if (ok)
        *files = case_print(arena, &grid);
    arena_free(&scratch);
    return ok;
}

bool source_network(Arena *arena, const char *path, Case *grid, AcModel *model, Notes *notes, Error *error)
{
    CaseFiles files;
    path = resolve_bundled(arena, path);
    if (!is_folder(path))
        return read_network_file(arena, (Source){path}, grid, model, notes, error);
    if (rts_gmlc_is_folder(path))
        return rts_gmlc_read(arena, path, (RtsDays){.count = 1}, grid, notes, error);
    return case_files_read(arena, path, &files, notes, error) &&
           case_parse(arena, &files, grid, notes, error);
}

bool source_case(Arena *arena, const char *path, Case *grid, Notes *notes, Error *error)
{
    return source_network(arena, path, grid, NULL, notes, error);
}
