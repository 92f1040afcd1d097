/* One unit's best output through a spell: periods that it is on in a row.
 *
 * With a the output above pmin, a period is worth   cost(a) - energy price * (pmin + a) - reserve price *
 * spare, where spare is what more it could give: up to pmax, its ramp from the period before, and its start
 * or stop limit. A unit with a spare_mw of its own has that limit in place of its ramp. That is convex in
 * this period's and the last period's output, so the best worth so far is a convex function of a, which is
 * carried from period to period exactly. */
#pragma once

#include "backend/commitment/convex.h"
#include "backend/grid/fleet.h"

typedef struct {
    const double *energy, *reserve; /* by period, in $/MWh */
} Prices;

/* What a unit does in each period. */
typedef struct {
    bool *on;
    double *mw, *spare_mw;
} Schedule;

/* Scratch for any unit of a fleet, which is then set in `unit`. */
typedef struct {
    int periods;
    const ThermalUnit *unit;
    Prices prices;
    Convex now, closing, *kept;
    double *places;
    double
        *worth; /* [first * periods + last]: of that spell, without its start; INFINITY if it cannot be run */
} OnPeriods;

OnPeriods on_periods_new(Arena *arena, const Fleet *fleet);

/* Fills in `worth` for the spells from each period that `reach` is above, ending before `reach[first]`.
 * A spell from period 0 of a unit that is on carries on from before. One that ends early stops. */
void on_periods_value(OnPeriods *on_periods, const int *reach);

/* Writes the periods of one spell into a schedule. */
void on_period_dispatch(OnPeriods *on_periods, int first, int last, const Schedule *schedule);
