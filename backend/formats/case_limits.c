/* Reads paths.csv and contingencies.csv: one row for each branch of a path or of a contingency. */
#include <math.h>

#include "backend/formats/case_reader.h"

/* Each branch of a contingency needs an LODF for every branch, so this bounds their memory at 400 MB. */
#define MOST_LODFS 5e7

enum { NAME, BRANCH, WEIGHT, LIMIT, REVERSE_LIMIT };

/* Returns the index of the row's path or contingency. A new name gets the next free index. */
static int place_of(const CaseReader *reader, Names *names, const SheetRow *row)
{
    names_add(names, reader->scratch, row->texts[NAME]);
    return names_find(names, row->texts[NAME]);
}

/* Sets a path's limit, which may be given on any of its rows as long as they agree. */
static bool set_limit(const char *name, double given_mw, double *limit_mw, Error *error)
{
    if (isnan(given_mw))
        return true;
    if (given_mw < 0)
        return FAIL(error, "%s cannot be negative; leave it empty for no limit", name);
    if (isfinite(*limit_mw) && *limit_mw != given_mw)
        return FAIL(error, "an earlier row of this path has a %s of %s", name, number_mw(*limit_mw).text);
    *limit_mw = given_mw;
    return true;
}

static bool read_path_row(const CaseReader *reader, Names *names, const SheetRow *row)
{
    Case *grid = reader->grid;
    FlowTerm term = {.weight = isnan(row->numbers[WEIGHT]) ? 1 : row->numbers[WEIGHT]};
    int place = place_of(reader, names, row);
    if (place == grid->paths.count)
        PUSH(reader->arena, grid->paths,
             (Path){arena_text(reader->arena, row->texts[NAME]), INFINITY, INFINITY});
    Path *path = &grid->paths.items[place];
    if (names_find(&grid->branch_names, path->name) >= 0)
        return FAIL(reader->error, "%s is the name of a branch; give the path another", path->name);
    if (!names_require(&grid->branch_names, "branch", row->texts[BRANCH], &term.branch, reader->error))
        return false;
    EACH (const FlowTerm, other, path->terms)
        if (other->branch == term.branch)
            return FAIL(reader->error, "%s is in %s twice", row->texts[BRANCH], path->name);
    PUSH(reader->arena, path->terms, term);
    return set_limit("limit_mw", row->numbers[LIMIT], &path->limit_mw, reader->error) &&
           set_limit("reverse_limit_mw", row->numbers[REVERSE_LIMIT], &path->reverse_limit_mw, reader->error);
}

static bool read_contingency_row(const CaseReader *reader, Names *names, const SheetRow *row)
{
    Case *grid = reader->grid;
    int place = place_of(reader, names, row), branch = 0;
    if (place == grid->contingencies.count)
        PUSH(reader->arena, grid->contingencies, (Contingency){arena_text(reader->arena, row->texts[NAME])});
    Contingency *contingency = &grid->contingencies.items[place];
    if (!names_require(&grid->branch_names, "branch", row->texts[BRANCH], &branch, reader->error))
        return false;
    EACH (const int, other, contingency->branches)
        if (*other == branch)
            return FAIL(reader->error, "%s is in %s twice", row->texts[BRANCH], contingency->name);
    PUSH(reader->arena, contingency->branches, branch);
    return true;
}

static bool read_rows(const CaseReader *reader, const Sheet *sheet,
                      bool (*read_row)(const CaseReader *, Names *, const SheetRow *))
{
    Names names = {0};
    EACH (const SheetRow, row, sheet->rows)
        if (!read_row(reader, &names, row))
            return FAILED_AT(reader->error, sheet->path, row->line);
    return true;
}

bool case_read_paths(const CaseReader *reader, const File *file)
{
    static const SheetColumn columns[] = {{"path"},
                                          {"branch"},
                                          {"weight", SHEET_NUMBER, true},
                                          {"limit_mw", SHEET_NUMBER, true},
                                          {"reverse_limit_mw", SHEET_NUMBER, true},
                                          {0}};
    Sheet sheet;
    return sheet_read(reader->scratch, file, columns, reader->notes, &sheet, reader->error) &&
           read_rows(reader, &sheet, read_path_row);
}

bool case_read_contingencies(const CaseReader *reader, const File *file)
{
    static const SheetColumn columns[] = {{"contingency"}, {"branch"}, {0}};
    int most_rows = (int)(MOST_LODFS / max_int(1, reader->grid->branches.count));
    Sheet sheet;
    if (!sheet_read(reader->scratch, file, columns, reader->notes, &sheet, reader->error))
        return false;
    if (sheet.rows.count > most_rows)
        return FAIL_AT(reader->error, file->path, sheet.rows.items[most_rows].line,
                       "a network of this size can have at most %d rows here", most_rows);
    return read_rows(reader, &sheet, read_contingency_row);
}
