#include "backend/commitment/spell.h"

#include <math.h>

#include "common/number.h"

Spells spells_new(Arena *arena, const Fleet *fleet)
{
    int hours = fleet->hours, points = 0;
    EACH (const ThermalUnit, unit, fleet->units)
        points = max_int(points, unit->costs.count);
    int room = (points + 2) * (hours + 1);
    Spells spells = {hours,
                     .now = {.pieces = NEW(arena, Piece, room)},
                     .closing = {.pieces = NEW(arena, Piece, room)},
                     .kept = NEW(arena, Convex, hours),
                     .places = NEW(arena, double, 2 * hours),
                     .worth = NEW(arena, double, hours *hours)};
    for (int t = 0; t < hours; t++)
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

/* The most above pmin in hour t of a spell, whatever the ramp. */
static double ceiling_of(const Spells *spells, int first, int t, bool stops)
{
    const ThermalUnit *unit = spells->unit;
    double mw =
        t == first && !carries_on(spells, first) && unit->start_mw < unit->pmax ? unit->start_mw : unit->pmax;
    return (stops && unit->stop_mw < mw ? unit->stop_mw : mw) - unit->pmin;
}

static void add_hour(const Spells *spells, int t, Convex *f)
{
    const ThermalUnit *unit = spells->unit;
    const CostPoint *point = unit->costs.items;
    double energy = spells->prices.energy[t], before = 0;
    convex_add_line(f, point->cost - energy * unit->pmin, spells->prices.reserve[t] - energy);
    for (int i = 1; i < unit->costs.count; i++, point++) {
        double slope = (point[1].cost - point->cost) / (point[1].mw - point->mw);
        if (i == 1)
            convex_add_line(f, 0, slope);
        else
            convex_add_hinge(f, point->mw - unit->pmin, slope - before);
        before = slope;
    }
}

/* Carries f from the hour before into hour t. `best_before` is the output before that this hour likes best.
 */
static bool advance(const Spells *spells, int first, int t, bool stops, Convex *f, double *best_before)
{
    const ThermalUnit *unit = spells->unit;
    double ceiling = ceiling_of(spells, first, t, stops), reserve = spells->prices.reserve[t];
    convex_add_line(f, -reserve * unit->ramp_up_mw, -reserve);
    convex_add_hinge(f, ceiling - unit->ramp_up_mw, reserve);
    convex_minimum(f, best_before);
    convex_spread(f, unit->ramp_up_mw, unit->ramp_down_mw);
    if (!convex_clip(f, 0, stops && unit->ramp_down_mw < ceiling ? unit->ramp_down_mw : ceiling))
        return false;
    add_hour(spells, t, f);
    return true;
}

static void begin(Spells *spells, int first)
{
    spells->now = (Convex){above_before(spells, first), 0, spells->now.pieces};
}

/* A unit soon forgets when it started. Once this spell's function has the shape of the one that was kept from
 * an earlier start, the rest of its worths follow from that spell's. `kept` holds functions for the hours
 * before `kept_until`. */
static void value_ramped(Spells *spells, int first, int reach, int earlier_first, int *kept_until)
{
    int hours = spells->hours, t = first;
    double *worth = spells->worth + (ptrdiff_t)first * hours, place = 0;
    begin(spells, first);
    for (; t < reach; t++) {
        convex_copy(&spells->closing, &spells->now);
        bool can_end = advance(spells, first, t, t + 1 < hours, &spells->closing, &place);
        worth[t] = can_end ? convex_minimum(&spells->closing, &place) : INFINITY;
        if (!advance(spells, first, t, false, &spells->now, &place))
            break;
        if (*kept_until >= reach && convex_same_shape(&spells->now, &spells->kept[t])) {
            double offset = spells->now.value - spells->kept[t].value;
            spells->kept[t].value += offset;
            while (++t < reach) {
                worth[t] = spells->worth[earlier_first * hours + t] + offset;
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

/* The worth of hour t by itself, for a unit whose ramp never binds. */
static double hour_worth(const Spells *spells, int t, double ceiling)
{
    const ThermalUnit *unit = spells->unit;
    const CostPoint *point = unit->costs.items, *last = point + unit->costs.count - 1;
    double price = spells->prices.energy[t] - spells->prices.reserve[t], top_mw = unit->pmin + ceiling;
    if (ceiling < -1e-6)
        return INFINITY;
    while (point < last && point->mw < top_mw &&
           point[1].cost - point->cost < price * (point[1].mw - point->mw))
        point++;
    double worth = point->mw > top_mw ? unit_running_cost(unit, top_mw) - price * top_mw
                                      : point->cost - price * point->mw;
    return worth - spells->prices.reserve[t] * top_mw;
}

static void value_flexible(Spells *spells, const int *reach)
{
    int hours = spells->hours;
    double *middle = spells->places, *ending = middle + hours, full = ceiling_of(spells, -1, 0, false);
    for (int t = 0; t < hours; t++) {
        double ceiling = ceiling_of(spells, -1, t, t + 1 < hours);
        middle[t] = hour_worth(spells, t, full);
        ending[t] = ceiling == full ? middle[t] : hour_worth(spells, t, ceiling);
    }
    for (int first = 0; first < hours; first++) {
        if (reach[first] <= first)
            continue;
        double *worth = spells->worth + (ptrdiff_t)first * hours,
               ceiling = ceiling_of(spells, first, first, false);
        double sum = ceiling == full ? middle[first] : hour_worth(spells, first, ceiling);
        worth[first] = ceiling == full
                           ? ending[first]
                           : hour_worth(spells, first, ceiling_of(spells, first, first, first + 1 < hours));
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
    for (int first = 0, earlier_first = 0, kept_until = 0; first < spells->hours; first++)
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
        advance(spells, first, t, t == last && t + 1 < spells->hours, &spells->now, &spells->places[t]);
    convex_minimum(&spells->now, &above);
    for (int t = last; t >= first; t--) {
        double before = t == first
                            ? above_before(spells, first)
                            : clamp(spells->places[t], above - unit->ramp_up_mw, above + unit->ramp_down_mw);
        double ceiling = ceiling_of(spells, first, t, t == last && t + 1 < spells->hours);
        schedule->on[t] = true;
        schedule->mw[t] = unit->pmin + above;
        schedule->spare_mw[t] = clamp(before + unit->ramp_up_mw, above, ceiling) - above;
        above = before;
    }
}
