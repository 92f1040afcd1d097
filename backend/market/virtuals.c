/* Turns virtual bids into offers at their nodes, and publishes what cleared (30.9). */
#include "backend/market/deal_effects.h"

/* Returns a virtual bid as an offer. Virtual demand becomes an offer of negative MW, with its steps in
 * reverse order. */
static Offer offer_of(Arena *arena, const Slot *slot, const VirtualBid *bid)
{
    int count = bid->steps.count;
    BidStep *steps = NEW(arena, BidStep, count);
    double top_mw = deals_suspend(slot->deals, bid) ? 0 : bid->steps.items[count - 1].mw;
    for (int s = 0; s < count; s++) {
        int own = bid->side == VIRTUAL_SUPPLY ? s : count - 1 - s;
        steps[s] = (BidStep){bid->side == VIRTUAL_SUPPLY ? bid->steps.items[s].mw
                             : own                       ? -bid->steps.items[own - 1].mw
                                                         : 0,
                             fmin(bid->steps.items[own].price, slot->bid_cap)};
    }
    return bid->side == VIRTUAL_SUPPLY ? (Offer){0, top_mw, top_mw, INFINITY, steps, count}
                                       : (Offer){-top_mw, 0, 0, INFINITY, steps, count};
}

void virtuals_gather(const Horizon *horizon, Slot *slot)
{
    DEALS (deal, slot->deals, DEAL_VIRTUAL) {
        const VirtualBid *bid = &deal->virtual_bid;
        Offer offer = offer_of(horizon->arena, slot, bid);
        bool has_place =
            bid->node >= horizon->grid->areas.count || horizon->grid->areas.items[bid->node].load_mw > 0;
        PUSH(horizon->arena, slot->virtuals, (NodeOffer){bid->node, has_place ? offer : (Offer){0}});
    }
}

void virtuals_publish(const Slot *slot, const DispatchResult *result, Arena *arena, Outcome *outcome)
{
    int place = 0;
    DEALS (deal, slot->deals, DEAL_VIRTUAL) {
        double mw = place < slot->virtuals.count ? published(result->node_mw[place++]) : 0;
        outcome->supply_mw = published(outcome->supply_mw + mw);
        if (mw != 0)
            PUSH(arena, outcome->virtuals, (VirtualAward){deal->id, mw});
    }
}
