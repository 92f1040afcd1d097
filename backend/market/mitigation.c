/* Tests each binding constraint for pivotal suppliers, and lowers the bids of resources that have local
 * market power. */
#include "backend/market/mitigation.h"

#include "backend/grid/ptdf.h"
#include "backend/market/offers.h"
#include "backend/solver/select.h"

enum { PIVOTAL_SUPPLIERS = 3 };

#define NOTICEABLE 1e-3

bool mitigation_is_competitive(const Portfolio *portfolios, int count)
{
    double spare_mw = 0, withheld_mw[PIVOTAL_SUPPLIERS] = {0};
    for (const Portfolio *each = portfolios; each < portfolios + count; each++) {
        double mw = each->net_buyer ? 0 : each->most_mw - each->least_mw;
        spare_mw += each->most_mw - each->dispatched_mw;
        for (int i = 0; i < PIVOTAL_SUPPLIERS; i++) {
            double smaller_mw = fmin(mw, withheld_mw[i]);
            withheld_mw[i] = fmax(mw, withheld_mw[i]);
            mw = smaller_mw;
        }
    }
    for (int i = 0; i < PIVOTAL_SUPPLIERS; i++)
        spare_mw -= withheld_mw[i];
    return spare_mw > -NOTICEABLE;
}

Designation mitigation_designation(const Tariff *tariff, int congested_hours, int competitive_hours)
{
    return congested_hours >= tariff->designation_hours &&
                   competitive_hours < tariff->designation_share * congested_hours
               ? PATH_NON_COMPETITIVE
               : PATH_COMPETITIVE;
}

double mitigation_price(const Tariff *tariff, double competitive_lmp, double deb)
{
    return fmax(deb, competitive_lmp + tariff->competitive_lmp_parameter);
}

double mitigation_reference_price(const Tariff *tariff, BidMarket market, const Resource *resource)
{
    bool stores = resource->type == RESOURCE_STORAGE;
    if (resource_is_intertie(resource) || resource->type == RESOURCE_DEMAND_RESPONSE ||
        resource->type == RESOURCE_RDRR ||
        (stores && (market == BID_MARKET_RTM || resource->pmax < tariff->mitigated_storage_mw)))
        return NAN;
    return resource->rmr_condition && !isnan(resource->contract_price) ? resource->contract_price
                                                                       : resource->deb;
}

static bool bids_above(const Offer *offer, double price)
{
    for (int s = 0; s < offer->step_count; s++)
        if (!offer->steps[s].priority && offer->steps[s].price > price)
            return true;
    return false;
}

bool mitigation_apply(const Horizon *horizon, Slot *slot, Mitigations mitigations)
{
    bool any = false;
    EACH (const Mitigation, each, mitigations) {
        Offer *offer = &slot->offers[each->resource];
        if (!bids_above(offer, each->price))
            continue;
        BidStep *steps = offer_split(horizon->arena, offer, NAN);
        for (int s = 0; s < offer->step_count; s++)
            steps[s].price = steps[s].priority ? steps[s].price : fmin(steps[s].price, each->price);
        int place = 0;
        while (place < slot->mitigations.count && slot->mitigations.items[place].resource != each->resource)
            place++;
        if (place == slot->mitigations.count)
            PUSH(horizon->arena, slot->mitigations, *each);
        slot->mitigations.items[place] = *each;
        any = true;
    }
    return any;
}

typedef struct {
    const Horizon *horizon;
    Arena *arena;
    int *portfolio_of; /* by resource */
    LIST(Portfolio) blank;
    double wanted_mw; /* of counter-flow, beyond what is dispatched */
} Assessment;

/* A coordinator is a net buyer if its areas' load is more than its resources could give. */
static Assessment assessment_new(const Horizon *horizon, Arena *arena)
{
    const Case *grid = horizon->grid;
    Assessment assessment = {horizon, arena, NEW(arena, int, grid->resources.count)};
    double *net_mw = NEW(arena, double, grid->resources.count);
    Names names = {0};
    for (int r = 0; r < grid->resources.count; r++) {
        names_add(&names, arena, grid->resources.items[r].sc);
        assessment.portfolio_of[r] = names_find(&names, grid->resources.items[r].sc);
        net_mw[assessment.portfolio_of[r]] += grid->resources.items[r].pmax;
    }
    EACH (const Area, area, grid->areas)
        if (names_find(&names, area->sc) >= 0)
            net_mw[names_find(&names, area->sc)] -= area->load_mw;
    for (int i = 0; i < names.list.count; i++)
        PUSH(arena, assessment.blank, (Portfolio){.net_buyer = net_mw[i] < 0});
    return assessment;
}

/* Returns the range that a resource could give in interval t. In real time that is what it can reach from the
 * interval before. */
static Portfolio range_of(const Horizon *horizon, int t, int r)
{
    const Slot *slot = &horizon->slots[t];
    const Offer *offer = &slot->offers[r];
    Portfolio range = {offer->high_mw, 0, fmax(0, horizon->results[t].mw[r])};
    if (horizon->market == BID_MARKET_DAM)
        return range;
    const Resource *resource = horizon_resource(horizon, r);
    Award award = awards_find(horizon->results[t].awards, r);
    double before_mw = t ? horizon->results[t - 1].mw[r] : horizon->initial_mw[r];
    double ramp_mw = resource_ramp_mw(resource, horizon->minutes, before_mw == 0);
    range.most_mw =
        fmin(offer->high_mw - award.mw[SERVICE_REG_UP] - award_operating_mw(&award), before_mw + ramp_mw);
    range.most_mw = slot->on[r] || resource->start_minutes <= horizon->grid->tariff.pivotal_start_minutes
                        ? fmax(range.most_mw, range.dispatched_mw)
                        : 0;
    if (slot->forcings[r] == FORCED_ON || (slot->on[r] && before_mw > 0))
        range.least_mw = clamp(fmax(offer->low_mw + award.mw[SERVICE_REG_DOWN], before_mw - ramp_mw), 0,
                               range.dispatched_mw);
    return range;
}

/* Returns what one MW from a resource takes off a flow, given its island's reference. Small effects do not
 * count. */
static double relief_of(const Horizon *horizon, const double *factors, const double *reference, int r)
{
    int bus = horizon_resource(horizon, r)->bus;
    double relief = reference[horizon->input->network->island_of[bus]] - factors[bus];
    return fabs(relief) < fmax(horizon->grid->tariff.shift_factor_threshold, 1e-6) ? 0 : relief;
}

/* The tariff splits prices against a bus on the main grid, where there is no local market power. Returns that
 * bus's shift factor for each island, taken as the median by capacity. */
static double *main_grid_reference(const Assessment *assessment, const double *factors)
{
    const Network *network = assessment->horizon->input->network;
    double *reference = NEW(assessment->arena, double, network->island_count);
    Weighted *entries = NEW(assessment->arena, Weighted, network->grid->resources.count);
    for (int i = 0; i < network->island_count; i++) {
        double total_mw = 0;
        int count = 0;
        EACH (const Resource, resource, network->grid->resources)
            if (network->island_of[resource->bus] == i && resource->pmax > 0) {
                entries[count++] = (Weighted){-factors[resource->bus], resource->pmax};
                total_mw += resource->pmax;
            }
        reference[i] = -select_threshold(entries, count, total_mw / 2);
    }
    return reference;
}

/* Sets `any` if some resource inside the system gives counter-flow. A unit gives none after its own loss. */
static bool passes_test(const Assessment *assessment, int t, int lost_unit, const double *factors,
                        const double *reference, bool *any)
{
    const Horizon *horizon = assessment->horizon;
    Portfolio *portfolios = COPY(assessment->arena, assessment->blank.items, assessment->blank.count);
    for (int r = 0; r < horizon->grid->resources.count; r++) {
        double relief = relief_of(horizon, factors, reference, r);
        if (relief <= 0 || r == lost_unit || resource_is_intertie(horizon_resource(horizon, r)))
            continue;
        Portfolio range = range_of(horizon, t, r), *portfolio = &portfolios[assessment->portfolio_of[r]];
        portfolio->most_mw += relief * fmax(0, range.most_mw);
        portfolio->least_mw += relief * range.least_mw;
        portfolio->dispatched_mw += relief * range.dispatched_mw;
        *any = true;
    }
    portfolios[0].dispatched_mw += *any ? assessment->wanted_mw : 0;
    return mitigation_is_competitive(portfolios, assessment->blank.count);
}

/* Counter-flow is measured against the load reference. If all load lies behind the constraint that shows no
 * counter-flow, so the main grid is the reference instead. Sets the shift factors in the direction of the
 * flow, and the main grid's. */
static bool is_competitive(const Assessment *assessment, int t, const Constraint *constraint,
                           const double **factors, const double **main_grid)
{
    const Network *network = assessment->horizon->input->network;
    double *own = ptdf_of(network, assessment->arena, constraint->limit),
           *share = NEW(assessment->arena, double, network->grid->buses.count);
    bool any = false;
    ptdf_load_shares(network, assessment->horizon->slots[t].demand.by_bus, share);
    for (int b = 0; constraint->flow_mw < 0 && b < network->grid->buses.count; b++)
        own[b] = -own[b];
    *factors = own;
    *main_grid = main_grid_reference(assessment, own);
    int lost_unit = limit_lost_unit(network->grid, constraint->limit);
    return passes_test(assessment, t, lost_unit, own, ptdf_mean(network, assessment->arena, own, share),
                       &any) &&
           (any || passes_test(assessment, t, lost_unit, own, *main_grid, &any));
}

bool mitigation_relief_is_competitive(const Horizon *horizon, const Constraint *constraint)
{
    Arena scratch = {0};
    Assessment assessment = assessment_new(horizon, &scratch);
    const double *factors = NULL, *main_grid = NULL;
    assessment.wanted_mw = fmax(0, fabs(constraint->flow_mw) - constraint->limit_mw);
    bool competitive = is_competitive(&assessment, 0, constraint, &factors, &main_grid);
    arena_free(&scratch);
    return competitive;
}

/* Returns, by resource, the part of its LMP that comes from constraints that fail the test. */
static double *non_competitive_parts(const Assessment *assessment, int t)
{
    const Horizon *horizon = assessment->horizon;
    double *parts = NEW(assessment->arena, double, horizon->grid->resources.count);
    EACH (const Constraint, constraint, horizon->results[t].constraints) {
        const double *factors = NULL, *main_grid = NULL;
        if (is_competitive(assessment, t, constraint, &factors, &main_grid))
            continue;
        for (int r = 0; r < horizon->grid->resources.count; r++)
            parts[r] += constraint->shadow_price * relief_of(horizon, factors, main_grid, r);
    }
    return parts;
}

/* Only a resource that is dispatched, and bids above its reference price, has anything to lose. */
static Mitigations find_mitigations(const Horizon *horizon, int t)
{
    const DispatchResult *result = &horizon->results[t];
    Arena scratch = {0};
    Mitigations found = {0};
    const double *parts = NULL;
    for (int r = 0; result->constraints.count && r < horizon->grid->resources.count; r++) {
        const Resource *resource = horizon_resource(horizon, r);
        double deb = result->mw[r] > NOTICEABLE
                         ? mitigation_reference_price(&horizon->grid->tariff, horizon->market, resource)
                         : NAN;
        if (isnan(deb) || !bids_above(&horizon->slots[t].offers[r], deb))
            continue;
        if (!parts) {
            Assessment assessment = assessment_new(horizon, &scratch);
            parts = non_competitive_parts(&assessment, t);
        }
        if (parts[r] > NOTICEABLE)
            PUSH(horizon->arena, found,
                 (Mitigation){r, published(mitigation_price(&horizon->grid->tariff,
                                                            result->lmp[resource->bus] - parts[r], deb))});
    }
    arena_free(&scratch);
    return found;
}

bool mitigation_run(const Horizon *horizon)
{
    bool any = false;
    for (int t = 0; t < horizon->count; t++) {
        Slot *slot = &horizon->slots[t];
        any |= mitigation_apply(horizon, slot, find_mitigations(horizon, t));
        if (t > 0 && hour_start(slot->window.from) == hour_start(slot[-1].window.from))
            any |= mitigation_apply(horizon, slot, slot[-1].mitigations);
    }
    return any;
}
