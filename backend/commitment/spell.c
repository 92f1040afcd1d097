#include "backend/commitment/spell.h"

#include <math.h>

#include "common/number.h"

Spells spells_new(Arena *arena, const Fleet *fleet)
{
    int periods = fleet->periods, points = 0;
    EACH (const ThermalUnit, unit, fleet->units)
        for (int t = 0; t < periods; t++)
            points = max_int(points, unit_costs(unit, t).count);
    int room = (points + 2) * (periods + 1);
    Spells spells = {periods,
                     .now = {.pieces = NEW(arena, Piece, room)},
                     .closing = {.pieces = NEW(arena, Piece, room)},
                     .kept = NEW(arena, Convex, periods),
                     .places = NEW(arena, double, 2 * periods),
                     .worth = NEW(arena, double, periods *periods)};
    for (int t = 0; t < periods; t++)
        spells.kept[t].pieces = NEW(arena, Piece, room);
    return spells;
}

static bool carries_on(const Spells *spells, int first)
{
    return first == 0 && spells->unit->initially_on;
}

static double above_before(const Spells *spells, int first)
{
    return carries_on(spells, first) ? spells->unit->initial_mw - spells->unit->pmin : 0;
}

/* The most above pmin in period t of a spell, whatever the ramp. */
static double ceiling_of(const Spells *spells, int first, int t, bool stops)
{
    const ThermalUnit *unit = spells->unit;
    double mw = unit_most_mw(unit, t);
    mw = t == first && !carries_on(spells, first) && !(t == 0 && unit->unramped) && unit->start_mw < mw
             ? unit->start_mw
             : mw;
    return (stops && unit->stop_mw < mw ? unit->stop_mw : mw) - unit->pmin;
}

static void add_period(const Spells *spells, int t, Convex *f)
{
    const ThermalUnit *unit = spells->unit;
    CostPoints costs = unit_costs(unit, t);
    const CostPoint *point = costs.items;
    double energy = spells->prices.energy[t], before = 0;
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

/* Carries f from the period before into period t. `best_before` is the output before that this period likes
 * best.
 */
static bool advance(const Spells *spells, int first, int t, bool stops, Convex *f, double *best_before)
{
    const ThermalUnit *unit = spells->unit;
    double ceiling = ceiling_of(spells, first, t, stops), reserve = spells->prices.reserve[t];
    if (!unit->by_period) {
        convex_add_line(f, -reserve * unit->ramp_up_mw, -reserve);
        convex_add_hinge(f, ceiling - unit->ramp_up_mw, reserve);
    }
    convex_minimum(f, best_before);
    convex_spread(f, t == 0 && unit->unramped ? unit->pmax : unit->ramp_up_mw, unit->ramp_down_mw);
    if (!convex_clip(f, 0, stops && unit->ramp_down_mw < ceiling ? unit->ramp_down_mw : ceiling))
        return false;
    add_period(spells, t, f);
    convex_add_line(f, unit->by_period ? -reserve * unit->by_period[t].spare_mw : 0,
                    unit->by_period ? 0 : reserve);
    if (unit->by_period)
        convex_add_hinge(f, ceiling - unit->by_period[t].spare_mw, reserve);
    return true;
}

static void begin(Spells *spells, int first)
{
    spells->now = (Convex){above_before(spells, first), 0, spells->now.pieces};
}

/* A unit soon forgets when it started. Once this spell's function has the shape of the one that was kept from
 * an earlier start, the rest of its worths follow from that spell's. `kept` holds functions for the periods
 * before `kept_until`. */
static void value_ramped(Spells *spells, int first, int reach, int earlier_first, int *kept_until)
{
    int periods = spells->periods, t = first;
    double *worth = spells->worth + (ptrdiff_t)first * periods, place = 0;
    begin(spells, first);
    for (; t < reach; t++) {
        convex_copy(&spells->closing, &spells->now);
        bool can_end = advance(spells, first, t, t + 1 < periods, &spells->closing, &place);
        worth[t] = can_end ? convex_minimum(&spells->closing, &place) : INFINITY;
        if (!advance(spells, first, t, false, &spells->now, &place))
            break;
        if (*kept_until >= reach && convex_same_shape(&spells->now, &spells->kept[t])) {
            double offset = spells->now.value - spells->kept[t].value;
            spells->kept[t].value += offset;
            while (++t < reach) {
                worth[t] = spells->worth[earlier_first * periods + t] + offset;
                spells->kept[t].value += offset;
            }
            break;
        }
        convex_copy(&spells->kept[t], &spells->now);
    }
    *kept_until = t;
    while (++t < reach)
        worth[t] = INFINITY;
}

/* The least of cost - price * mw, from `from_mw` to `to_mw`. */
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

/* The worth of period t by itself, for a unit whose ramp never binds. Above `knee_mw` output takes from
 * spare. */
static double period_worth(const Spells *spells, int t, double ceiling)
{
    const ThermalUnit *unit = spells->unit;
    double energy = spells->prices.energy[t], reserve = spells->prices.reserve[t],
           top_mw = unit->pmin + ceiling;
    if (ceiling < -1e-6)
        return INFINITY;
    double knee_mw = unit->by_period && reserve > 0 ? top_mw - unit->by_period[t].spare_mw : -INFINITY;
    double worth = least_at(unit, t, energy - reserve, knee_mw, top_mw) - reserve * top_mw;
    return knee_mw > unit->pmin
               ? fmin(worth, least_at(unit, t, energy, -INFINITY, knee_mw) - reserve * (top_mw - knee_mw))
               : worth;
}

static void value_flexible(Spells *spells, const int *reach)
{
    int periods = spells->periods;
    double *middle = spells->places, *ending = middle + periods;
    for (int t = 0; t < periods; t++) {
        double full = ceiling_of(spells, -1, t, false), ceiling = ceiling_of(spells, -1, t, t + 1 < periods);
        middle[t] = period_worth(spells, t, full);
        ending[t] = ceiling == full ? middle[t] : period_worth(spells, t, ceiling);
    }
    for (int first = 0; first < periods; first++) {
        if (reach[first] <= first)
            continue;
        double *worth = spells->worth + (ptrdiff_t)first * periods,
               ceiling = ceiling_of(spells, first, first, false);
        bool is_full = ceiling == ceiling_of(spells, -1, first, false);
        double sum = is_full ? middle[first] : period_worth(spells, first, ceiling);
        worth[first] =
            is_full ? ending[first]
                    : period_worth(spells, first, ceiling_of(spells, first, first, first + 1 < periods));
        for (int t = first + 1; t < reach[first]; sum += middle[t++])
            worth[t] = sum + ending[t];
    }
}

void spells_value(Spells *spells, const int *reach)
{
    const ThermalUnit *unit = spells->unit;
    double range = unit->pmax - unit->pmin, before = above_before(spells, 0);
    if (unit->ramp_up_mw >= range - fmin(0, before) && unit->ramp_down_mw >= fmax(range, before)) {
        value_flexible(spells, reach);
        return;
    }
    for (int first = 0, earlier_first = 0, kept_until = 0; first < spells->periods; first++)
        if (reach[first] > first) {
            value_ramped(spells, first, reach[first], earlier_first, &kept_until);
            earlier_first = first;
        }
}

void spells_dispatch(Spells *spells, int first, int last, const Schedule *schedule)
{
    const ThermalUnit *unit = spells->unit;
    double above = 0;
    begin(spells, first);
    for (int t = first; t <= last; t++)
        advance(spells, first, t, t == last && t + 1 < spells->periods, &spells->now, &spells->places[t]);
    convex_minimum(&spells->now, &above);
    for (int t = last; t >= first; t--) {
        double before = t == first
                            ? above_before(spells, first)
                            : clamp(spells->places[t], above - unit->ramp_up_mw, above + unit->ramp_down_mw);
        double ceiling = ceiling_of(spells, first, t, t == last && t + 1 < spells->periods);
        schedule->on[t] = true;
        schedule->mw[t] = unit->pmin + above;
        double reach = unit->by_period ? above + unit->by_period[t].spare_mw : before + unit->ramp_up_mw;
        schedule->spare_mw[t] = clamp(reach, above, ceiling) - above;
        above = before;
    }
}
