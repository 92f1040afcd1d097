/* Regulation mileage (8.2.3.1): how much is required, its price, and its effect on the price of regulation
 * capacity. */
#include "backend/market/deal_effects.h"

/* The mileage requirement is the system's multiplier times the regulation requirement, but no more than the
 * bidders could give. */
Mileage mileage_of(const Case *grid, const Slot *slot, const Outcome *outcome, MileageWay way)
{
    Service service = mileage_service(way);
    Mileage mileage = {0};
    double held_mw = 0, offered_mw = 0, regulation_mw = 0;
    EACH (const Procurement, each, outcome->procurements)
        regulation_mw = each->service == service ? fmax(regulation_mw, each->required_mw) : regulation_mw;
    DEALS (deal, slot->deals, DEAL_MILEAGE) {
        const MileageBid *bid = &deal->mileage;
        const Bid *capacity =
            bids_find(&grid->resources.items[bid->resource].bids, service_product(service), slot->hour);
        double mw = awards_find(outcome->awards, bid->resource).mw[service];
        if (bid->way != way)
            continue;
        held_mw += mw * bid->multiplier;
        offered_mw += fmax(mw, capacity ? bid_top_mw(capacity) : 0) * bid->multiplier;
        mileage.price = mw > 0 ? fmax(mileage.price, bid->price) : mileage.price;
    }
    mileage.required_mw = fmin(offered_mw, regulation_mw * grid->tariff.mileage_multiplier);
    mileage.share = held_mw > 0 ? fmin(1, mileage.required_mw / held_mw) : 0;
    return mileage;
}

void mileage_add_cost(const Slot *slot, ServiceOffer *offer)
{
    DEALS (deal, slot->deals, DEAL_MILEAGE)
        if (deal->mileage.resource == offer->resource)
            EACH (BidStep, step, offer->steps[mileage_service(deal->mileage.way)])
                step->price += step->priority ? 0 : deal->mileage.price * deal->mileage.multiplier;
}

/* Lowers the price of regulation by the least that any holder earns from mileage, so that every holder is
 * still paid the sum of its two bids. */
void mileage_take_from_price(const Case *grid, const Slot *slot, Outcome *outcome)
{
    for (MileageWay way = MILEAGE_UP; slot->deals.count && way <= MILEAGE_DOWN; way++) {
        Mileage mileage = mileage_of(grid, slot, outcome, way);
        double least = INFINITY;
        EACH (const Award, award, outcome->awards) {
            const MileageBid *bid = deals_mileage_bid(slot->deals, award->resource, way);
            least = award->mw[mileage_service(way)] > 0
                        ? fmin(least, bid ? bid->multiplier * mileage.share * mileage.price : 0)
                        : least;
        }
        EACH (Procurement, each, outcome->procurements)
            if (each->service == mileage_service(way) && each->region == SYSTEM_REGION && isfinite(least))
                each->shadow_price = published(fmax(fmin(0, each->shadow_price), each->shadow_price - least));
    }
}
