#include "backend/commitment/planner.h"

#include <math.h>

#include "common/number.h"

enum { NO_ON_PERIOD = -1 };

Planner planner_new(Arena *arena, const Fleet *fleet)
{
    int periods = fleet->periods;
    return (Planner){on_periods_new(arena, fleet),    NEW(arena, int, periods),
                     NEW(arena, int, periods + 1),    NEW(arena, int, periods),
                     NEW(arena, double, periods + 1), NEW(arena, double, periods),
                     NEW(arena, double, periods + 1)};
}

static bool must_be_on(const ThermalUnit *unit, const Forcing *forcings, int t)
{
    return unit->must_run || forcings[t] == FORCED_ON ||
           (unit->by_period && unit->by_period[t].forcing == FORCED_ON);
}

/* A spell can start only after a period that may be off, and runs up to the first that must be. */
static void find_reach(const Planner *planner, const ThermalUnit *unit, const Forcing *forcings)
{
    for (int t = planner->on_periods.periods - 1, end = t + 1; t >= 0; t--) {
        end = forcings[t] == FORCED_OFF || (unit->by_period && unit->by_period[t].forcing == FORCED_OFF)
                  ? t
                  : end;
        planner->reach[t] = t > 0 && must_be_on(unit, forcings, t - 1) ? t : end;
    }
}

/* The cost of being off from the outset until period t, and of starting then unless t is the end. */
static double first_start(const ThermalUnit *unit, int t, int periods)
{
    int periods_off = t + (unit->initially_on ? 0 : unit->initial_periods);
    bool can_stop = unit->initial_periods >= unit->min_up_periods &&
                    unit->initial_mw <= fmin(unit->stop_mw, unit->pmin + unit->ramp_down_mw) + 1e-6;
    if (unit->initially_on && (t == 0 || !can_stop))
        return t == 0 ? 0 : INFINITY;
    return t == periods                            ? 0
           : periods_off >= unit->min_down_periods ? unit_start_cost(unit, periods_off)
                                                   : INFINITY;
}

/* The best way to be ready to start at t, or to reach the end. The unit is free to be off from `off_from`. */
static void plan_start(const Planner *planner, const ThermalUnit *unit, int t, int off_from)
{
    int periods = planner->on_periods.periods,
        latest = t == periods ? t - 1 : t - 1 - max_int(1, unit->min_down_periods), chosen = NO_ON_PERIOD;
    double best = off_from == 0 ? first_start(unit, t, periods) : INFINITY;
    for (int last = max_int(0, off_from - 1); last <= latest; last++) {
        double worth = planner->ended[last] + (t == periods ? 0 : planner->start_costs[t - last - 1]);
        if (worth < best) {
            best = worth;
            chosen = last;
        }
    }
    planner->started[t] = best;
    planner->end_before[t] = chosen;
}

static void plan_on_periods_from(const Planner *planner, const ThermalUnit *unit, int first)
{
    int periods = planner->on_periods.periods,
        served = first == 0 && unit->initially_on ? unit->initial_periods : 0;
    const double *worth = planner->on_periods.worth + (ptrdiff_t)first * periods,
                 started = planner->started[first];
    int earliest = min_int(periods - 1, first + max_int(0, unit->min_up_periods - served - 1));
    for (int last = earliest; last < planner->reach[first]; last++)
        if (started + worth[last] < planner->ended[last]) {
            planner->ended[last] = started + worth[last];
            planner->first_of[last] = first;
        }
}

double planner_solve(Planner *planner, const ThermalUnit *unit, const Forcing *forcings, Prices prices)
{
    int periods = planner->on_periods.periods, off_from = 0;
    planner->on_periods.unit = unit;
    planner->on_periods.prices = prices;
    find_reach(planner, unit, forcings);
    on_periods_value(&planner->on_periods, planner->reach);
    for (int t = 0; t < periods; t++) {
        planner->ended[t] = INFINITY;
        planner->start_costs[t] = unit_start_cost(unit, t);
    }
    for (int t = 0; t < periods; t++) {
        if (planner->reach[t] > t) {
            plan_start(planner, unit, t, off_from);
            plan_on_periods_from(planner, unit, t);
        }
        off_from = must_be_on(unit, forcings, t) ? t + 1 : off_from;
    }
    plan_start(planner, unit, periods, off_from);
    return planner->started[periods];
}

void planner_write(Planner *planner, const Schedule *schedule)
{
    int periods = planner->on_periods.periods;
    for (int t = 0; t < periods; t++) {
        schedule->on[t] = false;
        schedule->mw[t] = schedule->spare_mw[t] = 0;
    }
    for (int last = planner->end_before[periods]; last != NO_ON_PERIOD;
         last = planner->end_before[planner->first_of[last]])
        on_period_dispatch(&planner->on_periods, planner->first_of[last], last, schedule);
}
