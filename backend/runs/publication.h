/* What a market run publishes: its intervals, and a report of each of its steps. */
#pragma once

#include "backend/market/horizon.h"

/* How a step of a run ended. The words of step_statuses are stored in the database, and so cannot change. */
typedef enum { STEP_CLEARED, STEP_RELAXED, STEP_SKIPPED, STEP_FAILED, STEP_ABORTED } StepStatus;
extern const Choice step_statuses[];

/* The report of one step of a run, such as the IFM or RUC. */
typedef struct {
    Process process;
    Window span;
    StepStatus status;
    double seconds;
    /* how many limits, balances, requirements and self-schedules were relaxed in binding intervals */
    int relaxed;
    const char *detail;
} Report;

typedef LIST(Report) Reports;

/* All that one market run publishes. It owns its memory. */
typedef struct {
    Instant time;
    Run run;
    int binding_count;
    Run outlook; /* STUC's intervals, if it ran */
    Reports reports;
    Arena arena, outlook_arena;
} Publication;

/* Returns the report of the step that failed, or NULL. An interval's basis cannot tell this, because a
 * suspension or a communications outage replaces it. */
const Report *publication_failure(const Publication *publication);

/* Returns the last binding interval of the input's market before this run, or NULL. */
const Outcome *run_before(const RunInput *input);

/* Publishes the fallback for a run that failed: for FMM the last advisory result (34.4), for RTD the interval
 * before (34.5.3), and for the day-ahead market nothing (31.6.3). */
void run_fallback(const RunInput *input, Publication *publication);

/* The first moves the publication's runs into the history, and the second frees them. Both leave it empty. */
void publication_keep(Publication *publication, Market market, History *history);
void publication_free(Publication *publication);
