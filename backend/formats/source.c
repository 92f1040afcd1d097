#include "backend/formats/source.h"

#include <string.h>
#include <sys/stat.h>

#include "backend/formats/matpower.h"
#include "common/stamp.h"
#include "common/text.h"

#define DEFAULT_DAY "2026-08-14"

static bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static bool read_matpower(Arena *arena, Source source, Case *grid, Notes *notes, Error *error)
{
    Arena scratch = {0};
    File file, fuel_file;
    FuelList fuels;
    const char *extension = strrchr(basename(source.path), '.');
    if (extension && (text_same(extension, ".ini") || text_same(extension, ".csv")))
        return FAIL_AT(error, source.path, 0, "name the case's folder, not a file in it");
    bool ok = file_read(&scratch, source.path, &file, error) &&
              (!source.fuels || (file_read(&scratch, source.fuels, &fuel_file, error) &&
                                 fuels_read(&scratch, &fuel_file, &fuels, error))) &&
              matpower_read(arena, &file, source.fuels ? &fuels : NULL, grid, notes, error);
    arena_free(&scratch);
    return ok;
}

bool source_files(Arena *arena, Source source, CaseFiles *files, Notes *notes, Error *error)
{
    if (is_folder(source.path) && (source.fuels || source.day))
        return FAIL_AS(error, ERROR_USAGE,
                       "--fuels and --day are for MATPOWER files; a case folder has its own");
    if (is_folder(source.path))
        return case_files_read(arena, source.path, files, notes, error);
    Stamp day;
    if (!stamp_parse(source.day ? source.day : DEFAULT_DAY, &day) || day.day_count != 1 || day.has_time)
        return FAIL(error, "--day: '%.80s' is not a date; write one such as " DEFAULT_DAY, source.day);
    Arena scratch = {0};
    Case grid;
    bool ok = read_matpower(&scratch, source, &grid, notes, error) &&
              matpower_add_defaults(&scratch, &grid, day.days[0], error);
    if (ok)
        *files = case_print(arena, &grid);
    arena_free(&scratch);
    return ok;
}

bool source_case(Arena *arena, const char *path, Case *grid, Notes *notes, Error *error)
{
    CaseFiles files;
    if (!is_folder(path))
        return read_matpower(arena, (Source){path}, grid, notes, error);
    return case_files_read(arena, path, &files, notes, error) &&
           case_parse(arena, &files, grid, notes, error);
}
