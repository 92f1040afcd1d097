/* Holds interties to their tags (30.6.2) and scheduling limits (31.8.1), and ties the two legs of a wheel
 * together (30.5.4). */
#include "backend/market/deal_effects.h"
#include "backend/market/priorities.h"

void interties_hold_to_tag(const Slot *slot, int resource)
{
    const IntertieTag *tag = deals_tag(slot->deals, resource);
    Offer *offer = &slot->offers[resource];
    if (!tag)
        return;
    offer->low_mw = clamp(offer->low_mw, -tag->mw, tag->mw);
    offer->high_mw = clamp(offer->high_mw, -tag->mw, tag->mw);
    offer->ramp_mw = INFINITY;
}

/* 31.8.1: returns the constraint on net imports at a scheduling point. In RTD, reserve that FMM placed there
 * keeps its room until it is called on (8.3.2). A point that is rated zero both ways has no schedule at all
 * (30.8). */
static Group group_at_point(const Horizon *horizon, const Slot *slot, const IntertieLimit *point)
{
    Group group = {{0},
                   -or_else(point->export_mw, point->import_mw),
                   point->import_mw,
                   priority_penalties(horizon, slot).flow_limit,
                   point->node - horizon->grid->areas.count};
    for (int r = 0; r < horizon->grid->resources.count; r++) {
        const UnitOverrides *overridden = &slot->unit_overrides[r];
        Award award = horizon_is_rtd(horizon) && slot->plan ? awards_find(slot->plan->awards, r) : (Award){r};
        if (horizon_resource(horizon, r)->bus != group.bus)
            continue;
        PUSH(horizon->arena, group.resources, r);
        if (intertie_is_closed(point))
            slot->offers[r] = (Offer){0, 0, 0, INFINITY};
        if (!overridden->reserve_activated && !overridden->reserve_released)
            group.most_mw = fmax(0, group.most_mw - award.mw[SERVICE_REG_UP] - award_operating_mw(&award));
    }
    return group;
}

static Group group_of_wheel(const Horizon *horizon, const Slot *slot, const ElectedOption *wheel)
{
    Group group = {.penalty = 2 * priority_penalties(horizon, slot).balance, .bus = -1};
    PUSH(horizon->arena, group.resources, wheel->meter);
    PUSH(horizon->arena, group.resources, wheel->partner_meter);
    return group;
}

/* HASP sees only withdrawn tags. A declined tag limits a block after HASP has scheduled it, in blocks.c. */
void interties_bound(const Horizon *horizon, Slot *slot)
{
    DEALS (deal, slot->deals, DEAL_TAG)
        if (horizon->market == BID_MARKET_RTM &&
            (deal->tag.type == TAG_WITHDRAWN || !horizon_resource(horizon, deal->tag.resource)->hourly_block))
            interties_hold_to_tag(slot, deal->tag.resource);
    DEALS (deal, slot->deals, DEAL_ELECTION)
        if (deal->election.option == ELECT_WHEEL)
            PUSH(horizon->arena, slot->groups, group_of_wheel(horizon, slot, &deal->election));
    DEALS (deal, slot->deals, DEAL_INTERTIE)
        PUSH(horizon->arena, slot->groups, group_at_point(horizon, slot, &deal->intertie));
}
