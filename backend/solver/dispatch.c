/* The rounds of a dispatch: a scheduling run for the MW, then a pricing run where balance was relaxed or
 * prices are tied. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "backend/solver/model.h"

/* How many steps and flow rows a round adds to an interval. The allowance grows, so that the rounds end soon.
 */
enum { STEPS_PER_ROUND = 200, LIMITS_PER_ROUND = 20, LARGEST_ALLOWANCE = 1000 };

enum { MOST_LOSS_CORRECTIONS = 8 };

/* The load reference (27.1.1.1). An island with no load weighs its buses equally. */
static void find_shares(const Model *model, const Period *period)
{
    const Network *network = model->problem->network;
    double *load_mw = NEW(model->arena, double, network->island_count);
    int *buses = NEW(model->arena, int, network->island_count);
    for (int b = 0; b < model->grid->buses.count; b++) {
        period->share[b] = period->demand_mw[b] > 0 ? period->demand_mw[b] : 0;
        load_mw[network->island_of[b]] += period->share[b];
        buses[network->island_of[b]]++;
    }
    for (int b = 0; b < model->grid->buses.count; b++) {
        int island = network->island_of[b];
        period->share[b] = load_mw[island] > 0 ? period->share[b] / load_mw[island] : 1.0 / buses[island];
    }
    network_flows(network, period->share, period->share_flow_mw);
}

static Model model_new(const DispatchProblem *problem, Arena *arena)
{
    const Case *grid = problem->network->grid;
    Model model = {
        .problem = problem,
        .grid = grid,
        .arena = arena,
        .periods = NEW(arena, Period, problem->interval_count),
        .monitors = NEW(arena, Monitors, 1),
        .by_bus = NEW(arena, double, grid->buses.count),
    };
    for (int t = 0; t < problem->interval_count; t++) {
        model.periods[t] = (Period){
            .demand_mw = problem->intervals[t].demand_mw,
            .positions = NEW(arena, Position, grid->resources.count),
            .balance = NEW(arena, SoftRow, problem->network->island_count),
            .share = NEW(arena, double, grid->buses.count),
            .share_flow_mw = NEW(arena, double, grid->branches.count),
            .loss_offset_mw = NEW(arena, double, problem->network->island_count),
            .loss_factor = NEW(arena, double, grid->buses.count),
            .base_flow_mw = NEW(arena, double, grid->branches.count),
            .flow_mw = NEW(arena, double, grid->branches.count),
            .lmp = NEW(arena, double, grid->buses.count),
            .start_lmp = NEW(arena, double, grid->buses.count),
            .shortage_cost = problem->penalties.balance,
            .surplus_cost = problem->penalties.balance,
        };
        find_shares(&model, &model.periods[t]);
    }
    if (problem->loss_base_mw)
        losses_linearise(&model);
    ramps_narrow(&model);
    return model;
}

/* Solves a block until no step is missing from it and no flow or ramp limit is violated. Flows mean little
 * while steps are missing, so limits are looked at only once the steps are right. */
static bool solve_block(const Model *model, Period *periods, int count, Error *error)
{
    for (int step_rounds = 1, limit_rounds = 1;;) {
        bool opened = false, added = false;
        if (!block_solve(model, periods, count, error))
            return false;
        for (int t = 0; t < count; t++)
            opened |= steps_open_attractive(model, &periods[t], STEPS_PER_ROUND * step_rounds);
        for (int t = 0; t < count && !opened; t++) {
            flows_update(model, &periods[t]);
            added |= limits_add_violated(model, &periods[t], LIMITS_PER_ROUND * limit_rounds);
            memcpy(periods[t].start_lmp, periods[t].lmp, (size_t)model->grid->buses.count * sizeof(double));
            periods[t].solved = true;
        }
        if (added && count == 1)
            steps_trim(model, periods);
        added |= ramps_hold_violated(model, periods, count);
        if (!opened && !added)
            return true;
        step_rounds = opened ? min_int(2 * step_rounds, LARGEST_ALLOWANCE) : 1;
        limit_rounds += added;
    }
}

static bool solve_alone(const Model *model, Period *period, const Period *before, Error *error)
{
    size_t islands = (size_t)model->problem->network->island_count;
    if (before) {
        memcpy(period->balance, before->balance, islands * sizeof(SoftRow));
        memcpy(period->loss_offset_mw, before->loss_offset_mw, islands * sizeof(double));
    }
    steps_start(model, period, before);
    limits_start(model, period, before);
    flows_set_base(model, period);
    int corrections = model->problem->loss_base_mw ? MOST_LOSS_CORRECTIONS : 0;
    do {
        if (!solve_block(model, period, 1, error))
            return false;
        steps_trim(model, period);
    } while (corrections-- > 0 && losses_correct(model, period));
    return true;
}

static bool solve_each_alone(const Model *model, Error *error)
{
    for (int t = 0; t < model->problem->interval_count; t++)
        if (!solve_alone(model, &model->periods[t], t > 0 ? &model->periods[t - 1] : NULL, error))
            return false;
    return true;
}

/* Solves every block that has changed, until no ramp limit is violated. */
static bool solve_together(const Model *model, Error *error)
{
    int count = model->problem->interval_count;
    do
        for (int first = 0, end = 1; first < count; first = end++) {
            bool solved = model->periods[first].solved;
            for (; end < count && model->periods[end].joined; end++)
                solved = solved && model->periods[end].solved;
            if (!solved && !solve_block(model, &model->periods[first], end - first, error))
                return false;
        }
    while (ramps_hold_violated(model, model->periods, count));
    return true;
}

/* Takes the MW from the scheduling run, and readies the pricing run. */
static void read_schedule(const Model *model, Period *period, Arena *arena, DispatchResult *result)
{
    const Network *network = model->problem->network;
    *result = (DispatchResult){.loss_correction_mw = period->loss_correction_mw,
                               .mw = NEW(arena, double, model->grid->resources.count)};
    for (int r = 0; r < model->grid->resources.count; r++)
        result->mw[r] = period->positions[r].mw;
    for (int i = 0; i < network->island_count; i++) {
        const SoftRow *balance = &period->balance[i];
        result->shortage_mw += balance->up_mw;
        result->surplus_mw += balance->down_mw;
        if (network->supplied[i] && balance->up_mw > MW_TOLERANCE) {
            period->shortage_cost = model->problem->penalties.shortage_price;
            period->solved = false;
        }
        if (network->supplied[i] && balance->down_mw > MW_TOLERANCE) {
            period->surplus_cost = -model->problem->penalties.surplus_price;
            period->solved = false;
        }
    }
}

static void read_prices(const Model *model, const Period *period, Arena *arena, DispatchResult *result)
{
    const Network *network = model->problem->network;
    double *energy = NEW(model->arena, double, network->island_count);
    double *load_mw = NEW(model->arena, double, network->island_count);
    int largest = 0;
    for (int b = 0; b < model->grid->buses.count; b++) {
        energy[network->island_of[b]] += period->share[b] * period->lmp[b];
        load_mw[network->island_of[b]] += fabs(period->demand_mw[b]);
    }
    for (int i = 0; i < network->island_count; i++) {
        energy[i] = network->supplied[i] ? energy[i] : model->problem->penalties.shortage_price;
        if (network->supplied[i] && (!network->supplied[largest] || load_mw[i] > load_mw[largest]))
            largest = i;
    }
    result->lmp = NEW(arena, double, model->grid->buses.count);
    result->loss = NEW(arena, double, model->grid->buses.count);
    result->energy = NEW(arena, double, model->grid->buses.count);
    for (int b = 0; b < model->grid->buses.count; b++) {
        int priced_as = network->priced_as[b];
        result->energy[b] = energy[priced_as < 0 ? largest : network->island_of[priced_as]];
        result->lmp[b] = priced_as < 0 ? result->energy[b] : period->lmp[priced_as];
        result->loss[b] = priced_as < 0 ? 0 : -result->energy[b] * period->loss_factor[priced_as];
    }
}

static int by_limit(const void *a, const void *b)
{
    return ((const FlowRow *)a)->monitor->limit - ((const FlowRow *)b)->monitor->limit;
}

static void read_constraints(const Period *period, const double *scheduled_mw, Arena *arena,
                             DispatchResult *result)
{
    if (period->limits.count)
        qsort(period->limits.items, (size_t)period->limits.count, sizeof(FlowRow), by_limit);
    EACH (const FlowRow, limit, period->limits) {
        const Monitor *monitor = limit->monitor;
        double flow_mw = flow_of(monitor->terms, scheduled_mw);
        bool forward = monitor->most_mw - flow_mw <= flow_mw - monitor->least_mw;
        Constraint constraint = {monitor->limit, flow_mw, forward ? monitor->most_mw : -monitor->least_mw,
                                 fabs(limit->row.dual)};
        if (constraint.shadow_price > PRICE_TOLERANCE || constraint_is_relaxed(&constraint))
            PUSH(arena, result->constraints, constraint);
    }
}

bool dispatch_solve(const DispatchProblem *problem, Arena *arena, DispatchResult *results, Error *error)
{
    Arena scratch = {0};
    Model model = model_new(problem, &scratch);
    const double **scheduled_mw = NEW(&scratch, const double *, problem->interval_count);
    bool ok = solve_each_alone(&model, error) && solve_together(&model, error);
    for (int t = 0; ok && t < problem->interval_count; t++) {
        read_schedule(&model, &model.periods[t], arena, &results[t]);
        ties_break(&model, &model.periods[t]);
        scheduled_mw[t] = model.periods[t].flow_mw;
        model.periods[t].flow_mw =
            arena_copy(&scratch, scheduled_mw[t], (size_t)model.grid->branches.count, sizeof(double));
    }
    ok = ok && solve_together(&model, error);
    for (int t = 0; ok && t < problem->interval_count; t++) {
        read_prices(&model, &model.periods[t], arena, &results[t]);
        read_constraints(&model.periods[t], scheduled_mw[t], arena, &results[t]);
    }
    arena_free(&scratch);
    return ok;
}
