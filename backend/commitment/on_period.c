/* Finds the net cost of each on period that a unit could run, and its output through a chosen one. If the
 * unit's ramp never binds, each period is valued by itself. Otherwise a dynamic program carries a convex
 * function of output from period to period. */
#include "backend/commitment/on_period.h"

#include <math.h>

#include "common/number.h"

OnPeriods on_periods_new(Arena *arena, const Fleet *fleet)
{
    int periods = fleet->periods, points = 0;
    EACH (const ThermalUnit, unit, fleet->units)
        for (int t = 0; t < periods; t++)
            points = max_int(points, unit_costs(unit, t).count);
    int room = (points + 2) * (periods + 1);
    OnPeriods on_periods = {periods,
                            .now = {.pieces = NEW(arena, Piece, room)},
                            .closing = {.pieces = NEW(arena, Piece, room)},
                            .kept = NEW(arena, Convex, periods),
                            .places = NEW(arena, double, 2 * periods),
                            .net_cost = NEW(arena, double, periods *periods)};
    for (int t = 0; t < periods; t++)
        on_periods.kept[t].pieces = NEW(arena, Piece, room);
    return on_periods;
}

static bool carries_on(const OnPeriods *on_periods, int first)
{
    return first == 0 && on_periods->unit->initially_on;
}

static double above_before(const OnPeriods *on_periods, int first)
{
    return carries_on(on_periods, first) ? on_periods->unit->initial_mw - on_periods->unit->pmin : 0;
}

/* Returns the most that the unit can give above pmin in period t of an on period, ignoring its ramp. */
static double ceiling_of(const OnPeriods *on_periods, int first, int t, bool stops)
{
    const ThermalUnit *unit = on_periods->unit;
    double mw = unit_most_mw(unit, t);
    mw = t == first && !carries_on(on_periods, first) && !(t == 0 && unit->unramped) && unit->start_mw < mw
             ? unit->start_mw
             : mw;
    return (stops && unit->stop_mw < mw ? unit->stop_mw : mw) - unit->pmin;
}

static void add_period(const OnPeriods *on_periods, int t, Convex *f)
{
    const ThermalUnit *unit = on_periods->unit;
    CostPoints costs = unit_costs(unit, t);
    const CostPoint *point = costs.items;
    double energy = on_periods->prices.energy[t], before = 0;
    convex_add_line(f, point->cost - energy * unit->pmin, -energy);
    for (int i = 1; i < costs.count; i++, point++) {
        double slope = (point[1].cost - point->cost) / (point[1].mw - point->mw);
        if (i == 1)
            convex_add_line(f, 0, slope);
        else
            convex_add_hinge(f, point->mw - unit->pmin, slope - before);
        before = slope;
    }
}

/* Carries f, the least net cost as a function of output, from the period before into period t. Sets
 * `best_before` to the output in the period before that would be best if the ramp did not bind. Returns false
 * if no output is feasible. */
static bool advance(const OnPeriods *on_periods, int first, int t, bool stops, Convex *f, double *best_before)
{
    const ThermalUnit *unit = on_periods->unit;
    double ceiling = ceiling_of(on_periods, first, t, stops), reserve = on_periods->prices.reserve[t];
    if (!unit->by_period) {
        convex_add_line(f, -reserve * unit->ramp_up_mw, -reserve);
        convex_add_hinge(f, ceiling - unit->ramp_up_mw, reserve);
    }
    convex_minimum(f, best_before);
    convex_spread(f, t == 0 && unit->unramped ? unit->pmax : unit->ramp_up_mw, unit->ramp_down_mw);
    if (!convex_clip(f, 0, stops && unit->ramp_down_mw < ceiling ? unit->ramp_down_mw : ceiling))
        return false;
    add_period(on_periods, t, f);
    convex_add_line(f, unit->by_period ? -reserve * unit->by_period[t].spare_mw : 0,
                    unit->by_period ? 0 : reserve);
    if (unit->by_period)
        convex_add_hinge(f, ceiling - unit->by_period[t].spare_mw, reserve);
    return true;
}

static void begin(OnPeriods *on_periods, int first)
{
    on_periods->now = (Convex){above_before(on_periods, first), 0, on_periods->now.pieces};
}

/* Finds the net costs of the on periods that start at `first`, for a unit whose ramp can bind.
 *
 * The effect of the start time soon fades. Once the function has the same shape as the one kept from the
 * start at `earlier_first`, the remaining net costs are those of that start plus a constant. `kept` holds
 * functions for the periods before `kept_until`. */
static void value_ramped(OnPeriods *on_periods, int first, int reach, int earlier_first, int *kept_until)
{
    int periods = on_periods->periods, t = first;
    double *net_cost = on_periods->net_cost + (ptrdiff_t)first * periods, place = 0;
    begin(on_periods, first);
    for (; t < reach; t++) {
        convex_copy(&on_periods->closing, &on_periods->now);
        bool can_end = advance(on_periods, first, t, t + 1 < periods, &on_periods->closing, &place);
        net_cost[t] = can_end ? convex_minimum(&on_periods->closing, &place) : INFINITY;
        if (!advance(on_periods, first, t, false, &on_periods->now, &place))
            break;
        if (*kept_until >= reach && convex_same_shape(&on_periods->now, &on_periods->kept[t])) {
            double offset = on_periods->now.value - on_periods->kept[t].value;
            on_periods->kept[t].value += offset;
            while (++t < reach) {
                net_cost[t] = on_periods->net_cost[earlier_first * periods + t] + offset;
                on_periods->kept[t].value += offset;
            }
            break;
        }
        convex_copy(&on_periods->kept[t], &on_periods->now);
    }
    *kept_until = t;
    while (++t < reach)
        net_cost[t] = INFINITY;
}

/* Returns the least of cost - price * mw for an output from `from_mw` to `to_mw`. */
static double least_at(const ThermalUnit *unit, int t, double price, double from_mw, double to_mw)
{
    CostPoints costs = unit_costs(unit, t);
    const CostPoint *point = costs.items, *last = point + costs.count - 1;
    while (point < last && point->mw < to_mw &&
           point[1].cost - point->cost < price * (point[1].mw - point->mw))
        point++;
    double mw = clamp(point->mw, from_mw, to_mw);
    return (mw == point->mw ? point->cost : unit_running_cost(unit, t, mw)) - price * mw;
}

/* Returns the net cost of period t alone, for a unit whose ramp never binds. Output above `knee_mw` reduces
 * the spare capacity. */
static double period_net_cost(const OnPeriods *on_periods, int t, double ceiling)
{
    const ThermalUnit *unit = on_periods->unit;
    double energy = on_periods->prices.energy[t], reserve = on_periods->prices.reserve[t],
           top_mw = unit->pmin + ceiling;
    if (ceiling < -1e-6)
        return INFINITY;
    double knee_mw = unit->by_period && reserve > 0 ? top_mw - unit->by_period[t].spare_mw : -INFINITY;
    double net_cost = least_at(unit, t, energy - reserve, knee_mw, top_mw) - reserve * top_mw;
    return knee_mw > unit->pmin
               ? fmin(net_cost, least_at(unit, t, energy, -INFINITY, knee_mw) - reserve * (top_mw - knee_mw))
               : net_cost;
}

static void value_flexible(OnPeriods *on_periods, const int *reach)
{
    int periods = on_periods->periods;
    double *middle = on_periods->places, *ending = middle + periods;
    for (int t = 0; t < periods; t++) {
        double full = ceiling_of(on_periods, -1, t, false),
               ceiling = ceiling_of(on_periods, -1, t, t + 1 < periods);
        middle[t] = period_net_cost(on_periods, t, full);
        ending[t] = ceiling == full ? middle[t] : period_net_cost(on_periods, t, ceiling);
    }
    for (int first = 0; first < periods; first++) {
        if (reach[first] <= first)
            continue;
        double *net_cost = on_periods->net_cost + (ptrdiff_t)first * periods,
               ceiling = ceiling_of(on_periods, first, first, false);
        bool is_full = ceiling == ceiling_of(on_periods, -1, first, false);
        double sum = is_full ? middle[first] : period_net_cost(on_periods, first, ceiling);
        net_cost[first] = is_full
                              ? ending[first]
                              : period_net_cost(on_periods, first,
                                                ceiling_of(on_periods, first, first, first + 1 < periods));
        for (int t = first + 1; t < reach[first]; sum += middle[t++])
            net_cost[t] = sum + ending[t];
    }
}

void on_periods_value(OnPeriods *on_periods, const int *reach)
{
    const ThermalUnit *unit = on_periods->unit;
    double range = unit->pmax - unit->pmin, before = above_before(on_periods, 0);
    if (unit->ramp_up_mw >= range - fmin(0, before) && unit->ramp_down_mw >= fmax(range, before)) {
        value_flexible(on_periods, reach);
        return;
    }
    for (int first = 0, earlier_first = 0, kept_until = 0; first < on_periods->periods; first++)
        if (reach[first] > first) {
            value_ramped(on_periods, first, reach[first], earlier_first, &kept_until);
            earlier_first = first;
        }
}

void on_period_dispatch(OnPeriods *on_periods, int first, int last, const Schedule *schedule)
{
    const ThermalUnit *unit = on_periods->unit;
    double above = 0;
    begin(on_periods, first);
    for (int t = first; t <= last; t++)
        advance(on_periods, first, t, t == last && t + 1 < on_periods->periods, &on_periods->now,
                &on_periods->places[t]);
    convex_minimum(&on_periods->now, &above);
    for (int t = last; t >= first; t--) {
        double before =
            t == first ? above_before(on_periods, first)
                       : clamp(on_periods->places[t], above - unit->ramp_up_mw, above + unit->ramp_down_mw);
        double ceiling = ceiling_of(on_periods, first, t, t == last && t + 1 < on_periods->periods);
        schedule->on[t] = true;
        schedule->mw[t] = unit->pmin + above;
        double reach = unit->by_period ? above + unit->by_period[t].spare_mw : before + unit->ramp_up_mw;
        schedule->spare_mw[t] = clamp(reach, above, ceiling) - above;
        above = before;
    }
}
