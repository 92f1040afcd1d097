/* The one reader of tables. It takes a file as a spreadsheet may have saved it: in any encoding that
 * file_text knows, with commas, semicolons, tabs or bars, with titles above the header, blank rows, columns
 * in any order and letter case, and numbers and dates in local spellings. What could be read two ways is an
 * error. */
#pragma once

#include "common/calendar.h"
#include "common/file.h"
#include "common/stamp.h"

typedef struct {
    const char *name;
    enum { SHEET_TEXT, SHEET_NUMBER } kind;
    bool optional; /* the column may be missing and its cells empty */
    /* A release had no such column, and ignored headings that resemble it. So they are still no error. Such
     * columns come last. */
    bool is_late;
} SheetColumn;

/* Cells are in the order of the columns that were asked for. An empty one is "" and NAN. */
typedef struct {
    int line;
    const char **texts;
    double *numbers;
    const char *fault; /* why a number could not be read, where such rows are kept */
} SheetRow;

typedef struct {
    const char *path;
    const SheetColumn *columns;
    int column_count;
    char delimiter;
    int header_line;
    const int *places; /* of each column among the file's own, or -1 if it is missing */
    LIST(SheetRow) rows;
} Sheet;

/* Reads a table. `columns` ends in a NULL name. Any other column is ignored, with a warning in `notes`. Pass
 * NULL for `notes` when the file is another program's, and other columns are expected. */
bool sheet_read(Arena *arena, const File *file, const SheetColumn *columns, Notes *notes, Sheet *sheet,
                Error *error);

/* For tables that other programs write. Any field may be zero. */
typedef struct {
    bool has_na; /* NA, N/A or NaN stands for an empty cell in a column of numbers */

    /* An unknown column is an error while an optional one is missing, because it may be that one misnamed. */
    bool refuses_unknown_columns;
    /* A number that cannot be read is recorded in its row's `fault`, instead of failing the whole file. */
    bool keeps_faults;

    /* Whether a heading that was not asked for becomes a further column of numbers, which may be empty. */
    bool (*takes_column)(void *context, const char *heading);

    /* Whether to read a row, judged by its cells in the first `key_count` columns, which must not be
     * optional. Skipping a row costs next to nothing. A row that starts like the row above gets the same
     * answer without a call. A row whose keys cannot be split off is always read. */
    bool (*keeps_row)(void *context, const char *const *keys);
    int key_count;

    void *context;
    Notes *notes; /* as for sheet_read */
} SheetOptions;

bool sheet_read_with(Arena *arena, const File *file, const SheetColumn *columns, SheetOptions options,
                     Sheet *sheet, Error *error);

/* Whether a heading or keyword matches `name` when only letters and digits count, as "Load (MW)" matches
 * load_mw. */
bool sheet_spells(const char *heading, const char *name);

/* For sheet_read: fills in every row's numbers, using the decimal mark that the file as a whole shows. If
 * `faults` is not NULL, a row with a bad number gets a message in that arena instead of failing the file. */
bool sheet_read_numbers(const Sheet *sheet, Arena *faults, Error *error);

/* The days that a date is expected among. They decide whether 01/02/2026 is in January or February. */
typedef struct {
    Day first, last;
} DayRange;

/* Reads a date, a time of day or both, or a spreadsheet's serial number. Leaves at most one day in `stamp`.
 */
bool sheet_stamp(const char *text, DayRange expected, Stamp *stamp, Error *error);

/* Reads a cell as an instant. A time with no date is on the day of `now`. A clock time that autumn repeats is
 * the occurrence nearer to `now`. */
bool sheet_time(const char *text, Instant now, Instant *time, Error *error);

/* Reads yes, no, true, false, on, off, 1 or 0. */
bool sheet_switch(const char *name, const char *text, bool *value, Error *error);
