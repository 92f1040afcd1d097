/* What the files that run each market share. */
#pragma once

#include "backend/runs/run.h"

typedef struct {
    Arena *scratch;
    const RunInput *input;
    Publication *publication;
    Process process; /* the step that is under way */
    double since;    /* when it began, by the stopwatch */
    Error error;
} Running;

/* Each publishes its market's run, or fails in the step that `process` then names. */
bool run_day_ahead(Running *running);
bool run_fmm(Running *running);
bool run_rtd(Running *running);

/* ruc.c: adds RUC's commitments and awards to the day's outcomes. */
bool run_ruc(Running *running, const Horizon *ifm, const Outcome *before);

/* real_time.c: RTD's intervals over a span, ready to be dispatched; and their dispatch. */
Horizon rtd_horizon(Arena *arena, const RunInput *input, Process process, Window span);
bool rtd_solve(Horizon *horizon, Error *error);

/* real_time.c: the market's last binding interval, or NULL. */
const Outcome *run_before(const RunInput *input);

/* manual.c: RTD in the mode that an operator has ordered. */
bool run_ordered(Running *running, const Override *order);

/* report.c: each ends the step that is under way. */

/* With what gave way in `count` outcomes, after `lead`, which may be NULL. */
void report_cleared(Running *running, Window span, const Outcome *outcomes, int count, const char *lead);
void report_step(Running *running, Window span, StepStatus status, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* "2 starts, 1 stop" in the first `count` intervals, or NULL if there are none. */
const char *report_commitments(const Horizon *horizon, int count);

/* Ends a mitigation step, whose solution the horizon holds. */
void report_mitigation(Running *running, const Horizon *horizon);

static inline Window horizon_span(const Horizon *horizon)
{
    return (Window){horizon->slots[0].window.from, horizon->slots[horizon->count - 1].window.to};
}
