/* Recognises an RTS-GMLC folder, and reads its tables in order. */
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "backend/formats/rts_reader.h"
#include "common/text.h"

/* The series have no daylight saving, and the system lies in the west of the United States. */
#define STANDARD_TIME "Etc/GMT+8"

/* Returns the folder that holds gen.csv, or NULL. */
static const char *find_tables(Arena *arena, const char *folder)
{
    const char *path = NULL;
    bool found =
        rts_find(arena, folder, "gen.csv", &path) || rts_find(arena, folder, "SourceData/gen.csv", &path);
    return found ? dirname(arena_text(arena, path)) : NULL;
}

bool rts_gmlc_is_folder(const char *path)
{
    Arena scratch = {0};
    const char *settings = NULL;
    bool is = find_tables(&scratch, path) && !rts_find(&scratch, path, "case.ini", &settings);
    arena_free(&scratch);
    return is;
}

/* Returns the case's name, which is the same whether the folder or its SourceData was given. */
static const char *name_from_folder(Arena *arena, const char *folder)
{
    char whole[PATH_MAX];
    char *path = arena_text(arena, realpath(folder, whole) ? whole : folder);
    if (text_same(basename(path), "SourceData"))
        path = dirname(path);
    return text_make_safe(arena_text(arena, basename(path)));
}

bool rts_gmlc_read(Arena *arena, const char *path, RtsDays days, Case *grid, Notes *notes, Error *error)
{
    Arena scratch = {0};
    const char *tables = find_tables(&scratch, path);
    RtsReader reader = {arena, &scratch, grid, notes, error, tables ? tables : path};
    bool from_start = false;
    *grid = case_new();
    grid->name = name_from_folder(arena, reader.folder);
    grid->timezone = STANDARD_TIME;
    bool ok = calendar_use_zone(grid->timezone, error) && rts_read_network(&reader) &&
              rts_read_units(&reader) && rts_read_storage(&reader) && rts_read_reserves(&reader) &&
              rts_read_pointers(&reader) && rts_read_costs(&reader) &&
              rts_read_profiles(&reader, days, &from_start) &&
              (!from_start || rts_read_initial_status(&reader));
    if (ok)
        rts_bid_reserves(&reader);
    arena_free(&scratch);
    return ok;
}
