/* The condition of a line as every table words it: out, overloaded, binding or normal. */
#pragma once

#include "backend/analysis/loading.h"
#include "backend/market/outcome.h"

/* The flows at one moment, with what they were computed from. */
typedef struct {
    GridState state;
    const Outcome *current; /* RTD's interval */
    const double *flow_mw;  /* by branch */
} FlowsNow;

/* From the least serious to the most. */
typedef enum { LINE_NORMAL, LINE_BINDING, LINE_OUT, LINE_OVERLOAD } LineState;

/* Returns the word for a state, or NULL for a normal one. */
const char *line_state_word(LineState state);

typedef struct {
    int limit; /* its number, as in limits.h */
    Loading loading;
    double percent;      /* NAN if it has no limit */
    double shadow_price; /* NAN unless it binds in RTD */
    LineState state;
} LineStatus;

typedef LIST(LineStatus) LineStatuses;

LineStatus line_status(const FlowsNow *flows, int limit);

/* Whether `a` is in a more serious state than `b`, or in the same state and more heavily loaded. */
bool line_is_worse(const LineStatus *a, const LineStatus *b);

/* Returns every branch and path that is not normal, and every limit after a contingency that RTD found
 * binding, the worst first. */
LineStatuses lines_abnormal(const FlowsNow *flows, Arena *arena);

/* Returns the branches whose flows a limit is on: one, or those of a path. */
FlowTerms limit_branches(Arena *arena, const Case *grid, int limit);
