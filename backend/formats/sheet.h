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
} SheetColumn;

/* Cells are in the order of the columns that were asked for. An empty one is "" and NAN. */
typedef struct {
    int line;
    const char **texts;
    double *numbers;
} SheetRow;

typedef struct {
    const char *path;
    const SheetColumn *columns;
    int column_count;
    char delimiter;
    LIST(SheetRow) rows;
} Sheet;

/* `columns` ends in a NULL name. Other columns are ignored, with a remark.
 * `notes` is NULL for a file that is not ours, whose other columns are expected. */
bool sheet_read(Arena *arena, const File *file, const SheetColumn *columns, Notes *notes, Sheet *sheet,
                Error *error);

/* Fills in every row's numbers, by the decimal mark that the file as a whole shows. For sheet_read. */
bool sheet_read_numbers(const Sheet *sheet, Error *error);

/* The days that a date is expected among. They decide whether 01/02/2026 is in January or February. */
typedef struct {
    Day first, last;
} DayRange;

/* Reads a date, a time of day or both, or a spreadsheet's serial number. Leaves at most one day in `stamp`.
 */
bool sheet_stamp(const char *text, DayRange expected, Stamp *stamp, Error *error);

/* Reads yes, no, true, false, on, off, 1 or 0. */
bool sheet_switch(const char *name, const char *text, bool *value, Error *error);
