/* Sets each interval's ancillary service requirements, and the scarcity prices of missing them. */
#include "backend/market/requirements.h"

#include "backend/solver/select.h"

double requirement_contingency_mw(const Tariff *tariff, double load_mw, double generation_mw,
                                  double largest_mw)
{
    return fmax(largest_mw,
                tariff->reserve_load_share * load_mw + tariff->reserve_generation_share * generation_mw);
}

bool requirement_is_bid(const Case *grid, Service service)
{
    EACH (const Resource, resource, grid->resources)
        EACH (const Bid, bid, resource->bids)
            if (!bid_was_submitted(bid) &&
                (service < SERVICE_COUNT ? bid->product == service_product(service)
                                         : bid->product != PRODUCT_ENERGY && bid->product != PRODUCT_RUC))
                return true;
    return false;
}

/* Returns the MW of one step in a merit order. A unit that can be off offers its minimum with its first step.
 */
static double width_of(const Offer *offer, int step, bool can_be_off)
{
    double bottom_mw = step         ? clamp(offer->steps[step - 1].mw, offer->low_mw, offer->high_mw)
                       : can_be_off ? 0
                                    : offer->low_mw;
    return clamp(offer->steps[step].mw, offer->low_mw, offer->high_mw) - bottom_mw;
}

/* Returns each resource's output in a plain merit order. The estimate is needed because the requirement must
 * be known before the dispatch is. */
static double *estimate_dispatch(const Horizon *horizon, const Slot *slot, Arena *arena)
{
    int resources = horizon->grid->resources.count;
    double *mw = NEW(arena, double, resources), needed_mw = slot->demand.load_mw, marginal_mw = 0;
    LIST(Weighted) steps = {0};
    for (int r = 0; r < resources; r++) {
        const Offer *offer = &slot->offers[r];
        needed_mw -= mw[r] = slot->on[r] ? offer->low_mw : 0;
        for (int s = 0; slot->forcings[r] != FORCED_OFF && s < offer->step_count; s++)
            PUSH(arena, steps, (Weighted){offer->steps[s].price, width_of(offer, s, !slot->on[r])});
    }
    double price = select_threshold(steps.items, steps.count, needed_mw);
    EACH (const Weighted, step, steps) {
        needed_mw -= step->key < price ? step->weight : 0;
        marginal_mw += step->key == price ? step->weight : 0;
    }
    double part = marginal_mw > 0 ? clamp(needed_mw / marginal_mw, 0, 1) : 0;
    for (int r = 0; r < resources; r++) {
        const Offer *offer = &slot->offers[r];
        for (int s = 0;
             slot->forcings[r] != FORCED_OFF && s < offer->step_count && offer->steps[s].price <= price; s++)
            mw[r] += width_of(offer, s, !slot->on[r]) * (offer->steps[s].price < price ? 1 : part);
    }
    return mw;
}

/* Returns the contingency reserve requirement. Imports count neither as generation nor as the largest unit.
 */
static double contingency_mw(const Horizon *horizon, const Slot *slot)
{
    Arena scratch = {0};
    const double *mw = estimate_dispatch(horizon, slot, &scratch);
    double largest_mw = 0, generation_mw = 0;
    for (int r = 0; r < horizon->grid->resources.count; r++)
        if (mw[r] > 0 && !resource_is_intertie(horizon_resource(horizon, r))) {
            largest_mw = fmax(largest_mw, mw[r]);
            generation_mw += mw[r];
        }
    arena_free(&scratch);
    return requirement_contingency_mw(&horizon->grid->tariff, slot->demand.load_mw, generation_mw,
                                      largest_mw);
}

static void set_required(const Horizon *horizon, const Slot *slot, const bool *procured, const bool *is_bid)
{
    const Tariff *tariff = &horizon->grid->tariff;
    double load_mw = fmax(0, slot->demand.load_mw),
           operating_mw = procured[SERVICE_SPIN] ? contingency_mw(horizon, slot) : 0;
    const double usual_mw[SERVICE_COUNT] = {
        [SERVICE_REG_UP] = is_bid[SERVICE_REG_UP] * tariff->regulation_load_share * load_mw,
        [SERVICE_SPIN] = tariff->spin_share * operating_mw,
        [SERVICE_NON_SPIN] = (1 - tariff->spin_share) * operating_mw,
        [SERVICE_REG_DOWN] = is_bid[SERVICE_REG_DOWN] * tariff->regulation_load_share * load_mw,
        [SERVICE_FLEX_RAMP] = tariff->flexible_ramp_load_share * load_mw,
    };
    for (int i = 0; i < horizon->grid->regions.count; i++)
        for (Service service = 0; service < SERVICE_COUNT; service++) {
            const Region *region = &horizon->grid->regions.items[i];
            double mw = !isnan(region->min_mw[service]) ? region->min_mw[service]
                        : i == SYSTEM_REGION            ? usual_mw[service]
                                                        : 0;
            mw = series_mean(profile_for(&region->minimum[service], horizon->market),
                             case_pattern(horizon->grid, slot->window), mw);
            DEALS (deal, slot->deals, DEAL_REQUIREMENT)
                if (deal->requirement.region == i && deal->requirement.service == service)
                    mw = deal->requirement.mw;
            *requirement_of(slot, i, service) = procured[service] ? published(mw) : 0;
        }
}

/* 27.10: RTD holds FMM's flexible ramp in its advisory intervals, and may use it in the binding interval. */
static void keep_flexible_ramp(const Horizon *horizon, Slot *slot)
{
    if (slot == horizon->slots || !slot->plan)
        return;
    slot->required_mw = NEW(horizon->arena, double, horizon->grid->regions.count *SERVICE_COUNT);
    EACH (const Procurement, each, slot->plan->procurements)
        if (each->service == SERVICE_FLEX_RAMP)
            *requirement_of(slot, each->region, each->service) = each->required_mw - each->short_mw;
}

void requirements_gather(const Horizon *horizon)
{
    const Case *grid = horizon->grid;
    bool procured[SERVICE_COUNT], is_bid[SERVICE_COUNT] = {0};
    bool all_offer = !horizon_is_rtd(horizon) && !requirement_is_bid(grid, SERVICE_COUNT);
    for (Service service = 0; service < SERVICE_FLEX_RAMP; service++) {
        procured[service] = grid->uses.reserves;
        is_bid[service] = all_offer || requirement_is_bid(grid, service);
    }
    procured[SERVICE_FLEX_RAMP] = grid->uses.flexible_ramp && horizon->market == BID_MARKET_RTM;
    SLOTS (slot, horizon)
        if (horizon_is_rtd(horizon)) {
            keep_flexible_ramp(horizon, slot);
        } else if (procured[SERVICE_SPIN] || procured[SERVICE_FLEX_RAMP]) {
            slot->required_mw = NEW(horizon->arena, double, grid->regions.count *SERVICE_COUNT);
            set_required(horizon, slot, procured, is_bid);
        }
}

static BidSteps scarcity_curve(const Horizon *horizon, const Slot *slot, const Requirement *requirement)
{
    const Tariff *tariff = &horizon->grid->tariff;
    Service service = requirement->service;
    bool down = service == SERVICE_REG_DOWN;
    double share = requirement->region != SYSTEM_REGION ? tariff->regional_scarcity
                   : service == SERVICE_REG_UP          ? tariff->reg_up_scarcity
                                                        : tariff->spin_scarcity;
    BidStep steps[] = {{down ? tariff->reg_down_first_mw : tariff->non_spin_first_mw,
                        tariff->first_scarcity * slot->bid_cap},
                       {down ? tariff->reg_down_second_mw : tariff->non_spin_second_mw,
                        tariff->second_scarcity * slot->bid_cap},
                       {INFINITY, tariff->third_scarcity * slot->bid_cap}};
    if (requirement->region != SYSTEM_REGION || !(down || service == SERVICE_NON_SPIN))
        steps[0] = (BidStep){INFINITY, service == SERVICE_FLEX_RAMP ? tariff->flexible_ramp_penalty
                                                                    : share * slot->bid_cap};
    BidSteps curve = {0};
    BidStep last = {0};
    for (int s = 0; s < COUNT(steps) && last.mw < requirement->least_mw; s++)
        if (steps[s].mw > last.mw)
            PUSH(horizon->arena, curve,
                 last =
                     (BidStep){fmin(steps[s].mw, requirement->least_mw), fmax(steps[s].price, last.price)});
    return curve;
}

void requirements_add(const Horizon *horizon, const Slot *slot, DispatchInput *input)
{
    for (int i = 0; slot->required_mw && i < horizon->grid->regions.count; i++)
        for (Service service = 0; service < SERVICE_COUNT; service++) {
            Requirement requirement = {i, service, 0, horizon->grid->regions.items[i].max_mw[service]};
            double own_mw = *requirement_of(slot, i, service);
            if (own_mw <= 0 && (isinf(requirement.most_mw) || horizon_is_rtd(horizon)))
                continue;
            for (Service other = 0; own_mw > 0 && other < SERVICE_COUNT; other++)
                requirement.least_mw += service_meets(other, service) ? *requirement_of(slot, i, other) : 0;
            requirement.least_mw = fmin(requirement.least_mw, requirement.most_mw);
            requirement.scarcity = scarcity_curve(horizon, slot, &requirement);
            PUSH(horizon->arena, input->requirements, requirement);
        }
}

static double sum_required(const Outcome *outcome, bool of_system, Service first, Service last)
{
    double mw = 0;
    EACH (const Procurement, each, outcome->procurements)
        if ((each->region == SYSTEM_REGION) == of_system && each->service >= first && each->service <= last)
            mw += each->required_mw;
    return mw;
}

static bool is_of_system(const Outcome *outcome)
{
    return sum_required(outcome, true, SERVICE_SPIN, SERVICE_NON_SPIN) > 0;
}

double requirements_operating_mw(const Outcome *outcome)
{
    return sum_required(outcome, is_of_system(outcome), SERVICE_SPIN, SERVICE_NON_SPIN);
}

double requirements_own_regulation_mw(const Outcome *outcome)
{
    return sum_required(outcome, is_of_system(outcome), SERVICE_REG_UP, SERVICE_REG_UP);
}
