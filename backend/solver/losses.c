/* Losses are the sum of r * flow^2, and are drawn where the load is. A bus's loss factor is what one more MW
 * there, taken up by the load, adds to them at the flows of a base dispatch. Its LMP is lower by the price of
 * energy times that factor.
 *
 * A line of r = 0.002 that carries 500 MW to all the load loses 5 MW, and 2% of the next MW. With energy at
 * $50, the price where that MW is sent from is $49. */
#include "backend/grid/ptdf.h"
#include "backend/solver/model.h"

/* Loss factors are kept within this of zero, so that an extreme base dispatch cannot make a MW at some bus
 * count for nothing or for double. */
#define LARGEST_FACTOR 0.9

/* Sets the loss factors against each island's reference bus, and returns the flows of the base dispatch. */
static const double *find_factors(const Model *model, const Period *period, double *factors)
{
    const Case *grid = model->grid;
    Arena scratch = {0};
    double *flow_mw = NEW(model->arena, double, grid->branches.count);
    FlowTerm *slopes = NEW(&scratch, FlowTerm, grid->branches.count);
    for (int b = 0; b < grid->buses.count; b++)
        model->by_bus[b] = -period->input->demand_mw[b];
    for (int r = 0; r < grid->resources.count; r++)
        model->by_bus[grid->resources.items[r].bus] += period->input->loss_base_mw[r];
    double *excess_mw = NEW(&scratch, double, model->network->island_count);
    network_flows_to_load(model->network, &(LoadFlow){model->by_bus, period->share, excess_mw, flow_mw}, 1);
    for (int l = 0; l < grid->branches.count; l++)
        slopes[l] = (FlowTerm){l, 2 * grid->branches.items[l].r * flow_mw[l] / BASE_MVA};
    network_sensitivity(model->network, slopes, grid->branches.count, factors);
    arena_free(&scratch);
    return flow_mw;
}

static const double *refer_to_load(const Model *model, const Period *period, const double *factors)
{
    const double *mean = ptdf_mean(model->network, model->arena, factors, period->share);
    double *referred = NEW(model->arena, double, model->grid->buses.count);
    for (int b = 0; b < model->grid->buses.count; b++)
        referred[b] = clamp(factors[b] - mean[model->network->island_of[b]], -LARGEST_FACTOR, LARGEST_FACTOR);
    return referred;
}

/* Consecutive intervals with the same base dispatch share the loss factors of the first. */
void losses_linearise(const Model *model)
{
    double *factors = NEW(model->arena, double, model->grid->buses.count);
    const double *none = NEW(model->arena, double, model->grid->buses.count);
    for (Period *period = model->periods; period < model->periods + model->problem->interval_count;
         period++) {
        bool same = period > model->periods && period->input->loss_base_mw == period[-1].input->loss_base_mw;
        period->loss_factor = none;
        if (!period->input->loss_base_mw)
            continue;
        period->loss_base_flow_mw =
            same ? period[-1].loss_base_flow_mw : find_factors(model, period, factors);
        period->loss_factor = same && period->share == period[-1].share
                                  ? period[-1].loss_factor
                                  : refer_to_load(model, period, factors);
    }
}

double losses_error_mw(const Model *model, const Period *period)
{
    double error_mw = 0;
    for (int l = 0; period->loss_base_flow_mw && l < model->grid->branches.count; l++) {
        double moved_mw = period->flow_mw[l] - period->loss_base_flow_mw[l];
        error_mw += model->grid->branches.items[l].r * moved_mw * moved_mw / BASE_MVA;
    }
    return error_mw;
}
