/* Turns each bid into the offer that the solver sees, with the caps, priorities, deals and operator's actions
 * applied. */
#include "backend/market/offers.h"

#include "backend/grid/costs.h"
#include "backend/market/deal_effects.h"
#include "backend/market/priorities.h"

Offer offer_from_bid(const Resource *resource, const Bid *bid, double available_mw)
{
    double least_mw = resource->pmin < available_mw ? resource->pmin : available_mw;
    if (!bid) {
        double idle_mw = clamp(0, least_mw, available_mw);
        return (Offer){idle_mw, idle_mw, available_mw, INFINITY};
    }
    return (Offer){least_mw,         clamp(bid_top_mw(bid), least_mw, available_mw),
                   available_mw,     INFINITY,
                   bid->steps.items, bid->steps.count};
}

BidStep *offer_split(Arena *arena, Offer *offer, double mw)
{
    BidStep *steps = NEW(arena, BidStep, offer->step_count + 1);
    int count = 0;
    for (int s = 0; s < offer->step_count; s++) {
        if (mw < offer->steps[s].mw && mw > (s ? offer->steps[s - 1].mw : offer->low_mw))
            steps[count++] = (BidStep){mw, offer->steps[s].price, offer->steps[s].priority};
        steps[count++] = offer->steps[s];
    }
    offer->steps = steps;
    offer->step_count = count;
    return steps;
}

void offer_price_priorities(Arena *arena, const Tariff *tariff, const Resource *resource, const Slot *slot,
                            Offer *offer)
{
    int last = offer->step_count - 1;
    if (last < 0 || (isfinite(offer->steps[0].price) && isfinite(offer->steps[last].price)))
        return;
    BidStep *steps = offer_split(arena, offer, NAN);
    for (int s = 0; s <= last; s++) {
        Side side = steps[s].price < 0                  ? SIDE_SUPPLY
                    : resource->type == RESOURCE_EXPORT ? SIDE_EXPORT
                                                        : SIDE_LOAD;
        if (steps[s].priority)
            steps[s].price =
                slot->penalty_scale * priority_price(tariff, slot->hour.market, steps[s].priority, side);
        /* A case can set the penalties in any order. */
        steps[s].price = s ? fmax(steps[s].price, steps[s - 1].price) : steps[s].price;
    }
}

Offer offer_scheduled(Arena *arena, Offer offer, double mw, double penalty)
{
    BidStep *step = NEW(arena, BidStep, 1);
    double idle_mw = clamp(0, offer.low_mw, offer.ceiling_mw);
    mw = clamp(mw, offer.low_mw, offer.ceiling_mw);
    *step = (BidStep){fmax(mw, idle_mw), mw < idle_mw ? penalty : -penalty, PRIORITY_SELF};
    return (Offer){fmin(mw, idle_mw), step->mw, offer.ceiling_mw, offer.ramp_mw, step, 1};
}

/* 30.7.12: a bid beyond its cap is taken at the cap, and the floor is applied the same way. Returns the
 * highest price that is left. */
static double apply_caps(Arena *arena, const Tariff *tariff, const Resource *resource, Offer *offer)
{
    double highest = offer->step_count ? offer->steps[offer->step_count - 1].price : 0;
    if (!offer->step_count ||
        (offer->steps[0].price >= tariff->energy_bid_floor && highest <= tariff->energy_bid_cap))
        return highest;
    BidStep *steps = offer_split(arena, offer, NAN);
    highest = 0;
    for (int s = 0; s < offer->step_count; s++)
        if (!steps[s].priority)
            highest = steps[s].price =
                clamp(steps[s].price, tariff->energy_bid_floor, priority_bid_cap(tariff, resource));
    return highest;
}

/* 34.1.4, 30.7.6.1: a day-ahead schedule, RUC award or reserve award that no real-time bid covers is given a
 * bid at the default energy bid. If the resource has none, its schedule is held as a self-schedule. */
static void cover_day_ahead(const Horizon *horizon, const Slot *slot, int r, Offer *offer)
{
    const Resource *resource = horizon_resource(horizon, r);
    double scheduled_mw = slot->day_ahead->mw[r];
    Award award =
        isnan(resource->deb) || resource->hourly_block ? (Award){r} : awards_find(slot->day_ahead->awards, r);
    double owed_mw =
        clamp(scheduled_mw + outcome_ruc_award(slot->day_ahead, r).mw + award_operating_mw(&award), -INFINITY,
              fmin(offer->ceiling_mw, slot->unit_overrides[r].bid_top_mw));
    double last_price = offer->step_count ? offer->steps[offer->step_count - 1].price : NAN;
    if ((offer->step_count ? owed_mw <= offer->high_mw + 1e-3 : owed_mw == 0) ||
        unit_overrides_bar(&slot->unit_overrides[r], resource, PRODUCT_ENERGY))
        return;
    double price = fmax(resource->deb, isfinite(last_price) ? last_price : NAN);
    if (isnan(price) || owed_mw < 0) {
        offer->low_mw = fmin(resource->pmin, offer->ceiling_mw);
        *offer = offer_scheduled(horizon->arena, *offer, scheduled_mw,
                                 horizon->grid->tariff.day_ahead_schedule_penalty);
    } else if (owed_mw > offer->high_mw && last_price != INFINITY) {
        offer_split(horizon->arena, offer, NAN)[offer->step_count++] = (BidStep){owed_mw, price};
        offer->high_mw = owed_mw;
    }
}

/* 7.7.1: demand response that was not bid is offered at the cap, so that it is taken last. */
static void offer_all_curtailable(const Horizon *horizon, Offer *offer)
{
    double last_price = offer->step_count ? offer->steps[offer->step_count - 1].price : 0;
    if (offer->high_mw >= offer->ceiling_mw)
        return;
    offer_split(horizon->arena, offer, NAN)[offer->step_count++] =
        (BidStep){offer->ceiling_mw, fmax(last_price, horizon->grid->tariff.energy_bid_cap)};
    offer->high_mw = offer->ceiling_mw;
}

/* 34.1.6.1: returns the last output of a plant that owes a forecast and has sent none, because it is assumed
 * to stay there. Returns NAN for any other resource. */
static double unforecast_mw(const Horizon *horizon, const Slot *slot, int r)
{
    const Point *telemetry = horizon->input->telemetry;
    if (!isnan(case_revised_mw(horizon->grid, r, BID_MARKET_RTM, slot->window)))
        return NAN;
    return fmax(0, telemetry && telemetry[r].time ? telemetry[r].value
                                                  : or_else(horizon->initial_mw[r], INFINITY));
}

static Offer offer_of(const Horizon *horizon, const Slot *slot, int r)
{
    const Resource *resource = horizon_resource(horizon, r);
    const UnitOverrides *overridden = &slot->unit_overrides[r];
    if (overridden->out)
        return (Offer){0, 0, 0, INFINITY};
    double available_mw = case_available(horizon->grid, resource, horizon->market, slot->window);
    if (deals_elect(slot->deals, r, ELECT_REGULATION_ONLY))
        return (Offer){0, 0, fmin(available_mw, overridden->ceiling_mw), INFINITY};
    if (deals_elect(slot->deals, r, ELECT_OWN_FORECAST) && horizon->market == BID_MARKET_RTM)
        available_mw = fmin(available_mw, unforecast_mw(horizon, slot, r));
    Offer offer =
        offer_from_bid(resource, unit_overrides_bid(overridden, resource, PRODUCT_ENERGY, slot->hour),
                       clamp(available_mw, -INFINITY, overridden->ceiling_mw));
    /* A removal from advisory intervals must not pull the binding one down along the ramp. */
    offer.ramp_mw = overridden->removed_ahead ? INFINITY : resource->ramp_mw_per_min * horizon->minutes;
    if (slot->day_ahead && (offer.high_mw < offer.ceiling_mw || !offer.step_count))
        cover_day_ahead(horizon, slot, r, &offer);
    if (overridden->curtailable && resource->type == RESOURCE_DEMAND_RESPONSE)
        offer_all_curtailable(horizon, &offer);
    if (overridden->rerated_mw > offer.low_mw) {
        offer.low_mw = fmin(overridden->rerated_mw, offer.ceiling_mw);
        offer.high_mw = fmax(offer.high_mw, offer.low_mw);
    }
    if (resource->storage_mwh > 0 && offer.low_mw < 0)
        offer_split(horizon->arena, &offer, 0);
    return offer;
}

void offers_gather(const Horizon *horizon)
{
    const Tariff *tariff = &horizon->grid->tariff;
    int resources = horizon->grid->resources.count;
    SLOTS (slot, horizon) {
        bool above_soft_cap = false;
        slot->offers = NEW(horizon->arena, Offer, resources);
        for (int r = 0; r < resources; r++)
            slot->offers[r] = offer_of(horizon, slot, r);
        must_offer_generate(horizon, slot);
        rights_schedule(horizon, slot);
        for (int r = 0; r < resources; r++) {
            above_soft_cap |= apply_caps(horizon->arena, tariff, horizon_resource(horizon, r),
                                         &slot->offers[r]) > tariff->energy_bid_cap;
        }
        slot->bid_cap = above_soft_cap ? tariff->hard_energy_bid_cap : tariff->energy_bid_cap;
        slot->penalty_scale = slot->bid_cap / tariff->energy_bid_cap;
        for (int r = 0; r < resources; r++)
            offer_price_priorities(horizon->arena, tariff, horizon_resource(horizon, r), slot,
                                   &slot->offers[r]);
    }
}

static double rerated_steps_cost(const Horizon *horizon, const Slot *slot, int r)
{
    return offer_cost(&slot->offers[r], horizon_resource(horizon, r)->pmin,
                      slot->unit_overrides[r].rerated_mw);
}

/* With no default energy bid, the unit's own bid prices the re-rated MW. */
double offers_min_load_cost(const Horizon *horizon, const Slot *slot, int r)
{
    const Resource *resource = horizon_resource(horizon, r);
    if (isnan(resource->deb))
        return resource->min_load_cost + rerated_steps_cost(horizon, slot, r);
    return costs_rerated_min_load(resource->min_load_cost, resource->pmin, slot->unit_overrides[r].rerated_mw,
                                  resource->deb);
}

double offers_cost_at_pmin(const Horizon *horizon, const Slot *slot, int r)
{
    return offers_min_load_cost(horizon, slot, r) - rerated_steps_cost(horizon, slot, r);
}

double offers_firm_export_mw(const Resource *resource, BidHour hour)
{
    const Bid *bid = bids_find(&resource->bids, PRODUCT_ENERGY, hour);
    for (int s = 0; bid && s < bid->steps.count; s++)
        if (bid->steps.items[s].priority && bid->steps.items[s].priority != PRIORITY_SELF)
            return s ? bid->steps.items[s - 1].mw : resource->pmin;
    return 0;
}

static void cut_exports(const Horizon *horizon, const Slot *slot)
{
    for (int r = 0; r < horizon->grid->resources.count; r++)
        if (slot->unit_overrides[r].export_cut && horizon_resource(horizon, r)->type == RESOURCE_EXPORT) {
            Offer *offer = &slot->offers[r];
            offer->low_mw =
                fmin(fmax(offer->low_mw, offers_firm_export_mw(horizon_resource(horizon, r), slot->hour)),
                     offer->ceiling_mw);
            offer->high_mw = fmax(offer->high_mw, offer->low_mw);
        }
}

/* 34.21.2.3: an instruction is a bound on output, not a price, so a unit that it holds cannot be marginal. */
void offers_instruct(const Horizon *horizon)
{
    SLOTS (slot, horizon) {
        interties_bound(horizon, slot);
        subsystems_follow_load(horizon, slot);
        cut_exports(horizon, slot);
    }
    SLOTS (slot, horizon)
        EACH (const Override, override, horizon->input->overrides) {
            if (override->kind != OVERRIDE_EXCEPTIONAL && override->kind != OVERRIDE_RMR &&
                override->kind != OVERRIDE_HELD)
                continue;
            const UnitOverrides *overridden = &slot->unit_overrides[override->resource];
            Offer *offer = &slot->offers[override->resource];
            offer->low_mw =
                fmin(clamp(offer->low_mw, overridden->min_mw, overridden->max_mw), offer->ceiling_mw);
            offer->high_mw =
                fmin(clamp(offer->high_mw, overridden->min_mw, overridden->max_mw), offer->ceiling_mw);
        }
}

/* A bid for demand, read from its last MW back, is an offer to take less. */
static Offer reduction_of(const Horizon *horizon, const Slot *slot, BidSteps bid)
{
    const Tariff *tariff = &horizon->grid->tariff;
    BidStep *steps = NEW(horizon->arena, BidStep, bid.count);
    double top_mw = bid.items[bid.count - 1].mw;
    for (int s = 0; s < bid.count; s++) {
        const BidStep *step = &bid.items[bid.count - 1 - s];
        double price = step->priority ? slot->penalty_scale *
                                            priority_price(tariff, BID_MARKET_DAM, step->priority, SIDE_LOAD)
                                      : clamp(step->price, tariff->energy_bid_floor,
                                              fmax(slot->bid_cap, tariff->hard_energy_bid_cap));
        steps[s] = (BidStep){top_mw - (step > bid.items ? step[-1].mw : 0),
                             s ? fmax(price, steps[s - 1].price) : price, step->priority};
    }
    return (Offer){0, top_mw, top_mw, INFINITY, steps, bid.count};
}

static bool demand_is_removed(const Horizon *horizon, const Slot *slot, int area)
{
    EACH (const Override, override, horizon->input->overrides)
        if (override->kind == OVERRIDE_NO_DEMAND && override->area == area &&
            windows_overlap(override->window, slot->window))
            return true;
    return false;
}

void offers_gather_demand(const Horizon *horizon)
{
    const Case *grid = horizon->grid;
    SLOTS (slot, horizon) {
        slot->reductions = NEW(horizon->arena, Offer, grid->areas.count);
        slot->demand.adjustment_mw = 0;
        for (int a = 0; a < grid->areas.count; a++) {
            const Bid *bid = bids_find(&grid->areas.items[a].demand, PRODUCT_ENERGY, slot->hour);
            BidStep usual = {grid->tariff.day_ahead_demand_share * slot->demand.forecast_mw[a], INFINITY,
                             PRIORITY_SELF};
            BidSteps steps = rights_lead_demand(horizon, slot, a, bid ? bid->steps : (BidSteps){&usual, 1});
            slot->demand.by_area[a] =
                demand_is_removed(horizon, slot, a) || !steps.count ? 0 : steps.items[steps.count - 1].mw;
            if (slot->demand.by_area[a] > 0)
                slot->reductions[a] = reduction_of(horizon, slot, steps);
        }
        virtuals_gather(horizon, slot);
        demand_spread(&slot->demand, grid);
    }
}
