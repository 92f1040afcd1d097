/* The tables of deals. A row of a file, a command's arguments and a journal entry all give the same cells. */
#pragma once

#include "backend/formats/sheet.h"
#include "backend/grid/case.h"

/* Returns a kind's own columns, and then from, to and hours. A NULL name ends the list. */
const SheetColumn *deal_columns(Arena *arena, DealKind kind);

/* Reads a deal from cells in the order of deal_columns. Numbers have a decimal point, and an empty cell is
 * "". A time with no date is on the day of `now`. */
bool deal_read(Arena *arena, const Case *grid, DealKind kind, const char *const *texts, Instant now,
               Deal *deal, Error *error);

typedef bool DealTaker(void *context, Deal *deal, Error *error);

/* Reads each row of a file and passes its deal to `take`. An error names the file and the line. */
bool deal_read_file(Arena *arena, const Case *grid, DealKind kind, const File *file, Instant now,
                    DealTaker *take, void *context, Notes *notes, Error *error);

/* Returns the deal's cells other than from and to, as in "sc TRADER, node SOUTH". */
const char *deal_terms(Arena *arena, const Deal *deal);
