/* One run of a market, with every step of the tariff's sequence that belongs to it. */
#pragma once

#include "backend/market/horizon.h"

/* The words are stored. */
typedef enum { STEP_CLEARED, STEP_RELAXED, STEP_SKIPPED, STEP_FAILED, STEP_ABORTED } StepStatus;
extern const Choice step_statuses[];

/* How one step went. */
typedef struct {
    Process process;
    Window span;
    StepStatus status;
    double seconds;
    int relaxed; /* limits, balances, requirements and self-schedules that gave way in its binding intervals
                  */
    const char *detail;
} Report;

typedef LIST(Report) Reports;

/* It owns its memory. */
typedef struct {
    Instant time;
    Run run;
    int binding_count;
    Run outlook; /* STUC's intervals, if it ran */
    Reports reports;
    Arena arena, outlook_arena;
} Publication;

/* Always gives a run. If the solver fails, the binding intervals' basis says what stands in for its result.
 */
Publication run_market(const RunInput *input);

/* Returns the report of the step that failed, or NULL. An interval's basis cannot tell this, because a
 * suspension or a communications outage replaces it. */
const Report *publication_failure(const Publication *publication);

/* Whether two inputs with the same history give the same run. */
bool run_inputs_same(const RunInput *a, const RunInput *b);

/* What stands when a run fails: for FMM the last advisory result (34.4), for RTD the interval before
 * (34.5.3), and for the day-ahead market nothing (31.6.3). */
void run_fallback(const RunInput *input, Publication *publication);

/* Moves its runs into the history, or frees them. */
void publication_keep(Publication *publication, Market market, History *history);
void publication_free(Publication *publication);
