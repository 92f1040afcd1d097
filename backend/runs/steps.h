/* The state of a market run that is under way, and the steps that make it up. Private to this folder. */
#pragma once

#include "backend/runs/publication.h"

typedef struct {
    Arena *scratch;
    const RunInput *input;
    Publication *publication;
    Process process; /* the step that is under way */
    double since;    /* when it began, by the stopwatch */
    Error error;
} RunContext;

/* Each solves its market's run into the publication. On failure, `process` names the step that failed. */
bool run_day_ahead(RunContext *context);
bool run_fmm(RunContext *context);
bool run_rtd(RunContext *context);

/* ruc.c: adds RUC's commitments and awards to the day's outcomes. */
bool run_ruc(RunContext *context, const Horizon *ifm, const Outcome *before);

/* operator_modes.c: runs RTD as the contingency, disturbance or manual dispatch that an operator ordered. */
bool run_operator_mode(RunContext *context, const Override *order);

/* Returns whether the override orders one of those three. */
bool run_is_operator_mode(const Override *override);

/* report.c: report_cleared, report_step and report_mitigation each end the step that is under way. */

/* Reports a step as cleared or relaxed. The detail lists what was relaxed in `count` outcomes, and then
 * `lead`, which may be NULL. */
void report_cleared(RunContext *context, Window span, const Outcome *outcomes, int count, const char *lead);
void report_step(RunContext *context, Window span, StepStatus status, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* Returns a text such as "2 starts, 1 stop" for the first `count` intervals, or NULL if there are none. */
const char *report_commitments(const Horizon *horizon, int count);

/* Ends a mitigation step, whose solution the horizon holds. */
void report_mitigation(RunContext *context, const Horizon *horizon);

static inline Window horizon_span(const Horizon *horizon)
{
    return (Window){horizon->slots[0].window.from, horizon->slots[horizon->count - 1].window.to};
}
