#include "backend/grid/meters.h"
#include "backend/market/dealt.h"

/* Steps from zero: those of the TORs and the ETCs at this meter, and then what is left of the bid. */
static BidSteps lead(const Horizon *horizon, const Slot *slot, int meter, double price, BidSteps bid)
{
    BidSteps steps = {0};
    double top_mw = 0;
    for (int type = RIGHT_TOR; type >= RIGHT_ETC; type--) {
        double below_mw = top_mw;
        DEALS (right, slot->deals, DEAL_RIGHT)
            top_mw += right->type == type && (right->meter == meter || right->other_meter == meter)
                          ? right->figure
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

/* An export's steps from its most up to zero, as steps of demand from zero; or the other way about. */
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
    DEALS (right, slot->deals, DEAL_RIGHT) {
        if (right->figure == 0 || horizon->grid->uses.zonal)
            continue;
        schedule(horizon, slot, right->meter);
        if (meter_resource(horizon->grid, right->other_meter))
            schedule(horizon, slot, right->other_meter);
    }
}
