/* Keeps units out of their forbidden operating regions, and walks them across one at the crossing rate
 * (34.17.1). */
#include "backend/market/forbidden.h"

#define EDGE_MW 1e-3

static bool is_inside(const Forbidden *region, double mw)
{
    return mw > region->from_mw + EDGE_MW && mw < region->to_mw - EDGE_MW;
}

const Forbidden *forbidden_region(const Resource *resource, double mw)
{
    EACH (const Forbidden, region, resource->forbidden)
        if (is_inside(region, mw))
            return region;
    return NULL;
}

/* One unit's stay in one region, from interval `first` up to `end`. */
typedef struct {
    const Horizon *horizon;
    Offer *const *offers;
    int resource, first, end;
    const Forbidden *region;
    double ramp, crossing_ramp; /* MW a minute, outside the region and inside */
} Stay;

static double output_at(const Stay *stay, int t)
{
    return t < 0 ? stay->horizon->initial_mw[stay->resource] : stay->horizon->results[t].mw[stay->resource];
}

static int side_of(const Stay *stay, double mw)
{
    return 2 * mw > stay->region->from_mw + stay->region->to_mw ? 1 : -1;
}

/* Returns the side of the region to which the unit is sent. A unit that is crossing carries on. A unit that
 * will have to cross starts now, or it would put that off for ever. */
static int choose_side(const Stay *stay)
{
    int heading = stay->first == 0 ? stay->horizon->initial[stay->resource].heading : 0;
    double sum_mw = 0, before_mw = output_at(stay, stay->first - 1);
    if (heading &&
        forbidden_region(horizon_resource(stay->horizon, stay->resource), before_mw) == stay->region)
        return heading;
    if (stay->end < stay->horizon->count &&
        side_of(stay, output_at(stay, stay->end)) != side_of(stay, before_mw))
        return side_of(stay, output_at(stay, stay->end));
    for (int t = stay->first; t < stay->end; t++)
        sum_mw += output_at(stay, t);
    return side_of(stay, sum_mw / (stay->end - stay->first));
}

/* Returns where a unit at `mw` is one interval later, on its way to the far edge. */
static double travel(const Stay *stay, double mw, int side)
{
    double near_mw = side > 0 ? stay->region->from_mw : stay->region->to_mw,
           far_mw = side > 0 ? stay->region->to_mw : stay->region->from_mw;
    double approach_mw = fmax(0, side * (near_mw - mw)),
           minutes = stay->horizon->minutes - approach_mw / stay->ramp;
    mw += side *
          (minutes < 0 ? stay->ramp * stay->horizon->minutes : approach_mw + stay->crossing_ramp * minutes);
    return side > 0 ? fmin(mw, far_mw) : fmax(mw, far_mw);
}

static bool allows(const Offer *offer, const Forbidden *region, int side)
{
    return side > 0 ? offer->high_mw >= region->to_mw : offer->low_mw <= region->from_mw;
}

/* Holds the unit to its path until it is across, and then to that side. Returns the interval after the last.
 */
static int send(const Stay *stay, int side)
{
    double mw = output_at(stay, stay->first - 1),
           far_mw = side > 0 ? stay->region->to_mw : stay->region->from_mw;
    int t = stay->first;
    for (bool across = false; t < stay->horizon->count && (t < stay->end || !across); t++) {
        Offer *offer = &stay->offers[t][stay->resource];
        mw = isnan(mw) || side * (mw - far_mw) >= 0 ? far_mw : travel(stay, mw, side);
        across = mw == far_mw;
        if (!across)
            offer->low_mw = offer->high_mw = clamp(mw, offer->low_mw, offer->high_mw);
        else if (allows(offer, stay->region, side))
            *(side > 0 ? &offer->low_mw : &offer->high_mw) = clamp(far_mw, offer->low_mw, offer->high_mw);
    }
    return t;
}

static bool is_loose(const Stay *stay, int t)
{
    const Offer *offer = &stay->offers[t][stay->resource];
    return offer->low_mw < offer->high_mw &&
           (allows(offer, stay->region, 1) || allows(offer, stay->region, -1)) &&
           forbidden_region(horizon_resource(stay->horizon, stay->resource), output_at(stay, t)) ==
               stay->region;
}

static bool narrow_unit(Stay stay, bool upward)
{
    const Resource *resource = horizon_resource(stay.horizon, stay.resource);
    bool any = false;
    for (; stay.first < stay.horizon->count; stay.first = stay.end) {
        stay.end = stay.first + 1;
        stay.region = forbidden_region(resource, output_at(&stay, stay.first));
        if (!stay.region || !is_loose(&stay, stay.first))
            continue;
        double width_mw = stay.region->to_mw - stay.region->from_mw;
        stay.crossing_ramp =
            fmin(stay.ramp,
                 stay.region->crossing_minutes > 0 ? width_mw / stay.region->crossing_minutes : INFINITY);
        bool slow = stay.crossing_ramp * stay.horizon->minutes < width_mw;
        while (slow && stay.end < stay.horizon->count && is_loose(&stay, stay.end))
            stay.end++;
        int side = slow ? choose_side(&stay) : side_of(&stay, output_at(&stay, stay.first));
        side = upward && !stay.horizon->initial[stay.resource].heading ? 1 : side;
        stay.end =
            send(&stay, allows(&stay.offers[stay.first][stay.resource], stay.region, side) ? side : -side);
        any = true;
    }
    return any;
}

/* A unit cannot leap a region, or turn back in one, faster than it crosses. The first interval binds, so it
 * is checked even if the solution has the unit outside. */
static bool finish_crossing(Stay stay)
{
    const Resource *resource = horizon_resource(stay.horizon, stay.resource);
    double before_mw = output_at(&stay, -1), mw = output_at(&stay, 0);
    const Offer *offer = &stay.offers[0][stay.resource];
    for (int i = 0; offer->low_mw < offer->high_mw && i < resource->forbidden.count; i++) {
        const Forbidden *region = stay.region = &resource->forbidden.items[i];
        int heading = is_inside(region, before_mw) ? stay.horizon->initial[stay.resource].heading : 0;
        int side = heading ? heading : side_of(&stay, mw);
        double far_mw = side > 0 ? region->to_mw : region->from_mw;
        stay.crossing_ramp =
            fmin(stay.ramp, region->crossing_minutes > 0
                                ? (region->to_mw - region->from_mw) / region->crossing_minutes
                                : INFINITY);
        bool leaps = side * (far_mw - before_mw) > EDGE_MW && side * (mw - far_mw) > -EDGE_MW &&
                     travel(&stay, before_mw, side) != far_mw;
        bool turns = heading && side * (mw - far_mw) < -EDGE_MW;
        if ((leaps || turns) && allows(offer, region, side))
            return send(&stay, side) > 0;
    }
    return false;
}

/* 30.6.2.1.2.2: a discrete resource gives nothing or its whole offer, so every output between the two is
 * forbidden. */
static bool narrow_discrete(const Stay *stay, bool upward)
{
    bool any = false;
    for (int t = 0; t < stay->horizon->count; t++) {
        Offer *offer = &stay->offers[t][stay->resource];
        double mw = output_at(stay, t);
        if (!is_inside(&(Forbidden){offer->low_mw, offer->high_mw}, mw))
            continue;
        offer->low_mw = offer->high_mw =
            upward || 2 * mw > offer->low_mw + offer->high_mw ? offer->high_mw : offer->low_mw;
        any = true;
    }
    return any;
}

bool forbidden_narrow(const Horizon *horizon, Offer *const *offers, bool upward)
{
    bool any = false;
    for (int r = 0; r < horizon->grid->resources.count; r++) {
        const Resource *resource = horizon_resource(horizon, r);
        Stay stay = {horizon, offers, r, 0, 1, .ramp = resource->ramp_mw_per_min};
        if (resource->discrete)
            any |= narrow_discrete(&stay, upward);
        else if (resource->forbidden.count)
            any |= finish_crossing(stay) || narrow_unit(stay, upward);
    }
    return any;
}
