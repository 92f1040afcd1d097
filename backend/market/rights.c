/* Puts the self-schedules of ETCs and TORs first in the bids of their sources and sinks (16, 17). */
#include "backend/grid/meters.h"
#include "backend/market/deal_effects.h"

/* Returns a meter's steps from zero: its TOR schedules, its ETC schedules, and then what is left of its bid.
 */
static BidSteps lead(const Horizon *horizon, const Slot *slot, int meter, double price, BidSteps bid)
{
    BidSteps steps = {0};
    double top_mw = 0;
    static const RightType by_priority[] = {RIGHT_TOR, RIGHT_ETC};
    for (int i = 0; i < COUNT(by_priority); i++) {
        RightType type = by_priority[i];
        double below_mw = top_mw;
        DEALS (deal, slot->deals, DEAL_RIGHT)
            top_mw += deal->right.type == type &&
                              (deal->right.source_meter == meter || deal->right.sink_meter == meter)
                          ? deal->right.scheduled_mw
                          : 0;
        if (top_mw > below_mw)
            PUSH(horizon->arena, steps,
                 (BidStep){top_mw, price, type == RIGHT_TOR ? PRIORITY_TOR : PRIORITY_ETC});
    }
    EACH (const BidStep, step, bid)
        if (step->mw > top_mw)
            PUSH(horizon->arena, steps, *step);
    return steps;
}

BidSteps rights_lead_demand(const Horizon *horizon, const Slot *slot, int area, BidSteps bid)
{
    return slot->deals.count ? lead(horizon, slot, meter_of_area(horizon->grid, area), INFINITY, bid) : bid;
}

/* Turns an export's steps, which run from its negative minimum up to zero, into steps of demand from zero; or
 * turns them back. */
static BidSteps mirror(Arena *arena, BidSteps steps, double low_mw, bool to_demand)
{
    BidSteps turned = {0};
    for (int s = steps.count - 1; s >= 0; s--) {
        double edge_mw = s ? steps.items[s - 1].mw : to_demand ? low_mw : 0;
        PUSH(arena, turned, (BidStep){-edge_mw, steps.items[s].price, steps.items[s].priority});
    }
    return turned;
}

static void schedule(const Horizon *horizon, const Slot *slot, int r)
{
    const Resource *resource = horizon_resource(horizon, r);
    Offer *offer = &slot->offers[r];
    BidSteps own = {(BidStep *)offer->steps, offer->step_count};
    bool takes = resource->type == RESOURCE_EXPORT;
    BidSteps steps = lead(horizon, slot, r, takes ? INFINITY : -INFINITY,
                          takes ? mirror(horizon->arena, own, offer->low_mw, true) : own);
    if (!steps.count || unit_overrides_bar(&slot->unit_overrides[r], resource, PRODUCT_ENERGY) ||
        slot->unit_overrides[r].out)
        return;
    double top_mw = steps.items[steps.count - 1].mw;
    steps = takes ? mirror(horizon->arena, steps, 0, false) : steps;
    offer->low_mw = takes ? fmax(resource->pmin, -top_mw) : offer->low_mw;
    offer->high_mw = takes ? 0 : clamp(top_mw, offer->low_mw, offer->ceiling_mw);
    offer->steps = steps.items;
    offer->step_count = steps.count;
}

void rights_schedule(const Horizon *horizon, const Slot *slot)
{
    DEALS (deal, slot->deals, DEAL_RIGHT) {
        if (deal->right.scheduled_mw == 0 || horizon->grid->uses.zonal)
            continue;
        schedule(horizon, slot, deal->right.source_meter);
        if (meter_resource(horizon->grid, deal->right.sink_meter))
            schedule(horizon, slot, deal->right.sink_meter);
    }
}
