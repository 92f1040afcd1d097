/* The must-offer obligation (40.6): generates a bid for resource adequacy capacity that was not bid. */
#include "backend/market/deal_effects.h"
#include "backend/market/offers.h"

/* Returns whether a resource must offer in a slot. One that is limited by water, energy or the weather bids
 * what it expects to have, and is given no bid (40.6.4.3.2). A long start unit is released once the day-ahead
 * market has left it off (40.6.7). */
static bool is_bound(const Horizon *horizon, const Slot *slot, int r)
{
    const Resource *resource = horizon_resource(horizon, r);
    bool is_limited = resource->type == RESOURCE_HYDRO || resource->type == RESOURCE_WIND ||
                      resource->type == RESOURCE_SOLAR || resource->pmin < 0 || isfinite(resource->daily_mwh);
    bool is_released =
        slot->day_ahead &&
        resource_start(resource, INFINITY).minutes > horizon->grid->tariff.long_start_minutes &&
        slot->day_ahead->states[r].status == UNIT_OFF;
    return !is_limited && !is_released && !slot->unit_overrides[r].out &&
           !unit_overrides_bar(&slot->unit_overrides[r], resource, PRODUCT_ENERGY);
}

/* A generated bid is priced at the default energy bid, or for an import with none as a price taker
 * (40.6.8.1.2). It is never below the step before it. */
void must_offer_generate(const Horizon *horizon, const Slot *slot)
{
    DEALS (deal, slot->deals, DEAL_ELECTION) {
        int r = deal->election.meter;
        if (deal->election.option != ELECT_MUST_OFFER || !is_bound(horizon, slot, r))
            continue;
        const Resource *resource = horizon_resource(horizon, r);
        Offer *offer = &slot->offers[r];
        double owed_mw = fmin(resource->ra_mw, fmin(offer->ceiling_mw, slot->unit_overrides[r].bid_top_mw));
        double price =
            fmax(isnan(resource->deb) ? horizon->grid->tariff.grid_management_charge : resource->deb,
                 offer->step_count ? offer->steps[offer->step_count - 1].price : -INFINITY);
        if (owed_mw <= offer->high_mw)
            continue;
        offer_split(horizon->arena, offer, NAN)[offer->step_count++] = (BidStep){owed_mw, price};
        offer->high_mw = owed_mw;
    }
}
