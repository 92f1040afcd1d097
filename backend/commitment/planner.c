/* The dynamic program for one unit. It goes forward through the periods to find the cheapest way to start in
 * each and to stop after each, and then traces the best schedule backward. */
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

/* Sets reach[t] to the period before which an on period that starts at t must end: the first in which the
 * unit is forced off. No on period can start just after a period in which the unit is forced on. */
static void find_reach(const Planner *planner, const ThermalUnit *unit, const Forcing *forcings)
{
    for (int t = planner->on_periods.periods - 1, end = t + 1; t >= 0; t--) {
        end = forcings[t] == FORCED_OFF || (unit->by_period && unit->by_period[t].forcing == FORCED_OFF)
                  ? t
                  : end;
        planner->reach[t] = t > 0 && must_be_on(unit, forcings, t - 1) ? t : end;
    }
}

/* Returns the cost of staying off until period t and starting then, or INFINITY if the unit cannot. There is
 * no start if t is the end of the horizon. */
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

/* Finds the cheapest history that lets the unit start at t, or reach the end of the horizon if t is that end.
 * The unit may be off from period `off_from` on. */
static void plan_start(const Planner *planner, const ThermalUnit *unit, int t, int off_from)
{
    int periods = planner->on_periods.periods,
        latest = t == periods ? t - 1 : t - 1 - max_int(1, unit->min_down_periods), chosen = NO_ON_PERIOD;
    double best = off_from == 0 ? first_start(unit, t, periods) : INFINITY;
    for (int last = max_int(0, off_from - 1); last <= latest; last++) {
        double net_cost = planner->ended[last] + (t == periods ? 0 : planner->start_costs[t - last - 1]);
        if (net_cost < best) {
            best = net_cost;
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
    const double *net_cost = planner->on_periods.net_cost + (ptrdiff_t)first * periods,
                 started = planner->started[first];
    int earliest = min_int(periods - 1, first + max_int(0, unit->min_up_periods - served - 1));
    for (int last = earliest; last < planner->reach[first]; last++)
        if (started + net_cost[last] < planner->ended[last]) {
            planner->ended[last] = started + net_cost[last];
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
