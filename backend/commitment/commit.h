/* Unit commitment: which units run in each period, and at what output, at close to the least cost. */
#pragma once

#include "backend/commitment/planner.h"

typedef struct {
    double cost;
    double bound;        /* a lower bound: no schedule costs less */
    Schedule *schedules; /* by unit */
    /* unmet demand in each period, negative for a surplus; then unmet reserve in each period */
    double *unmet_mw;
} Commitment;

/* When to stop searching: once the cost is within `gap` of the bound, as a share, or once `work` has been
 * spent on improving it. Work is counted and not timed, so the same fleet gives the same answer. Forty
 * million units of work take about a second. */
typedef struct {
    double gap;
    int64_t work;
} Effort;

/* Commits and dispatches the fleet. Demand and reserve that cannot be met are reported in the result. Fails
 * if a unit's own data allows no schedule, or if the relaxation cannot be solved. */
bool commit_fleet(Arena *arena, const Fleet *fleet, Effort effort, Commitment *commitment, Error *error);

/* Adds to `on` as few periods as the unit's own rules need, such as its minimum up time. Returns false and
 * changes nothing if the rules cannot be met. */
bool commit_complete(Planner *planner, const ThermalUnit *unit, bool *on);
