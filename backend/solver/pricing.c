/* The pricing run. The scheduling run gives the MW, but its penalties only rank what is given up and must not
 * become prices. So in the pricing run, whatever was given up costs the bid cap or the floor (27.4.3). A
 * relaxed flow limit keeps its penalty. */
#include <stdlib.h>

#include "backend/grid/ptdf.h"
#include "backend/solver/model.h"

/* Returns the MW curtailed from a self-scheduled step. Supply has a penalty below zero, and demand one
 * above. */
static double cut_of_step(const Position *position, int step)
{
    double bottom = position_edge(position, step), top = position_edge(position, step + 1);
    double mw = clamp(position->mw, bottom, top);
    return !position->steps[step].priority ? 0 : position->steps[step].price < 0 ? top - mw : mw - bottom;
}

/* Returns the MW curtailed from a position's self-schedules. If there are any, its steps are repriced for the
 * pricing run to lie between `floor` and the shortage price. */
static double price_cuts(const Model *model, Period *period, Position *position, double floor,
                         DispatchResult *result)
{
    double cut_mw = 0;
    if (position->first == position->last ||
        !(position->steps[position->first].priority || position->steps[position->last - 1].priority))
        return 0;
    for (int s = position->first; s < position->last; s++) {
        cut_mw += cut_of_step(position, s);
        result->penalty_cost += cut_of_step(position, s) * fabs(position->steps[s].price);
    }
    if (cut_mw <= MW_TOLERANCE)
        return 0;
    BidStep *steps = arena_copy(model->arena, position->steps, (size_t)position->last, sizeof *steps);
    for (int s = position->first; s < position->last; s++) {
        steps[s].price = clamp(steps[s].price, floor, period->input->penalties.shortage_price);
        period->solved = period->solved && steps[s].price == position->steps[s].price;
    }
    position->steps = steps;
    return cut_mw;
}

static double cost_of(const Position *position)
{
    return offer_cost(&(Offer){.steps = position->steps, .step_count = position->last}, 0, position->mw);
}

static void read_balance(const Model *model, Period *period, DispatchResult *result)
{
    const Penalties *penalties = &period->input->penalties;
    for (int i = 0; i < model->network->island_count; i++) {
        const SoftRow *balance = &period->balance[i];
        result->shortage_mw += balance->up_mw;
        result->surplus_mw += balance->down_mw;
        if (model->network->supplied[i] && balance->up_mw > MW_TOLERANCE) {
            period->shortage_cost = penalties->shortage_price;
            period->solved = false;
        }
        if (model->network->supplied[i] && balance->down_mw > MW_TOLERANCE) {
            period->surplus_cost = -penalties->surplus_price;
            period->solved = false;
        }
    }
    result->penalty_cost = penalties->balance * (result->shortage_mw + result->surplus_mw);
    EACH (const FlowRow, limit, period->limits)
        result->penalty_cost += penalties->flow_limit * (limit->row.up_mw + limit->row.down_mw);
    result->other_cost = result->penalty_cost;
    EACH (Position *, extra, period->extras)
        result->other_cost += cost_of(*extra);
}

/* A requirement that is short is priced on its scarcity curve (27.1.2.1). */
static void read_requirements(const Period *period, Arena *arena, DispatchResult *result)
{
    result->requirements = NEW(arena, RequirementResult, period->input->requirements.count);
    for (int i = 0; i < period->input->requirements.count; i++) {
        const Position *shortfall = period->shortfalls[i];
        int step = shortfall->first;
        while (step + 1 < shortfall->last && shortfall->steps[step].mw < shortfall->mw)
            step++;
        if (shortfall->mw > MW_TOLERANCE)
            result->requirements[i] = (RequirementResult){shortfall->steps[step].price, shortfall->mw};
        result->penalty_cost += cost_of(shortfall);
    }
}

static Constraint constraint_of(const Model *model, const Period *period, const FlowRow *limit)
{
    double flow_mw = flows_of_row(model, period, limit);
    bool forward = limit->most_mw - flow_mw <= flow_mw - limit->least_mw;
    return (Constraint){limit->monitor->limit, flow_mw, forward ? limit->most_mw : -limit->least_mw};
}

void pricing_begin(const Model *model, Period *period, Arena *arena, DispatchResult *result)
{
    double floor = period->input->penalties.surplus_price;
    *result = (DispatchResult){
        .mw = arena_copy(arena, period->fixed_mw, (size_t)model->grid->resources.count, sizeof(double)),
        .reduced_mw = NEW(arena, double, model->grid->areas.count),
        .loss_error_mw = period == model->periods ? losses_error_mw(model, period) : 0,
        .awards = awards_read(model, period, arena),
    };
    EACH (const FlowRow, limit, period->limits)
        PUSH(arena, result->constraints, constraint_of(model, period, limit));
    read_balance(model, period, result);
    read_requirements(period, arena, result);
    for (int i = 0; i < model->movable.count; i++) {
        result->mw[model->movable.items[i]] = period->positions[i].mw;
        result->cut_mw += price_cuts(model, period, &period->positions[i], floor, result);
    }
    EACH (Position *, each, period->extras) {
        int area = (*each)->node - model->grid->buses.count;
        double cut_mw = price_cuts(model, period, *each, area >= 0 ? floor : 0, result);
        if (area >= 0 && *each == &period->reductions[area]) {
            result->reduced_mw[area] = (*each)->mw;
            result->cut_demand_mw += cut_mw;
        }
    }
    result->node_mw = NEW(arena, double, period->input->node_offers.count);
    for (int i = 0; i < period->input->node_offers.count; i++)
        result->node_mw[i] = period->at_nodes[i].mw;
    period->repriced = !period->solved;
    if (period_is_binding(model, period))
        price_ties_break(model, period);
}

/* Returns the largest island that has supply. A bus that is cut off from all supply takes its price. */
static int main_island(const Network *network)
{
    int largest = 0;
    for (int i = 0; i < network->island_count; i++)
        if (network->supplied[i] &&
            (!network->supplied[largest] || network->island_size[i] > network->island_size[largest]))
            largest = i;
    return largest;
}

static void read_prices(const Model *model, const Period *period, Arena *arena, DispatchResult *result)
{
    const Network *network = model->network;
    double *energy = ptdf_mean(network, model->arena, period->lmp, period->share);
    int largest = main_island(network);
    for (int i = 0; i < network->island_count; i++)
        energy[i] = network->supplied[i] ? energy[i] : period->input->penalties.shortage_price;
    result->lmp = NEW(arena, double, model->grid->buses.count);
    result->loss = NEW(arena, double, model->grid->buses.count);
    result->energy = NEW(arena, double, model->grid->buses.count);
    for (int b = 0; b < model->grid->buses.count; b++) {
        int priced_as = network->priced_as[b],
            island = priced_as < 0 ? largest : network->island_of[priced_as];
        result->energy[b] = energy[island];
        result->lmp[b] = priced_as < 0 ? energy[island] : period->lmp[priced_as];
        result->loss[b] = priced_as < 0 ? 0 : -period->balance[island].dual * period->loss_factor[priced_as];
    }
}

static int by_limit(const void *a, const void *b)
{
    return ((const Constraint *)a)->limit - ((const Constraint *)b)->limit;
}

/* Lists the limits that bind or were relaxed. Each has its flow from the scheduling run, unless only the
 * pricing run had its row. */
static void read_constraints(const Model *model, const Period *period, Arena *arena, DispatchResult *result)
{
    Constraints scheduled = result->constraints;
    result->constraints = (Constraints){0};
    for (int i = 0; i < period->limits.count; i++) {
        const FlowRow *limit = &period->limits.items[i];
        Constraint constraint =
            i < scheduled.count ? scheduled.items[i] : constraint_of(model, period, limit);
        constraint.shadow_price = fabs(limit->row.dual);
        if (constraint.shadow_price > PRICE_TOLERANCE ||
            (i < scheduled.count && constraint_is_relaxed(&constraint)))
            PUSH(arena, result->constraints, constraint);
    }
    if (result->constraints.count)
        qsort(result->constraints.items, (size_t)result->constraints.count, sizeof(Constraint), by_limit);
}

void pricing_finish(const Model *model, const Period *period, Arena *arena, DispatchResult *result)
{
    read_prices(model, period, arena, result);
    read_constraints(model, period, arena, result);
    groups_price(period, arena, result);
    for (int i = 0; i < period->input->requirements.count; i++)
        if (result->requirements[i].short_mw == 0)
            result->requirements[i].shadow_price = period->requirements[i]->dual;
}
