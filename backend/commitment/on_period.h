/* One unit's best output through an on period: a run of consecutive periods in which it is on.
 *
 * With x the output above pmin, the net cost of a period is
 *     cost(x) - energy price * (pmin + x) - reserve price * spare
 * where spare is how much more the unit could give, limited by pmax, by its ramp from the period before, and
 * by its start or stop limit. A unit with a spare_mw of its own has that limit in place of its ramp. The net
 * cost is convex in the outputs of this period and the last, so the least net cost so far is a convex
 * function of x, which is carried from period to period exactly. */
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

/* Working memory that is sized for any unit of a fleet. The caller sets `unit` and `prices`. */
typedef struct {
    int periods;
    const ThermalUnit *unit;
    Prices prices;
    Convex now, closing, *kept;
    double *places;
    double
        /* [first * periods + last]: of that on period, without its start cost; INFINITY if it cannot be
         * run */
        *net_cost;
} OnPeriods;

OnPeriods on_periods_new(Arena *arena, const Fleet *fleet);

/* Fills in `net_cost` for every on period from `first` to `last` where first <= last < reach[first]. If the
 * unit is initially on, an on period from period 0 continues that run. An on period that ends before the
 * horizon does ends with a shutdown. */
void on_periods_value(OnPeriods *on_periods, const int *reach);

/* Writes the best output through the on period from `first` to `last` into `schedule`. */
void on_period_dispatch(OnPeriods *on_periods, int first, int last, const Schedule *schedule);
