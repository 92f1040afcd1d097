/* One market's published results. They are in the store, and the last run and recent intervals are also kept
 * in memory. */
#pragma once

#include "backend/store/store.h"

/* Results that are this many intervals apart share a slot. */
enum { RESULT_SLOTS = 64 };

typedef struct {
    const Store *store;
    const Case *grid;
    Market market;
    Window published; /* from the first binding interval to the end of the last */
    const Run *latest;
    struct {
        Arena arena;
        Outcome outcome;
    } slots[RESULT_SLOTS];
} Results;

/* Opens a market's results. `history` must be up to date, and be kept so. In a case with no day-ahead market,
 * that market counts as published to the end. */
void results_open(Results *results, const Store *store, const Case *grid, const History *history,
                  Market market, Instant began);
void results_close(Results *results);

/* Extends the published span. Call it once a run has been stored and has joined the history. */
void results_advance(Results *results);

/* Returns the span of the binding intervals, and with `advisory` also of the advisory ones after them. */
Window results_span(const Results *results, bool advisory);

/* Returns the outcome of an interval within results_span, or NULL on failure. It lasts until its slot is used
 * again. */
const Outcome *results_at(Results *results, Instant start, Error *error);

/* Returns the binding outcome of the interval that holds `now`, or the last one if the case has ended. */
const Outcome *results_current(Results *results, Instant now, Error *error);

/* Finds whether the real-time run behind an outcome was made and failed. The outcome's basis says so, unless
 * a suspension or a communications outage has replaced it. The run's stored report is then read. */
bool results_run_failed(const Results *results, const Outcome *outcome, bool *failed, Error *error);
