/* Finds what a row is about, whichever table it is in, so that any key can act on the selected row. */
#pragma once

#include "common/table.h"

/* The things that a row names. Each is NULL if the row names none. */
typedef struct {
    const char *resource, *line, *area, *node, *sc;
    const char *contingency; /* after which `line` is limited, or `node` is cut off */
    const char *equipment;   /* a resource or a branch; some rows, such as a trip's alarm, do not say which */
    int instruction;         /* the id of an RMR or exceptional dispatch, or 0 */
} Subject;

Subject subject_of(Row row);

/* Returns the query that explains a subject, or NULL if there is none. */
const char *subject_explanation(Arena *arena, const Subject *subject);

/* Returns the query that explains a node's price in a row's interval, or NULL if `node` is empty. `options`
 * says in which market. */
const char *subject_price_explanation(Arena *arena, Row row, const char *node, const char *options);
