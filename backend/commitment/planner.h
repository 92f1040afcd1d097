/* One unit's most profitable schedule at given prices, by a dynamic program over its on periods. It is exact:
 * minimum up and down times, start costs by time off, ramps, and start and stop limits all hold. */
#pragma once

#include "backend/commitment/on_period.h"

typedef struct {
    OnPeriods on_periods;
    int *reach, *end_before, *first_of; /* by period */
    double *started, *ended, *start_costs;
} Planner;

Planner planner_new(Arena *arena, const Fleet *fleet);

/* Returns the unit's least cost minus earnings, or INFINITY if no schedule meets `forcings`, which has one
 * entry for each period. */
double planner_solve(Planner *planner, const ThermalUnit *unit, const Forcing *forcings, Prices prices);

/* Writes the schedule that the last planner_solve found. */
void planner_write(Planner *planner, const Schedule *schedule);
