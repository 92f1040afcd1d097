/* Unit commitment: which units run in each period, and at what output, at close to the least cost. */
#pragma once

#include "backend/commitment/planner.h"

typedef struct {
    double cost;
    double bound;        /* no schedule costs less */
    Schedule *schedules; /* by unit */
    double *unmet_mw;    /* demand in each period, negative for a surplus; then reserve in each period */
} Commitment;

/* The search stops within `gap` of the bound, as a share, or once it has spent `work` on improving. Work is
 * counted and not timed, so the same fleet gives the same answer. Some forty million take a second. */
typedef struct {
    double gap;
    int64_t work;
} Effort;

/* Demand and reserve that cannot be met are reported. It fails only if a unit's own data allows no schedule.
 */
bool commit_fleet(Arena *arena, const Fleet *fleet, Effort effort, Commitment *commitment, Error *error);

/* Turns a unit on in as few more periods as its own rules need. False, with no change, if they cannot be met.
 */
bool commit_complete(Planner *planner, const ThermalUnit *unit, bool *on);
