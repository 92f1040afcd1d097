/* An interval's true flows, from a DC power flow, and its LMPs. The power flow is much of a run's time, so it
 * is solved only once the LP's steps are settled. The LP's rows leave out small shift factors and the
 * curvature of the losses, so they are then written again around the new flows until the two agree. */
#include "backend/solver/model.h"

/* How far the LP may be from the true losses, as a share of the load, and from a true flow, in MW. */
#define BINDING_LOSS_SHARE 2e-6
#define ADVISORY_LOSS_SHARE 2e-4
#define BINDING_FLOW_MW 0.02

static void inject_all(const Model *model, Period *period)
{
    const Case *grid = model->grid;
    double *injection_mw = period->injection_mw = NEW(model->arena, double, grid->buses.count);
    for (int b = 0; b < grid->buses.count; b++)
        injection_mw[b] = -period->input->demand_mw[b];
    for (int r = 0; r < grid->resources.count; r++)
        if (period->fixed_mw[r] != 0)
            injection_mw[grid->resources.items[r].bus] += period->fixed_mw[r];
    for (Position *position = period->positions; position < period->positions + model->movable.count;
         position++)
        injection_mw[position->node] += position->base_mw = position->mw;
}

static void inject_changes(const Model *model, const Period *period)
{
    const Case *grid = model->grid;
    EACH (Position *, each, period->active) {
        period->injection_mw[(*each)->node] += (*each)->mw - (*each)->base_mw;
        (*each)->base_mw = (*each)->mw;
    }
    for (int b = 0; period->reductions && b < grid->buses.count; b++) {
        const Position *reduction = &period->reductions[grid->buses.items[b].area];
        period->injection_mw[b] += reduction->mw == reduction->base_mw
                                       ? 0
                                       : model_area_weight(model, b) * (reduction->mw - reduction->base_mw);
    }
    for (int a = 0; period->reductions && a < grid->areas.count; a++)
        period->reductions[a].base_mw = period->reductions[a].mw;
}

static void inject_node_offers(const Model *model, const Period *period)
{
    const Case *grid = model->grid;
    for (int i = 0; i < period->input->node_offers.count; i++) {
        Position *position = &period->at_nodes[i];
        double moved_mw = position->mw - position->base_mw;
        if (position->node < grid->buses.count)
            period->injection_mw[position->node] += moved_mw;
        for (int b = 0; moved_mw != 0 && position->node >= grid->buses.count && b < grid->buses.count; b++)
            period->injection_mw[b] += grid->buses.items[b].area == position->node - grid->buses.count
                                           ? model_area_weight(model, b) * moved_mw
                                           : 0;
        position->base_mw = position->mw;
    }
}

/* Updates the bus injections for a power flow. The load is the distributed slack: it takes up losses, and any
 * shortage or surplus. */
static LoadFlow inject(const Model *model, Period *period)
{
    if (!period->injection_mw)
        inject_all(model, period);
    inject_changes(model, period);
    inject_node_offers(model, period);
    return (LoadFlow){period->injection_mw, period->share, period->needed_mw, period->flow_mw};
}

static void take_as_base(const Network *network, Period *period)
{
    for (int i = 0; i < network->island_count; i++) {
        period->needed_mw[i] = NEXT_MW - period->needed_mw[i];
        period->base_relief_mw[i] = period->balance[i].up_mw - period->balance[i].down_mw;
    }
    if (period->loss_base_flow_mw)
        network_add_losses(network, period->flow_mw, period->needed_mw);
    period->checked = false;
}

void flows_set_bases(const Model *model, Period *periods, int count)
{
    int listed = 0;
    for (Period *period = periods; period < periods + count; period++)
        if (period->wants_base)
            model->load_flows[listed++] = inject(model, period);
    network_flows_to_load(model->network, model->load_flows, listed);
    for (Period *period = periods; period < periods + count; period++)
        if (period->wants_base)
            take_as_base(model->network, period);
}

bool flows_are_stale(const Model *model, const Period *period)
{
    double moved_mw = 0;
    EACH (Position *, each, period->active)
        moved_mw += fabs((*each)->mw - (*each)->base_mw);
    for (int a = 0; period->reductions && a < model->grid->areas.count; a++)
        moved_mw += fabs(period->reductions[a].mw - period->reductions[a].base_mw);
    for (int i = 0; i < period->input->node_offers.count; i++)
        moved_mw += fabs(period->at_nodes[i].mw - period->at_nodes[i].base_mw);
    return moved_mw >
           (period_is_binding(model, period) || !period->checked ? MW_TOLERANCE / 10 : ADVISORY_FLOW_MW);
}

double flows_base_output(const Model *model, const Period *period, int resource)
{
    return model->place_of[resource] >= 0 ? model_position(model, period, resource)->base_mw
                                          : period->fixed_mw[resource];
}

double flows_base_of_row(const Model *model, const Period *period, const FlowRow *limit)
{
    int unit = limit->monitor->lost_unit;
    double flow_mw = flow_of(limit->monitor->terms, period->flow_mw);
    if (unit >= 0)
        flow_mw -= flows_base_output(model, period, unit) *
                   flow_row_factor(model, limit, model->grid->resources.items[unit].bus);
    return flow_mw;
}

static bool has_drifted(const Model *model, const Period *period, const FlowRow *limit)
{
    double flow_mw = flows_base_of_row(model, period, limit),
           allowed_mw = period_is_binding(model, period) ? BINDING_FLOW_MW : ADVISORY_FLOW_MW;
    bool matters = limit->row.dual != 0 || flow_mw > limit->most_mw || flow_mw < limit->least_mw;
    return matters && fabs(flow_mw - limit->row.activity) > allowed_mw;
}

bool flows_have_drifted(const Model *model, const Period *period)
{
    double allowed_mw =
        (period_is_binding(model, period) ? BINDING_LOSS_SHARE : ADVISORY_LOSS_SHARE) * period->load_mw +
        4 * NEXT_MW;
    for (int i = 0; period->loss_base_flow_mw && i < model->network->island_count; i++)
        if (fabs(period->needed_mw[i] - period->balance[i].up_mw + period->balance[i].down_mw) > allowed_mw)
            return true;
    EACH (const FlowRow, limit, period->limits)
        if (has_drifted(model, period, limit))
            return true;
    return false;
}

double flows_of_row(const Model *model, const Period *period, const FlowRow *limit)
{
    return !flows_are_stale(model, period) && has_drifted(model, period, limit)
               ? flows_base_of_row(model, period, limit)
               : limit->row.activity;
}

/* A unit is no help after its own loss, so it is dispatched as if its LMP had no part from such a limit. */
static void offset_lost_units(const Model *model, const Period *period)
{
    EACH (const FlowRow, limit, period->limits) {
        Position *lost = monitor_lost_position(model, period, limit->monitor);
        if (lost)
            lost->lmp_offset = 0;
    }
    EACH (const FlowRow, limit, period->limits) {
        Position *lost = monitor_lost_position(model, period, limit->monitor);
        for (const BusMonitor *each = lost ? model->monitors->at_bus[lost->node] : NULL; each;
             each = each->next)
            if (each->monitor == limit->monitor)
                lost->lmp_offset -= limit->row.dual * flow_row_factor(model, limit, lost->node);
    }
}

/* LMP = the island's balance dual * (1 - loss factor) + the sum over flow rows of dual * shift factor. */
void flows_price(const Model *model, const Period *period)
{
    const int *island_of = model->network->island_of;
    double *restrict lmp = period->lmp;
    for (int b = 0, buses = model->grid->buses.count; b < buses; b++)
        lmp[b] = period->balance[island_of[b]].dual * (1 - period->loss_factor[b]);
    EACH (const FlowRow, limit, period->limits)
        for (int i = 0; limit->row.dual != 0 && i < limit->monitor->counted.count; i++) {
            int bus = limit->monitor->counted.items[i];
            lmp[bus] += limit->row.dual * (limit->monitor->ptdf[bus] - limit->reference[island_of[bus]]);
        }
    offset_lost_units(model, period);
}
