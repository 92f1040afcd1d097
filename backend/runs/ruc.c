/* Residual unit commitment (31.5): capacity above the IFM's schedules, to meet the forecast. It is a dispatch
 * like any other, in which availability bids take the place of energy bids. */
#include "backend/market/offers.h"
#include "backend/market/priorities.h"
#include "backend/market/ruc_target.h"
#include "backend/market/similar_days.h"
#include "backend/market/status.h"
#include "backend/runs/scuc.h"
#include "backend/runs/steps.h"

#define NOTICEABLE_MW 1e-3

/* Among capacity that is offered at $0, that with the cheaper energy bid is taken first. This share of the
 * energy price is added to do so, which is too little to show in a RUC price. */
#define TIE_BREAK 4e-6

static Offer availability_of(const Horizon *horizon, const Slot *slot, const Outcome *ifm, int r)
{
    const Resource *resource = horizon_resource(horizon, r);
    const Tariff *tariff = &horizon->grid->tariff;
    const UnitOverrides *overridden = &slot->unit_overrides[r];
    const Bid *bid = unit_overrides_bid(overridden, resource, PRODUCT_RUC, slot->hour);
    Offer offer = slot->offers[r];
    /* 7.7.15.2.2: an availability bid can stand when the energy bid has been removed. */
    if (bid && !offer.step_count && overridden->max_mw > offer.high_mw)
        offer.high_mw = fmin(offer.ceiling_mw, overridden->max_mw);
    if (!bid && !offer.step_count)
        return offer;
    if (resource->storage_mwh > 0 || resource->pmin < 0)
        return (Offer){ifm->mw[r], ifm->mw[r], fmax(offer.ceiling_mw, ifm->mw[r]), INFINITY};
    Award award = awards_find(ifm->awards, r);
    double tie =
        TIE_BREAK * (offer.step_count ? clamp(offer.steps[offer.step_count / 2].price, 0, slot->bid_cap) : 0);
    double top_mw = fmax(ifm->mw[r], offer.low_mw),
           free_mw = overridden->removed >> PRODUCT_RUC & 1 ? 0 : resource_adequacy_mw(resource, slot->hour);
    BidSteps steps = {0};
    /* The IFM schedule is priced below every bid, so it is reduced only if the IFM cleared more than the
     * forecast. */
    if (top_mw > offer.low_mw)
        PUSH(horizon->arena, steps, (BidStep){top_mw, -tariff->capacity_bid_cap - 1 + tie});
    if (free_mw > top_mw)
        PUSH(horizon->arena, steps, (BidStep){top_mw = free_mw, tie});
    for (int s = 0; bid && s < bid->steps.count; s++)
        PUSH(horizon->arena, steps,
             (BidStep){top_mw + bid->steps.items[s].mw,
                       fmin(bid->steps.items[s].price, tariff->capacity_bid_cap) + tie});
    double most_mw = fmin(steps.count ? steps.items[steps.count - 1].mw : top_mw,
                          offer.high_mw - award.mw[SERVICE_REG_UP] - award_operating_mw(&award) -
                              fmax(0, similar_days_extra_mw(horizon, slot, r, ifm->mw[r])));
    return (Offer){offer.low_mw,     fmax(most_mw, fmax(ifm->mw[r], offer.low_mw)),
                   offer.ceiling_mw, resource->hourly_block ? INFINITY : offer.ramp_mw,
                   steps.items,      steps.count};
}

/* 31.5.4(c): limits how much RUC relies on short start units, which could still be started on the day. */
static void limit_short_starts(const Horizon *horizon, Slot *slot, const Outcome *ifm)
{
    Group group = {
        .least_mw = -INFINITY, .penalty = 2 * priority_penalties(horizon, slot).balance, .bus = -1};
    double scheduled_mw = 0;
    EACH (const int, r, horizon->committed)
        if (resource_start(horizon_resource(horizon, *r), INFINITY).minutes <= STUC_REACH_MINUTES) {
            PUSH(horizon->arena, group.resources, *r);
            group.most_mw += horizon->grid->tariff.ruc_short_start_share * slot->offers[*r].ceiling_mw;
            scheduled_mw += ifm->mw[*r];
        }
    group.most_mw = fmax(group.most_mw, scheduled_mw);
    PUSH(horizon->arena, slot->groups, group);
}

/* 31.5.4(b): if the IFM's energy plus RUC's minimum load exceeds the limit in this hour, returns the unit
 * with the highest pmin among those that RUC added. Otherwise returns -1. */
static int unit_in_excess(const Horizon *horizon, const Slot *slot, const Outcome *ifm)
{
    double mw = 0, largest_mw = 0;
    int largest = -1;
    for (int r = 0; r < horizon->grid->resources.count; r++) {
        double added_mw =
            slot->on[r] && ifm->states[r].status == UNIT_OFF ? horizon_resource(horizon, r)->pmin : 0;
        mw += ifm->mw[r] + added_mw;
        if (added_mw > largest_mw && slot->forcings[r] == FREE) {
            largest = r;
            largest_mw = added_mw;
        }
    }
    return mw > horizon->grid->tariff.ruc_energy_share * slot->demand.load_mw + NOTICEABLE_MW ? largest : -1;
}

/* Solves RUC within the limit on energy, by a heuristic: units in excess are forced off one at a time. */
static bool solve_within_energy(Horizon *horizon, const Outcome *outcomes, Error *error)
{
    for (bool barred = true; barred;) {
        barred = false;
        if (!scuc_solve(horizon, error))
            return false;
        for (int t = 0; horizon->grid->tariff.ruc_energy_share > 0 && t < horizon->count; t++) {
            int r = unit_in_excess(horizon, &horizon->slots[t], &outcomes[t]);
            if (r >= 0)
                horizon->slots[t].forcings[r] = FORCED_OFF;
            barred = barred || r >= 0;
        }
    }
    return true;
}

/* Replaces energy offers with availability offers. RUC stops no unit that the IFM has on (31.5.5). */
static void set_offers(const Horizon *horizon, const Horizon *ifm, const Outcome *outcomes)
{
    offers_instruct(horizon);
    for (int t = 0; t < horizon->count; t++)
        for (int r = 0; r < horizon->grid->resources.count; r++)
            horizon->slots[t].offers[r] = availability_of(horizon, &horizon->slots[t], &outcomes[t], r);
    status_decide(horizon);
    for (int t = 0; t < horizon->count; t++) {
        Slot *slot = &horizon->slots[t];
        EACH (const int, r, horizon->committed)
            slot->forcings[*r] = ifm->slots[t].on[*r] ? FORCED_ON : slot->forcings[*r];
        if (horizon->grid->tariff.ruc_short_start_share < 1)
            limit_short_starts(horizon, slot, &outcomes[t]);
        slot->loss_base_mw = ifm->slots[t].loss_base_mw;
        slot->guess = (Guess){.constraints = outcomes[t].constraints};
    }
}

/* Records RUC's commitments in the unit states, where the next day and real time find those that bind.
 * Returns the number of units that RUC added. */
static int add_commitments(const Horizon *horizon, const Outcome *outcomes)
{
    int units = 0;
    EACH (const int, r, horizon->committed) {
        UnitState carried = horizon->initial[*r];
        bool added = false;
        for (int t = 0; t < horizon->count; t++) {
            UnitState *state = &outcomes[t].states[*r];
            if (horizon->slots[t].on[*r] && state->status == UNIT_OFF) {
                state->status = UNIT_RUC;
                added = true;
            }
            status_advance(&carried, &horizon->slots[t], plan_has_on(&outcomes[t], horizon->grid, *r));
            state->since = carried.since;
            state->starts = carried.starts;
        }
        units += added;
    }
    return units;
}

/* Adds one hour's RUC awards to its outcome, and returns their MW. */
static double add_awards(const Horizon *horizon, int t, Arena *arena, Outcome *outcome)
{
    const DispatchResult *result = &horizon->results[t];
    double total_mw = 0;
    for (int r = 0; r < horizon->grid->resources.count; r++) {
        const Resource *resource = horizon_resource(horizon, r);
        /* 31.5.5: when it is short, an import is called for all of its resource adequacy capacity. */
        bool is_called = result->shortage_mw > NOTICEABLE_MW && resource->type == RESOURCE_IMPORT &&
                         resource->ra_mw > result->mw[r];
        double mw = published(
            (is_called ? fmin(resource->ra_mw, horizon->slots[t].offers[r].ceiling_mw) : result->mw[r]) -
            outcome->mw[r]);
        double price = clamp(result->lmp[resource->bus], 0, horizon->grid->tariff.capacity_bid_cap);
        if (mw > NOTICEABLE_MW) {
            PUSH(arena, outcome->ruc_awards, (RucAward){r, mw, published(round(100 * price) / 100)});
            total_mw += mw;
        }
    }
    outcome->ruc_short_mw = published(result->shortage_mw);
    return total_mw;
}

bool run_ruc(RunContext *context, const Horizon *ifm, const Outcome *before)
{
    Outcome *outcomes = context->publication->run.items;
    Window day = horizon_span(ifm);
    Horizon horizon = horizon_new(context->scratch, context->input, PROCESS_RUC, day, before);
    bool needed = false;
    offers_gather(&horizon);
    for (int t = 0; t < horizon.count; t++)
        needed |= ruc_target_set(&horizon, &horizon.slots[t], &outcomes[t]);
    if (!needed) {
        report_step(context, day, STEP_CLEARED, "the IFM meets the forecast in every hour");
        return true;
    }
    set_offers(&horizon, ifm, outcomes);
    if (!solve_within_energy(&horizon, outcomes, &context->error))
        return false;
    Outcome *relaxations = NEW(context->scratch, Outcome, horizon.count);
    double most_mw = 0;
    for (int t = 0; t < horizon.count; t++) {
        most_mw = fmax(most_mw, add_awards(&horizon, t, &context->publication->arena, &outcomes[t]));
        relaxations[t] =
            (Outcome){.shortage_mw = outcomes[t].ruc_short_mw, .constraints = horizon.results[t].constraints};
    }
    int units = add_commitments(&horizon, outcomes);
    report_cleared(context, day, relaxations, horizon.count,
                   arena_printf(context->scratch, "up to %s MW awarded; %s more unit%s committed",
                                number_grouped(most_mw, 0).text, units ? number_mw(units).text : "no",
                                units == 1 ? "" : "s"));
    return true;
}
