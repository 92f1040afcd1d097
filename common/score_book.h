/* Each trainee's history: one line of JSON for each drill that was played to its end, in the state folder of
 * whoever runs the backend. */
#pragma once

#include "common/table.h"

typedef struct {
    const char *attempt; /* tells a drill's branch from any other, so that it is entered once */
    const char *trainee, *drill;
    Instant played; /* by the wall clock */
    double points, possible, met, objectives;
} ScoreEntry;

bool score_book_add(const ScoreEntry *entry, Error *error);

/* Fills the table of `debrief list`, oldest first. If `trainee` is NULL it lists every trainee. */
void score_book_list(const char *trainee, Table *table, Notes *notes);
