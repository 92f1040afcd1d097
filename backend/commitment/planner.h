/* One unit's most profitable schedule at given prices, by a dynamic program over its spells. It is exact:
 * minimum up and down times, start costs by time off, ramps, and start and stop limits all hold. */
#pragma once

#include "backend/commitment/on_period.h"

typedef struct {
    OnPeriods on_periods;
    int *reach, *end_before, *first_of; /* by period */
    double *started, *ended, *start_costs;
} Planner;

Planner planner_new(Arena *arena, const Fleet *fleet);

/* The least of cost less earnings, or INFINITY if no schedule meets the forcings, which are by period. */
double planner_solve(Planner *planner, const ThermalUnit *unit, const Forcing *forcings, Prices prices);

/* The schedule that the last solve found. */
void planner_write(Planner *planner, const Schedule *schedule);
