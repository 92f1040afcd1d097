/* Ex post prices and generation meter multipliers, for real time in the zonal market. RTD enforces every flow
 * limit, but only the limits between zones make prices differ. */
#include "backend/grid/ptdf.h"
#include "backend/runs/clearing.h"
#include "backend/runs/zonal.h"

enum { MOST_RELEASES = 20 };

static double supply_of(const Horizon *horizon, const DispatchResult *result)
{
    double mw = result->shortage_mw - result->surplus_mw;
    for (int r = 0; r < horizon->grid->resources.count; r++)
        mw += result->mw[r];
    return mw;
}

/* Returns a copy of the horizon in which losses are added to the load, so that they are in no price. */
static Horizon without_losses(const Horizon *horizon)
{
    Horizon copy = *horizon;
    Case *grid = COPY(horizon->arena, horizon->grid, 1);
    grid->uses.losses = false;
    copy.grid = grid;
    copy.slots = COPY(horizon->arena, horizon->slots, horizon->count);
    SLOTS (slot, &copy) {
        double demand_mw = slot->demand.load_mw + slot->demand.adjustment_mw,
               scale =
                   demand_mw > 0 ? supply_of(horizon, &horizon->results[slot - copy.slots]) / demand_mw : 1;
        slot->loss_base_mw = NULL;
        slot->demand.by_bus = COPY(horizon->arena, slot->demand.by_bus, grid->buses.count);
        for (int b = 0; horizon->grid->uses.losses && b < grid->buses.count; b++)
            slot->demand.by_bus[b] *= scale;
        OWN(horizon->arena, slot->ratings);
    }
    return copy;
}

static bool release_inner_limits(const Horizon *horizon)
{
    bool any = false;
    SLOTS (slot, horizon)
        EACH (const Constraint, each, horizon->results[slot - horizon->slots].constraints)
            if (!limit_is_interface(horizon->grid, each->limit)) {
                PUSH(horizon->arena, slot->ratings, (Rating){each->limit, -INFINITY, INFINITY});
                any = true;
            }
    return any;
}

bool zonal_price(const Horizon *horizon, Error *error)
{
    const Case *grid = horizon->grid;
    Horizon pricing = without_losses(horizon);
    release_inner_limits(&pricing);
    for (int round = 0; round == 0 || (round < MOST_RELEASES && release_inner_limits(&pricing)); round++)
        if (!clearing_solve(&pricing, CLEAR_FIXED, error))
            return false;
    for (int t = 0; t < horizon->count; t++) {
        DispatchResult *result = &horizon->results[t];
        Constraints constraints = pricing.results[t].constraints;
        EACH (const Constraint, each, result->constraints)
            if (!limit_is_interface(grid, each->limit))
                PUSH(horizon->arena, constraints, (Constraint){each->limit, each->flow_mw, each->limit_mw});
        result->lmp = zonal_means(grid, horizon->arena, pricing.results[t].lmp);
        result->energy = pricing.results[t].energy;
        result->loss = pricing.results[t].loss;
        result->constraints = constraints;
    }
    return true;
}

/* Returns the marginal loss rate of each bus: what one more MW there adds to losses, when the load takes
 * it. */
static double *marginal_rates(const Horizon *horizon, const Outcome *outcome)
{
    const Case *grid = horizon->grid;
    const Network *network = horizon->input->network;
    Arena *arena = horizon->arena;
    double *share = NEW(arena, double, grid->buses.count), *rates = NEW(arena, double, grid->buses.count),
           *flow_mw = NEW(arena, double, grid->branches.count);
    FlowTerm *slopes = NEW(arena, FlowTerm, grid->branches.count);
    ptdf_load_shares(network, horizon->slots[0].demand.by_bus, share);
    for (int b = 0; b < grid->buses.count; b++)
        rates[b] = -horizon->slots[0].demand.by_bus[b];
    for (int r = 0; r < grid->resources.count; r++)
        rates[grid->resources.items[r].bus] += outcome->mw[r];
    network_flows_to_load(network,
                          &(LoadFlow){rates, share, NEW(arena, double, network->island_count), flow_mw}, 1);
    for (int l = 0; l < grid->branches.count; l++)
        slopes[l] = (FlowTerm){l, 2 * grid->branches.items[l].r * flow_mw[l] / BASE_MVA};
    network_sensitivity(network, slopes, grid->branches.count, rates);
    const double *reference = ptdf_mean(network, arena, rates, share);
    for (int b = 0; b < grid->buses.count; b++)
        rates[b] -= reference[network->island_of[b]];
    return rates;
}

/* The marginal loss rates are scaled so that they collect exactly the losses. If any multiplier is then
 * outside the tariff's range, every resource gets the system's mean instead (zonal 27.2.1.2.3). */
void zonal_set_multipliers(const Horizon *horizon, Arena *arena, Outcome *outcome)
{
    const Case *grid = horizon->grid;
    double loss_mw = outcome_loss_mw(outcome), collected_mw = 0, supply_mw = 0;
    if (loss_mw <= 0)
        return;
    const double *rates = marginal_rates(horizon, outcome);
    bool is_reasonable = true;
    for (int r = 0; r < grid->resources.count; r++) {
        collected_mw += rates[grid->resources.items[r].bus] * fmax(0, outcome->mw[r]);
        supply_mw += fmax(0, outcome->mw[r]);
    }
    outcome->multipliers = NEW(arena, double, grid->resources.count);
    for (int r = 0; r < grid->resources.count; r++) {
        double multiplier =
            collected_mw > 0 ? 1 - rates[grid->resources.items[r].bus] * loss_mw / collected_mw : 0;
        is_reasonable = is_reasonable && multiplier >= grid->tariff.least_meter_multiplier &&
                        multiplier <= grid->tariff.most_meter_multiplier;
        outcome->multipliers[r] = published(multiplier);
    }
    for (int r = 0; !is_reasonable && r < grid->resources.count; r++)
        outcome->multipliers[r] = published(1 - loss_mw / fmax(supply_mw, loss_mw));
}
