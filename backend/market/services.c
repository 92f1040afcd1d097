/* Builds each resource's offers of ancillary services and flexible ramp from its bids and its limits. */
#include "backend/market/services.h"

#include "backend/market/deal_effects.h"
#include "backend/market/forbidden.h"
#include "backend/market/requirements.h"
#include "backend/market/status.h"
#include "backend/market/storage.h"

/* No offer is generated for less than this. */
#define LEAST_MW 0.5

/* At equal bids a service meets its own requirement before a better one stands in. This does not show in a
 * price. */
#define TIE_BREAK 1e-5

typedef struct {
    const Horizon *horizon;
    const Slot *slot;
    bool all_offer; /* the case bids no service, so a dispatchable unit that submits none offers all at $0 */
    double qualified[SERVICE_COUNT]; /* the share of self-provision that is needed */
    bool wanted[SERVICE_COUNT];
} Bidding;

static bool is_dispatchable(const Resource *resource, const Offer *offer)
{
    static const bool follows[RESOURCE_TYPE_COUNT] = {
        [RESOURCE_THERMAL] = true,         [RESOURCE_HYDRO] = true,   [RESOURCE_STORAGE] = true,
        [RESOURCE_PUMPED_STORAGE] = true,  [RESOURCE_BIOMASS] = true, [RESOURCE_GEOTHERMAL] = true,
        [RESOURCE_DEMAND_RESPONSE] = true, [RESOURCE_OTHER] = true};
    return follows[resource->type] && offer->high_mw - offer->low_mw >= LEAST_MW &&
           !(offer->steps[0].priority && offer->steps[offer->step_count - 1].priority);
}

static bool is_submitting(const Resource *resource)
{
    return resource->bids.count && bid_was_submitted(&resource->bids.items[resource->bids.count - 1]);
}

/* Returns a resource's bid for a service, or NULL. An hourly block cannot regulate (8.3.2). */
static const Bid *bid_of(const Bidding *bidding, int r, Service service)
{
    const Resource *resource = horizon_resource(bidding->horizon, r);
    bool barred = (bidding->all_offer && !is_submitting(resource)) ||
                  (resource->hourly_block && (service == SERVICE_REG_UP || service == SERVICE_REG_DOWN));
    return barred ? NULL
                  : unit_overrides_bid(&bidding->slot->unit_overrides[r], resource, service_product(service),
                                       bidding->slot->hour);
}

/* 8.6.2: self-provision beyond the system's requirement is accepted pro rata. */
static double qualified_share(const Bidding *bidding, Service service)
{
    double offered_mw = 0, required_mw = 0;
    for (int r = 0; r < bidding->horizon->grid->resources.count; r++)
        offered_mw += bid_self_scheduled_mw(bid_of(bidding, r, service), 0);
    for (int i = 1; i < bidding->horizon->grid->regions.count; i++)
        required_mw += *requirement_of(bidding->slot, i, service);
    required_mw = fmax(required_mw, *requirement_of(bidding->slot, SYSTEM_REGION, service));
    return offered_mw > required_mw ? required_mw / offered_mw : 1;
}

static void add_step(Arena *arena, BidSteps *steps, BidStep step, double most_mw)
{
    step.mw = fmin(step.mw, most_mw);
    if (step.mw <= (steps->count ? steps->items[steps->count - 1].mw : 0))
        return;
    if (!steps->items)
        *steps = (BidSteps){NEW(arena, BidStep, 2), 0, 2};
    PUSH(arena, *steps, step);
}

/* A resource's day-ahead award or self-provision comes first in its steps, and is given up only at a penalty.
 */
static BidSteps steps_of(const Bidding *bidding, int r, Service service, double most_mw, double kept_mw)
{
    const Horizon *horizon = bidding->horizon;
    const Resource *resource = horizon_resource(horizon, r);
    const Tariff *tariff = &horizon->grid->tariff;
    const Bid *bid = service == SERVICE_FLEX_RAMP ? NULL : bid_of(bidding, r, service);
    double tie = service < SERVICE_NON_SPIN ? TIE_BREAK * (SERVICE_NON_SPIN - service) : 0;
    BidSteps steps = {0};
    kept_mw = fmax(kept_mw, bid_self_scheduled_mw(bid, 0) * bidding->qualified[service]);
    add_step(horizon->arena, &steps,
             (BidStep){kept_mw, -tariff->award_penalty * bidding->slot->penalty_scale, PRIORITY_SELF},
             most_mw);
    for (int s = 0; bid && s < bid->steps.count; s++)
        if (!bid->steps.items[s].priority)
            add_step(horizon->arena, &steps,
                     (BidStep){bid->steps.items[s].mw,
                               fmin(bid->steps.items[s].price, tariff->capacity_bid_cap) + tie},
                     most_mw);
    if (!bid && (bidding->all_offer || service == SERVICE_FLEX_RAMP) &&
        is_dispatchable(resource, &bidding->slot->offers[r]) &&
        !unit_overrides_bar(&bidding->slot->unit_overrides[r], resource, service_product(service)))
        add_step(horizon->arena, &steps, (BidStep){INFINITY, tie}, most_mw);
    return steps;
}

static void add_price(BidSteps steps, double cost)
{
    EACH (BidStep, step, steps)
        step->price += step->priority ? 0 : cost / steps.items[steps.count - 1].mw;
}

/* 8.4.1.2: a store under regulation energy management offers only regulation, up to the MW that it could give
 * or take for a quarter of an hour. */
static ServiceOffer managed_offer_of(const Bidding *bidding, int r)
{
    enum { QUARTERS = 4 };
    const Resource *resource = horizon_resource(bidding->horizon, r);
    const Slot *slot = bidding->slot;
    double most_mw = fmin(QUARTERS * resource->storage_mwh,
                          resource_mean_ramp(resource) * bidding->horizon->grid->tariff.reserve_minutes);
    ServiceOffer offer = {r, .top_mw = fmin(most_mw, slot->offers[r].ceiling_mw),
                          .bottom_mw = fmax(-most_mw, resource->pmin), .reach_mw = INFINITY};
    Award kept = slot->day_ahead ? awards_find(slot->day_ahead->awards, r) : (Award){r};
    if (bidding->wanted[SERVICE_REG_UP])
        offer.steps[SERVICE_REG_UP] =
            steps_of(bidding, r, SERVICE_REG_UP, offer.top_mw, kept.mw[SERVICE_REG_UP]);
    if (bidding->wanted[SERVICE_REG_DOWN])
        offer.steps[SERVICE_REG_DOWN] =
            steps_of(bidding, r, SERVICE_REG_DOWN, -offer.bottom_mw, kept.mw[SERVICE_REG_DOWN]);
    mileage_add_cost(slot, &offer);
    return offer;
}

/* A unit that is off gives only non-spin: its minimum once it has started, and what it can then ramp. */
static ServiceOffer offer_of(const Bidding *bidding, int r, double start_cost)
{
    const Horizon *horizon = bidding->horizon;
    const Slot *slot = bidding->slot;
    const Resource *resource = horizon_resource(horizon, r);
    const Offer *energy = &slot->offers[r];
    double minutes = horizon->grid->tariff.reserve_minutes, ramp = resource_mean_ramp(resource);
    bool on = slot->on[r],
         quick = !on && resource->start_minutes <= minutes && status_is_quick(horizon, slot, r);
    /* Only a day-ahead award needs no energy bid behind it (31.3.1.2). */
    double top_mw = bidding->all_offer || (horizon->market == BID_MARKET_RTM && !resource->hourly_block)
                        ? energy->high_mw
                        : fmin(energy->ceiling_mw, slot->unit_overrides[r].max_mw);
    ServiceOffer offer = {r, .top_mw = top_mw, .bottom_mw = on ? energy->low_mw : 0,
                          .reach_mw = ramp * minutes};
    if (quick)
        offer.reach_mw =
            resource->pmin + (isinf(ramp) ? INFINITY : ramp * (minutes - resource->start_minutes));
    double keeps_minutes = horizon->grid->tariff.storage_reserve_minutes;
    if (isfinite(resource->daily_mwh) && keeps_minutes > 0)
        offer.reach_mw = fmin(offer.reach_mw, storage_daily_left_mwh(horizon, slot, r) * 60 / keeps_minutes);
    Award kept = slot->day_ahead ? awards_find(slot->day_ahead->awards, r) : (Award){r};
    DEALS (deal, slot->deals, DEAL_CALL)
        if (deal->rmr_call.resource == r && horizon->market == BID_MARKET_RTM)
            kept.mw[deal->rmr_call.service] = fmax(kept.mw[deal->rmr_call.service], deal->rmr_call.mw);
    for (Service service = 0; service < SERVICE_COUNT; service++) {
        bool offline = quick && service == SERVICE_NON_SPIN;
        double most_mw = fmin(top_mw - (offline ? 0 : energy->low_mw),
                              offline ? offer.reach_mw
                                      : ramp * (service == SERVICE_FLEX_RAMP ? horizon->minutes : minutes));
        if (service == SERVICE_REG_UP || service == SERVICE_REG_DOWN)
            most_mw = fmin(most_mw, fmin(top_mw, resource->regulating_max_mw) -
                                        fmax(energy->low_mw, resource->regulating_min_mw));
        if (bidding->wanted[service] && (on || offline || start_cost > 0))
            offer.steps[service] = steps_of(bidding, r, service, most_mw, kept.mw[service]);
        add_price(offer.steps[service], on || offline ? 0 : start_cost);
    }
    mileage_add_cost(slot, &offer);
    return offer;
}

static bool is_empty(const ServiceOffer *offer)
{
    for (Service service = 0; service < SERVICE_COUNT; service++)
        if (offer->steps[service].count)
            return false;
    return true;
}

/* 27.10: in RTD only the resources that FMM chose hold flexible ramp. */
static void add_flexible_ramp(const Horizon *horizon, const Slot *slot, DispatchInput *input)
{
    EACH (const Award, award, slot->plan->awards) {
        ServiceOffer offer = {award->resource, .top_mw = slot->offers[award->resource].high_mw,
                              .reach_mw = INFINITY};
        add_step(horizon->arena, &offer.steps[SERVICE_FLEX_RAMP], (BidStep){award->mw[SERVICE_FLEX_RAMP]},
                 INFINITY);
        if (slot->on[award->resource] && !is_empty(&offer))
            PUSH(horizon->arena, input->service_offers, offer);
    }
}

void services_add(const Horizon *horizon, const Slot *slot, const double *start_cost, DispatchInput *input)
{
    if (!input->requirements.count)
        return;
    if (horizon_is_rtd(horizon)) {
        add_flexible_ramp(horizon, slot, input);
        return;
    }
    Bidding bidding = {horizon, slot, !requirement_is_bid(horizon->grid, SERVICE_COUNT)};
    for (Service service = 0; service < SERVICE_COUNT; service++) {
        EACH (const Requirement, requirement, input->requirements)
            bidding.wanted[service] |=
                requirement->least_mw > 0 && service_meets(service, requirement->service);
        bidding.qualified[service] = service < SERVICE_FLEX_RAMP ? qualified_share(&bidding, service) : 0;
    }
    for (int r = 0; r < horizon->grid->resources.count; r++) {
        const Offer *energy = &input->offers[r];
        /* 34.17.1: a unit holds nothing while it crosses a forbidden region. */
        bool crossing = energy->low_mw == energy->high_mw &&
                        forbidden_region(horizon_resource(horizon, r), energy->low_mw);
        if (crossing || network_strands(horizon->input->network, r) ||
            energy->ceiling_mw - energy->low_mw < (bidding.all_offer ? LEAST_MW : 1e-3))
            continue;
        ServiceOffer offer = deals_elect(slot->deals, r, ELECT_REGULATION_ONLY)
                                 ? managed_offer_of(&bidding, r)
                                 : offer_of(&bidding, r, start_cost ? start_cost[r] : 0);
        if (!is_empty(&offer))
            PUSH(horizon->arena, input->service_offers, offer);
    }
}

void services_designate(const Horizon *horizon, const Slot *slot, Award *award)
{
    Award day_ahead = horizon->market == BID_MARKET_DAM ? *award
                      : slot->day_ahead ? awards_find(slot->day_ahead->awards, award->resource)
                                        : (Award){0};
    double free_mw = horizon_resource(horizon, award->resource)->contingency_only ||
                             deals_elect(slot->deals, award->resource, ELECT_CONTINGENCY_ONLY)
                         ? 0
                         : award_operating_mw(&day_ahead);
    award->contingency_only_mw = published(fmax(0, award_operating_mw(award) - free_mw));
}
