/* An interval's flows and prices over the whole network. These solves are most of a run's time, so the LP's
 * rows are written against one set of base flows, and the true flows are found only once its steps are
 * settled. */
#include "backend/solver/model.h"

/* Demand is raised by this much, so that where it ends exactly at the top of a step the price is that of the
 * next MW. It is too small to show in a published result. */
#define NEXT_MW 1e-5

/* From the units' outputs, and from the relaxed balance if asked. The injections stay in `by_bus`. */
static void find_flows(const Model *model, const Period *period, bool with_relief, double *flow_mw)
{
    Arena scratch = {0};
    const Network *network = model->problem->network;
    double *injection_mw = model->by_bus;
    for (int b = 0; b < model->grid->buses.count; b++) {
        const SoftRow *balance = &period->balance[network->island_of[b]];
        double relief_mw = with_relief ? balance->up_mw - balance->down_mw : 0;
        injection_mw[b] = (relief_mw - NEXT_MW) * period->share[b] - period->demand_mw[b];
    }
    for (int r = 0; r < model->grid->resources.count; r++)
        injection_mw[model_bus(model, r)] += period->positions[r].mw;
    if (model->problem->loss_base_mw)
        losses_withdraw(model, period, &scratch, injection_mw);
    network_flows(network, injection_mw, flow_mw);
    for (int l = 0; l < model->grid->branches.count; l++)
        flow_mw[l] += network->shifter_mw[l];
    arena_free(&scratch);
}

void flows_set_base(const Model *model, Period *period)
{
    const Network *network = model->problem->network;
    find_flows(model, period, false, period->base_flow_mw);
    period->base_needed_mw = NEW(model->arena, double, network->island_count);
    for (int b = 0; b < model->grid->buses.count; b++)
        period->base_needed_mw[network->island_of[b]] -= model->by_bus[b];
    EACH (const int, r, model->movable)
        period->positions[*r].base_mw = period->positions[*r].mw;
}

void flows_update(const Model *model, const Period *period)
{
    find_flows(model, period, true, period->flow_mw);
}

/* LMP = the island's balance dual + the sum over flow rows of dual * shift factor + the loss part. */
void flows_price(const Model *model, const Period *period)
{
    Arena scratch = {0};
    const Network *network = model->problem->network;
    FlowTerms terms = {0};
    EACH (const FlowRow, limit, period->limits)
        EACH (const FlowTerm, term, limit->monitor->terms)
            if (limit->row.dual != 0)
                PUSH(&scratch, terms, (FlowTerm){term->branch, term->weight * limit->row.dual});
    network_sensitivity(network, terms.items, terms.count, period->lmp);
    for (int b = 0; b < model->grid->buses.count; b++)
        period->lmp[b] += period->balance[network->island_of[b]].dual;
    if (model->problem->loss_base_mw)
        losses_price(model, period, &scratch);
    arena_free(&scratch);
}
