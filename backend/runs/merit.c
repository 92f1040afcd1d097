/* Lists the bid steps that resources can reach within one interval, and sorts them by price. Disturbance
 * dispatch and manual dispatch take their MW from this list. */
#include "backend/runs/merit.h"

#include <stdlib.h>

#include "backend/market/timeline.h"
#include "backend/runs/rtd.h"

#define NOTICEABLE_MW 1e-4

double merit_start_mw(const Horizon *horizon, int r)
{
    const Slot *slot = horizon->slots;
    const Offer *offer = &slot->offers[r];
    double mw = isnan(horizon->initial_mw[r]) ? 0 : horizon->initial_mw[r];
    double ramp_mw =
        resource_ramp_mw(horizon_resource(horizon, r), horizon->minutes, mw == 0 || !slot->on[r]);
    double wanted_mw = slot->on[r] ? clamp(mw, offer->low_mw, offer->high_mw) : 0;
    return fmin(clamp(wanted_mw, mw - ramp_mw, mw + ramp_mw), offer->ceiling_mw);
}

static void add_steps(const Horizon *horizon, int r, MeritRule rule, MeritOrder *order)
{
    const Slot *slot = horizon->slots;
    const Offer *offer = &slot->offers[r];
    Award award = slot->plan ? awards_find(slot->plan->awards, r) : (Award){r};
    double from_mw = merit_start_mw(horizon, r),
           before_mw = isnan(horizon->initial_mw[r]) ? from_mw : horizon->initial_mw[r];
    double ramp_mw = resource_ramp_mw(horizon_resource(horizon, r), horizon->minutes, before_mw == 0);
    double bottom_mw = rule.direction > 0 ? from_mw : fmax(offer->low_mw, before_mw - ramp_mw);
    double end_mw = rule.direction > 0 ? fmin(offer->high_mw, before_mw + ramp_mw) : from_mw;
    /* A dispatch this short stops at the edge of a forbidden region. */
    EACH (const Forbidden, region, horizon_resource(horizon, r)->forbidden) {
        end_mw = rule.direction > 0 && region->from_mw >= from_mw ? fmin(end_mw, region->from_mw) : end_mw;
        bottom_mw =
            rule.direction < 0 && region->to_mw <= from_mw ? fmax(bottom_mw, region->to_mw) : bottom_mw;
    }
    double reserve_to_mw = rule.direction > 0 ? from_mw + award_operating_mw(&award) : -INFINITY;
    for (int s = 0; s < offer->step_count; s++)
        for (int reserve = 1; reserve >= 0; reserve--) {
            double top_mw = fmin(fmin(offer->steps[s].mw, end_mw), reserve ? reserve_to_mw : INFINITY);
            if (top_mw <= bottom_mw + NOTICEABLE_MW)
                continue;
            PUSH(horizon->arena, *order, (MeritStep){r, top_mw - bottom_mw, offer->steps[s].price, reserve});
            bottom_mw = top_mw;
        }
}

static int by_merit(const void *left, const void *right, void *context)
{
    const MeritStep *a = left, *b = right;
    const MeritRule *rule = context;
    int order = rule->reserve_first ? b->reserve - a->reserve : 0;
    order = order ? order : rule->direction * number_compare(a->price, b->price);
    order = order ? order : a->resource - b->resource;
    return order ? order : a->reserve != b->reserve ? b->reserve - a->reserve : number_compare(a->mw, b->mw);
}

MeritOrder merit_order(const Horizon *horizon, MeritRule rule)
{
    MeritOrder order = {0};
    for (int r = 0; r < horizon->grid->resources.count; r++) {
        bool stands_by = horizon->slots[0].forcings[r] == FREE && rule.direction > 0;
        if ((horizon->slots[0].on[r] || stands_by) &&
            (rule.resource == ALL_RESOURCES || rule.resource == r) &&
            !network_strands(horizon->input->network, r))
            add_steps(horizon, r, rule, &order);
    }
    if (order.count)
        qsort_r(order.items, (size_t)order.count, sizeof *order.items, by_merit, &rule);
    return order;
}

double merit_take(MeritOrder *order, double mw, int direction)
{
    double price = NAN;
    int count = 0;
    for (; count < order->count && mw > NOTICEABLE_MW; count++) {
        MeritStep *step = &order->items[count];
        mw -= step->mw = fmin(step->mw, mw);
        price = direction > 0 ? fmax(price, step->price) : fmin(price, step->price);
    }
    order->count = count;
    return price;
}

MeritOrder merit_now(Arena *arena, const RunInput *input, int direction)
{
    Horizon horizon = rtd_horizon(arena, input, PROCESS_RTMD, market_interval(MARKET_RTD, input->start));
    return merit_order(&horizon, (MeritRule){direction, ALL_RESOURCES});
}

MeritRule merit_rule(const Override *order)
{
    bool manual = order->kind == OVERRIDE_MANUAL;
    return (MeritRule){order->mw < 0 ? -1 : 1, manual ? order->resource : ALL_RESOURCES, !manual};
}

double merit_available_mw(Arena *arena, const RunInput *input)
{
    const Override *order = &input->overrides.items[input->overrides.count - 1];
    Horizon horizon = rtd_horizon(arena, input, order->kind == OVERRIDE_MANUAL ? PROCESS_RTMD : PROCESS_RTDD,
                                  order->window);
    MeritOrder steps = merit_order(&horizon, merit_rule(order));
    double mw = 0;
    EACH (const MeritStep, step, steps)
        mw += step->mw;
    return mw;
}
