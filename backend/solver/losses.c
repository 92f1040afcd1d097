/* Losses are the sum of r * flow^2, made linear around the flows of a base dispatch, and drawn where the load
 * is. A bus's loss factor is what one more MW there, taken up by the load, adds to them. Its LMP is lower by
 * the price of energy times that factor.
 *
 * A straight line falls short of the true losses away from the base, so it is then raised until it meets them
 * at the dispatch that was found.
 *
 * A line of r = 0.002 that carries 500 MW to all the load loses 5 MW, and 2% of the next MW. With energy at
 * $50, the price where that MW is sent from is $49. */
#include "backend/solver/model.h"

#define TOLERATED_SHARE_OF_LOAD 2e-4

static void find_base_flows(const Model *model, const Period *period, double *flow_mw)
{
    const Network *network = model->problem->network;
    double *injection_mw = model->by_bus, *excess_mw = NEW(model->arena, double, network->island_count);
    for (int b = 0; b < model->grid->buses.count; b++)
        injection_mw[b] = -period->demand_mw[b];
    for (int r = 0; r < model->grid->resources.count; r++)
        injection_mw[model_bus(model, r)] += model->problem->loss_base_mw[r];
    for (int b = 0; b < model->grid->buses.count; b++)
        excess_mw[network->island_of[b]] += injection_mw[b];
    for (int b = 0; b < model->grid->buses.count; b++)
        injection_mw[b] -= excess_mw[network->island_of[b]] * period->share[b];
    network_flows(network, injection_mw, flow_mw);
}

/* Against the interval's load in place of each island's reference bus. */
static void refer_to_load(const Model *model, const Period *period, const double *factors)
{
    const Network *network = model->problem->network;
    double *mean = NEW(model->arena, double, network->island_count);
    for (int b = 0; b < model->grid->buses.count; b++)
        mean[network->island_of[b]] += period->share[b] * factors[b];
    for (int b = 0; b < model->grid->buses.count; b++)
        period->loss_factor[b] = factors[b] - mean[network->island_of[b]];
}

void losses_linearise(const Model *model)
{
    const Network *network = model->problem->network;
    double *flow_mw = NEW(model->arena, double, model->grid->branches.count);
    FlowTerms slopes = {0};
    find_base_flows(model, model->periods, flow_mw);
    for (int l = 0; l < model->grid->branches.count; l++) {
        const Branch *branch = &model->grid->branches.items[l];
        double base_mw = flow_mw[l] + network->shifter_mw[l], slope = 2 * branch->r * base_mw / BASE_MVA;
        model->periods[0].loss_offset_mw[network->island_of[branch->from]] +=
            slope * (network->shifter_mw[l] - base_mw / 2);
        PUSH(model->arena, slopes, (FlowTerm){l, slope});
    }
    network_sensitivity(network, slopes.items, slopes.count, model->by_bus);
    for (int t = 0; t < model->problem->interval_count; t++)
        refer_to_load(model, &model->periods[t], model->by_bus);
}

void losses_withdraw(const Model *model, const Period *period, Arena *scratch, double *injection_mw)
{
    const Network *network = model->problem->network;
    double *loss_mw =
        arena_copy(scratch, period->loss_offset_mw, (size_t)network->island_count, sizeof(double));
    for (int b = 0; b < model->grid->buses.count; b++)
        loss_mw[network->island_of[b]] += period->loss_factor[b] * injection_mw[b];
    for (int b = 0; b < model->grid->buses.count; b++)
        injection_mw[b] -= loss_mw[network->island_of[b]] * period->share[b];
}

bool losses_correct(const Model *model, Period *period)
{
    const Network *network = model->problem->network;
    double *error_mw = NEW(model->arena, double, network->island_count), load_mw = 0, worst_mw = 0;
    for (int l = 0; l < model->grid->branches.count; l++) {
        const Branch *branch = &model->grid->branches.items[l];
        error_mw[network->island_of[branch->from]] +=
            branch->r * period->flow_mw[l] * period->flow_mw[l] / BASE_MVA;
    }
    for (int r = 0; r < model->grid->resources.count; r++)
        error_mw[network->island_of[model_bus(model, r)]] -= period->positions[r].mw;
    for (int b = 0; b < model->grid->buses.count; b++) {
        error_mw[network->island_of[b]] += period->demand_mw[b];
        load_mw += fabs(period->demand_mw[b]);
    }
    for (int i = 0; i < network->island_count; i++) {
        error_mw[i] -= period->balance[i].up_mw - period->balance[i].down_mw;
        worst_mw = fmax(worst_mw, fabs(error_mw[i]));
    }
    if (worst_mw <= TOLERATED_SHARE_OF_LOAD * load_mw + 40 * MW_TOLERANCE)
        return false;
    for (int i = 0; i < network->island_count; i++) {
        period->loss_offset_mw[i] += error_mw[i];
        period->loss_correction_mw += error_mw[i];
    }
    flows_set_base(model, period);
    return true;
}

void losses_price(const Model *model, const Period *period, Arena *scratch)
{
    const Network *network = model->problem->network;
    double *energy = NEW(scratch, double, network->island_count);
    for (int b = 0; b < model->grid->buses.count; b++)
        energy[network->island_of[b]] += period->share[b] * period->lmp[b];
    for (int b = 0; b < model->grid->buses.count; b++)
        period->lmp[b] -= energy[network->island_of[b]] * period->loss_factor[b];
}
