/* Unit commitment: which units run in each hour, and at what output, at close to the least cost. */
#pragma once

#include "backend/commitment/spell.h"

typedef struct {
    double cost;
    double bound;        /* no schedule costs less */
    Schedule *schedules; /* by unit */
    double *unmet_mw;    /* demand in each hour, negative for a surplus; then reserve in each hour */
} Commitment;

/* Stops within 0.2% of the bound, or after a fixed amount of work, so the same fleet gives the same answer.
 * Demand and reserve that cannot be met are reported. It fails only if a unit's own data allows no schedule.
 */
bool commit_fleet(Arena *arena, const Fleet *fleet, Commitment *commitment, Error *error);
