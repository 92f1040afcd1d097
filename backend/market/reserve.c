/* Withholds FMM's reserve and regulation awards from RTD's energy offers, and measures the reserve that is
 * left (34.10). */
#include "backend/market/reserve.h"

#include "backend/market/offers.h"
#include "backend/market/requirements.h"

/* 34.18.3.2: a block's reserve lies above its schedule, and comes only when it is released or activated. */
static void call_on_block(const Horizon *horizon, const Slot *slot, const Award *award)
{
    const UnitOverrides *overridden = &slot->unit_overrides[award->resource];
    const Bid *bid = unit_overrides_bid(overridden, horizon_resource(horizon, award->resource),
                                        PRODUCT_ENERGY, slot->hour);
    Offer *offer = &slot->offers[award->resource];
    double top_mw = fmin(offer->high_mw + award_operating_mw(award), offer->ceiling_mw),
           own_price = bid ? bid->steps.items[bid->steps.count - 1].price : INFINITY;
    if ((!overridden->reserve_activated && !overridden->reserve_released) || top_mw <= offer->high_mw ||
        offer->low_mw < 0)
        return;
    offer_split(horizon->arena, offer, NAN)[offer->step_count++] = (BidStep){
        top_mw, overridden->reserve_activated && isfinite(own_price) ? fmin(own_price, slot->bid_cap)
                                                                     : slot->bid_cap};
    offer->high_mw = top_mw;
}

/* 34.17.1: a unit that holds regulation stays within its regulating range. */
static void keep_to_regulating_range(const Resource *resource, const Award *award, Offer *offer)
{
    if (award->mw[SERVICE_REG_UP] + award->mw[SERVICE_REG_DOWN] <= 0)
        return;
    offer->high_mw =
        clamp(resource->regulating_max_mw - award->mw[SERVICE_REG_UP], offer->low_mw, offer->high_mw);
    offer->low_mw =
        clamp(resource->regulating_min_mw + award->mw[SERVICE_REG_DOWN], offer->low_mw, offer->high_mw);
}

/* Regulation takes the top of a unit's range, and operating reserve what lies below. Starts are for RTUC to
 * order, so a unit that is off gives energy only once reserve is released or activated. */
static void withhold(const Horizon *horizon, const Slot *slot, const Award *award)
{
    const UnitOverrides *overridden = &slot->unit_overrides[award->resource];
    Offer *offer = &slot->offers[award->resource];
    bool offline = slot->plan->states[award->resource].status != UNIT_ON;
    double top_mw = offline ? award_operating_mw(award) : offer->high_mw - award->mw[SERVICE_REG_UP];
    double free_mw = top_mw - (overridden->reserve_activated ? 0 : award->contingency_only_mw);
    if (horizon_resource(horizon, award->resource)->hourly_block) {
        call_on_block(horizon, slot, award);
        return;
    }
    if (!offer->step_count)
        return;
    if (offline && !overridden->reserve_activated && !overridden->reserve_released &&
        horizon->initial[award->resource].status != UNIT_ON) {
        slot->forcings[award->resource] = FORCED_OFF;
        return;
    }
    offer->high_mw = clamp(overridden->reserve_released ? top_mw : free_mw, offer->low_mw, offer->high_mw);
    if (offer->high_mw > free_mw) {
        BidStep *steps = offer_split(horizon->arena, offer, free_mw);
        for (int s = 0; s < offer->step_count; s++)
            steps[s].price = steps[s].mw > free_mw ? fmax(steps[s].price, slot->bid_cap) : steps[s].price;
    }
    if (!network_strands(horizon->input->network, award->resource))
        offer->low_mw = fmin(offer->low_mw + award->mw[SERVICE_REG_DOWN], offer->high_mw);
    keep_to_regulating_range(horizon_resource(horizon, award->resource), award, offer);
}

void reserve_withhold(const Horizon *horizon)
{
    SLOTS (slot, horizon)
        for (int i = 0; slot->plan && i < slot->plan->awards.count; i++)
            withhold(horizon, slot, &slot->plan->awards.items[i]);
}

/* Returns the MW that a resource could add to its output, up to `top_mw`, and sustain. */
static double room_mw(const Horizon *horizon, const Outcome *outcome, int r, double top_mw)
{
    double minutes = horizon->grid->tariff.storage_reserve_minutes, mw = top_mw - outcome->mw[r];
    if (horizon_resource(horizon, r)->storage_mwh > 0 && minutes > 0)
        mw = fmin(mw, outcome->states[r].stored_mwh * 60 / minutes + fmax(0, -outcome->mw[r]));
    if (isfinite(horizon_resource(horizon, r)->daily_mwh) && minutes > 0)
        mw = fmin(mw, (horizon_resource(horizon, r)->daily_mwh - outcome->states[r].used_mwh) * 60 / minutes);
    return mw > 0 && !network_strands(horizon->input->network, r) ? mw : 0;
}

/* Cuts an award to the capacity that is still unloaded. Returns the operating reserve that the award has
 * lost. */
static double cut_to_unloaded(const Horizon *horizon, const Slot *slot, const Outcome *outcome, Award *award)
{
    int r = award->resource;
    double left_mw =
        room_mw(horizon, outcome, r, fmin(slot->offers[r].ceiling_mw, slot->unit_overrides[r].max_mw));
    double before_mw = award_operating_mw(award);
    if (deals_elect(slot->deals, r, ELECT_REGULATION_ONLY) && !slot->unit_overrides[r].out)
        return 0;
    if (horizon_resource(horizon, r)->hourly_block &&
        (slot->unit_overrides[r].reserve_activated || slot->unit_overrides[r].reserve_released))
        left_mw = fmin(left_mw, slot->offers[r].high_mw - outcome->mw[r]);
    if (isinf(horizon_resource(horizon, r)->regulating_max_mw) &&
        slot->offers[r].high_mw < slot->offers[r].ceiling_mw - award->mw[SERVICE_REG_UP] - before_mw &&
        !horizon_resource(horizon, r)->hourly_block)
        left_mw =
            fmin(left_mw, slot->offers[r].high_mw + award->mw[SERVICE_REG_UP] + before_mw - outcome->mw[r]);
    for (Service service = 0; service < SERVICE_COUNT; service++) {
        bool down = service == SERVICE_REG_DOWN;
        bool holds = outcome->states[r].status == UNIT_ON || service == SERVICE_NON_SPIN;
        bool whole = down || left_mw > award->mw[service] - 1e-3;
        award->mw[service] = !holds ? 0 : whole ? award->mw[service] : published(fmax(0, left_mw));
        left_mw -= down ? 0 : award->mw[service];
    }
    award->contingency_only_mw = published(fmin(award->contingency_only_mw, award_operating_mw(award)));
    return before_mw - award_operating_mw(award);
}

void reserve_measure(const Horizon *horizon, const Slot *slot, Outcome *outcome)
{
    const Case *grid = horizon->grid;
    double operating_mw = 0, regulation_mw = 0, lost_mw = 0, spare_mw = 0;
    EACH (Award, award, outcome->awards) {
        lost_mw += horizon_is_rtd(horizon) ? cut_to_unloaded(horizon, slot, outcome, award) : 0;
        operating_mw += award_operating_mw(award);
        regulation_mw += award->mw[SERVICE_REG_UP];
    }
    for (int r = 0, next = 0; r < grid->resources.count; r++) {
        const Award *award = next < outcome->awards.count && outcome->awards.items[next].resource == r
                                 ? &outcome->awards.items[next++]
                                 : NULL;
        double held_mw = award ? award->mw[SERVICE_REG_UP] + award_operating_mw(award) : 0;
        if (outcome->states[r].status != UNIT_ON || (!award && slot->offers[r].high_mw <= outcome->mw[r]) ||
            slot->unit_overrides[r].removed >> PRODUCT_SPIN & 1)
            continue;
        double reach_mw = resource_mean_ramp(&grid->resources.items[r]) * grid->tariff.reserve_minutes;
        double free_mw =
            clamp(fmax(held_mw, room_mw(horizon, outcome, r, slot->offers[r].high_mw)), 0, reach_mw);
        outcome->headroom_mw += free_mw;
        spare_mw += grid->resources.items[r].type == RESOURCE_RDRR ? 0 : fmax(0, free_mw - held_mw);
    }
    regulation_mw -= requirements_own_regulation_mw(outcome);
    /* Reserve that has given energy is made good by other units' headroom, while there is some (34.10). */
    double held_mw = operating_mw + fmax(0, regulation_mw) + fmin(lost_mw, spare_mw);
    outcome->headroom_mw = published(outcome->headroom_mw);
    outcome->required_mw = published(requirements_operating_mw(outcome));
    /* The awards are rounded one by one, so their sum can miss by a hair. */
    outcome->reserve_mw = !grid->uses.reserves                          ? outcome->headroom_mw
                          : fabs(held_mw - outcome->required_mw) < 0.02 ? outcome->required_mw
                                                                        : published(held_mw);
}
