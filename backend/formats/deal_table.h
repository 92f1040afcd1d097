/* The tables of deals. A row of a file, a command's arguments and a journal entry all give the same cells. */
#pragma once

#include "backend/formats/sheet.h"
#include "backend/grid/case.h"

/* A kind's own columns, and then from, to and hours. It ends in a NULL name. */
const SheetColumn *deal_columns(Arena *arena, DealKind kind);

/* From cells in that order, of which numbers have a point and an empty one is "". A time with no date is on
 * the day of `now`. */
bool deal_read(Arena *arena, const Case *grid, DealKind kind, const char *const *texts, Instant now,
               Deal *deal, Error *error);

typedef bool DealTaker(void *context, Deal *deal, Error *error);

/* Hands over each row. An error gains the file and the line. */
bool deal_read_file(Arena *arena, const Case *grid, DealKind kind, const File *file, Instant now,
                    DealTaker *take, void *context, Notes *notes, Error *error);

/* "sc TRADER, node SOUTH, ...": its cells, but for its window. */
const char *deal_terms(Arena *arena, const Deal *deal);
