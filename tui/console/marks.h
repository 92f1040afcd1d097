/* The rows of a table that the user has marked, so that one action can be given for all of them.
 *
 * A table holds only the rows near those in sight, so each mark keeps a copy of its row. */
#pragma once

#include "common/table.h"

typedef struct {
    const char *key; /* identifies the row from one reply to the next */
    Table row;
} Mark;

/* In the order in which they were marked. A zeroed one has no marks. */
typedef struct {
    Arena arena;
    LIST(Mark) list;
    const bool *by_row; /* whether each row of the table is marked, as marks_follow found; may be NULL */
} Marks;

/* Marks a row, or takes its mark off. Call marks_follow afterwards. `keys` has the key of each row. */
void marks_toggle(Marks *marks, Row row, const Words *keys);

/* Brings the copies up to date with the table's rows. If `is_whole`, no row of the result is left out of the
 * table, so a marked row that is not in it has gone, and loses its mark. */
void marks_follow(Marks *marks, const Table *table, const Words *keys, bool is_whole);

void marks_clear(Marks *marks);
