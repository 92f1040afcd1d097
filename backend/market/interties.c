#include "backend/market/dealt.h"

void interties_hold_to_tag(const Slot *slot, int resource)
{
    const Deal *tag = deals_find(slot->deals, DEAL_TAG, resource, NO_ONE);
    Offer *offer = &slot->offers[resource];
    if (!tag)
        return;
    offer->low_mw = clamp(offer->low_mw, -tag->mw, tag->mw);
    offer->high_mw = clamp(offer->high_mw, -tag->mw, tag->mw);
    offer->ramp_mw = INFINITY;
}

/* HASP knows only of a tag that was withdrawn. One that is declined holds once the block has been scheduled.
 */
void interties_bound(const Horizon *horizon, Slot *slot)
{
    DEALS (tag, slot->deals, DEAL_TAG)
        if (horizon->market == BID_MARKET_RTM &&
            (tag->type == TAG_WITHDRAWN || !horizon_resource(horizon, tag->meter)->hourly_block))
            interties_hold_to_tag(slot, tag->meter);
    DEALS (election, slot->deals, DEAL_ELECTION)
        if (election->type == ELECT_WHEEL)
            PUSH(horizon->arena, slot->wheels, (Pair){election->meter, election->other_meter});
}
