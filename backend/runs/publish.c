/* Rounds the solver's results into outcomes, and carries each unit's state from interval to interval. */
#include "backend/runs/publish.h"

#include <string.h>

#include "backend/market/blocks.h"
#include "backend/market/deal_effects.h"
#include "backend/market/forbidden.h"
#include "backend/market/multi_stage.h"
#include "backend/market/requirements.h"
#include "backend/market/reserve.h"
#include "backend/market/services.h"
#include "backend/market/status.h"
#include "backend/market/storage.h"

static void advance_states(const Horizon *horizon, int t, const Outcome *before, const Outcome *outcome)
{
    const Slot *slot = &horizon->slots[t];
    bool day_begins = t > 0 && slot->hour.day != slot[-1].hour.day;
    memcpy(outcome->states, before ? before->states : horizon->initial,
           (size_t)horizon->grid->resources.count * sizeof(UnitState));
    for (int r = 0; r < horizon->grid->resources.count; r++) {
        const Resource *resource = horizon_resource(horizon, r);
        UnitState *state = &outcome->states[r];
        double mw = outcome->mw[r], before_mw = before ? before->mw[r] : horizon->initial_mw[r];
        if (day_begins) {
            state->starts = 0;
            state->used_mwh = 0;
        }
        /* A unit that could not ramp down in time is still on. */
        status_advance(state, slot, slot->on[r] || mw > 0);
        storage_advance(resource, mw, horizon->minutes, state);
        if (resource->configurations.count)
            multi_stage_advance(horizon, slot, r, mw, state);
        state->block_mw = resource->hourly_block ? blocks_schedule(horizon, slot, r, mw) : 0;
        if (resource->forbidden.count)
            state->heading = (signed char)(!forbidden_region(resource, mw) ? 0
                                           : mw > before_mw                ? 1
                                           : mw < before_mw                ? -1
                                                                           : state->heading);
    }
}

static void set_totals(const Horizon *horizon, const Slot *slot, Outcome *outcome)
{
    outcome->load_mw = published(slot->demand.load_mw);
    outcome->shed_mw = published(slot->demand.shed_mw);
    outcome->adjustment_mw = published(slot->demand.adjustment_mw);
    outcome->bid_cap = published(slot->bid_cap);
    for (int a = 0; a < horizon->grid->areas.count; a++)
        outcome->area_mw[a] = published(slot->demand.by_area[a]);
}

void publish_consequences(const Horizon *horizon, int t, const Outcome *before, Arena *arena,
                          Outcome *outcome)
{
    const Slot *slot = &horizon->slots[t];
    if (horizon_is_rtd(horizon) && slot->plan) {
        outcome->awards = slot->plan->awards;
        outcome->procurements = slot->plan->procurements;
    }
    outcome->mitigations = slot->mitigations;
    outcome->bus_cuts = slot->demand.bus_cuts;
    OWN(arena, outcome->bus_cuts);
    OWN(arena, outcome->awards);
    OWN(arena, outcome->procurements);
    OWN(arena, outcome->mitigations);
    advance_states(horizon, t, before, outcome);
    set_totals(horizon, slot, outcome);
    reserve_measure(horizon, slot, outcome);
}

static void add_services(const Horizon *horizon, int t, Arena *arena, Outcome *outcome)
{
    const DispatchResult *result = &horizon->results[t];
    EACH (const Award, each, result->awards) {
        Award award = *each;
        for (Service service = 0; service < SERVICE_COUNT; service++)
            award.mw[service] = published(award.mw[service]);
        services_designate(horizon, &horizon->slots[t], &award);
        PUSH(arena, outcome->awards, award);
    }
    for (int i = 0; i < horizon->inputs[t].requirements.count; i++) {
        const Requirement *row = &horizon->inputs[t].requirements.items[i];
        PUSH(arena, outcome->procurements,
             (Procurement){row->region, row->service,
                           *requirement_of(&horizon->slots[t], row->region, row->service),
                           published(result->requirements[i].short_mw),
                           published(result->requirements[i].shadow_price)});
    }
}

/* In the IFM, load is the demand that wanted to clear, and self-scheduled demand that was cut is a shortage.
 */
static void set_cleared_demand(const Horizon *horizon, int t, Outcome *outcome)
{
    const DispatchResult *result = &horizon->results[t];
    double cleared_mw = 0;
    for (int a = 0; a < horizon->grid->areas.count; a++)
        cleared_mw += outcome->area_mw[a] =
            published(horizon->slots[t].demand.by_area[a] - result->reduced_mw[a]);
    outcome->load_mw = published(cleared_mw + result->cut_demand_mw);
    outcome->shortage_mw = published(result->shortage_mw + result->cut_demand_mw);
}

static Outcome publish(const Horizon *horizon, int t, const Outcome *before, Arena *arena)
{
    const Case *grid = horizon->grid;
    const Slot *slot = &horizon->slots[t];
    const DispatchResult *result = &horizon->results[t];
    Outcome outcome = outcome_new(arena, grid, slot->window.from);
    outcome_set_prices(&outcome, grid, result, slot->demand.by_bus);
    for (int r = 0; r < grid->resources.count; r++) {
        outcome.mw[r] = published(result->mw[r]);
        outcome.supply_mw += result->mw[r];
    }
    outcome.supply_mw = published(outcome.supply_mw);
    outcome.shortage_mw = published(result->shortage_mw);
    outcome.surplus_mw = published(result->surplus_mw);
    outcome.cut_mw = published(result->cut_mw);
    EACH (const Constraint, each, result->constraints)
        PUSH(arena, outcome.constraints,
             (Constraint){each->limit, published(each->flow_mw), published(each->limit_mw),
                          published(each->shadow_price)});
    EACH (const TiePrice, tie, result->ties)
        PUSH(arena, outcome.ties, (TiePrice){tie->bus, published(tie->price)});
    if (!horizon_is_rtd(horizon)) {
        add_services(horizon, t, arena, &outcome);
        mileage_take_from_price(grid, slot, &outcome);
    }
    virtuals_publish(slot, result, arena, &outcome);
    if (t == 0 && horizon->market == BID_MARKET_RTM && horizon->binding_count && slot->loss_base_mw)
        outcome.loss_base_mw = COPY(arena, slot->loss_base_mw, grid->resources.count);
    publish_consequences(horizon, t, before, arena, &outcome);
    if (slot->reductions)
        set_cleared_demand(horizon, t, &outcome);
    return outcome;
}

void publish_horizon(const Horizon *horizon, Arena *arena, Run *run)
{
    for (int t = 0; t < horizon->count; t++) {
        Outcome outcome = publish(horizon, t, t ? &run->items[run->count - 1] : NULL, arena);
        PUSH(arena, *run, outcome);
    }
}
