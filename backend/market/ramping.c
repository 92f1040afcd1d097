/* Limits a unit that has ramp segments to the outputs that it can reach (30.7.7). */
#include "backend/market/ramping.h"

static bool stays_on(const Horizon *horizon, const Slot *slot, int r)
{
    bool on = horizon->initial[r].status == UNIT_ON && !isnan(horizon->initial_mw[r]);
    for (const Slot *each = horizon->slots; each <= slot; each++)
        on = on && each->on[r] && each->offers[r].ceiling_mw >= horizon->initial_mw[r] &&
             !each->unit_overrides[r].removed_ahead;
    return on;
}

void ramping_follow_segments(const Horizon *horizon, const Slot *slot, Offer *offers)
{
    double minutes = (double)(slot - horizon->slots + 1) * horizon->minutes;
    EACH (const int, r, horizon->segmented) {
        const Resource *resource = horizon_resource(horizon, *r);
        Offer *offer = &offers[*r];
        if (horizon->market == BID_MARKET_DAM && slot->on[*r] &&
            (slot > horizon->slots ? slot[-1].on[*r] : horizon->initial[*r].status == UNIT_ON))
            offer->ramp_mw = resource_mean_ramp(resource) * horizon->minutes;
        if (horizon->market == BID_MARKET_DAM || (slot->gaps_mw && slot->gaps_mw[*r] > 0) ||
            !stays_on(horizon, slot, *r))
            continue;
        double least_mw = resource_ramped_to(resource, horizon->initial_mw[*r], -minutes),
               most_mw = resource_ramped_to(resource, horizon->initial_mw[*r], minutes);
        offer->low_mw = clamp(offer->low_mw, least_mw, most_mw);
        offer->high_mw = clamp(offer->high_mw, least_mw, most_mw);
    }
}
