/* One market's published results: the store, with the last run and recent intervals kept in memory. */
#pragma once

#include "backend/store/store.h"

/* Results that are this many intervals apart share a slot. */
enum { RESULT_SLOTS = 64 };

typedef struct {
    const Store *store;
    const Case *grid;
    Market market;
    Window published; /* from the first binding interval to the end of the last */
    Run latest;
    Arena latest_arena;
    struct {
        Arena arena;
        Outcome outcome;
    } slots[RESULT_SLOTS];
} Results;

bool results_open(Results *results, const Store *store, const Case *grid, Market market, Instant began,
                  Error *error);
void results_close(Results *results);

/* Takes over the run, which has been stored, and its arena. */
void results_add(Results *results, Run run, Arena *arena);

/* The binding intervals, and if asked the advisory ones after them. */
Window results_span(const Results *results, bool advisory);

/* The outcome of an interval within results_span. It lasts until its slot is used again. */
const Outcome *results_at(Results *results, Instant start, Error *error);

/* The binding outcome of the interval that holds `now`, or the last one if the case has ended. */
const Outcome *results_current(Results *results, Instant now, Error *error);
