/* RTD in the modes that an operator orders: contingency and disturbance dispatch, which take ten minutes, and
 * manual dispatch, which takes five (34.5.2, 34.5.3). Each finds one target dispatch and one set of prices.
 * The five-minute intervals then publish the ramp to that target, and no later run changes it. */
#include "backend/market/timeline.h"
#include "backend/runs/merit.h"
#include "backend/runs/publish.h"
#include "backend/runs/rtd.h"
#include "backend/runs/steps.h"

static bool find_by_solver(RunContext *context, Window window, Outcome *target)
{
    Run solved = {0};
    Horizon horizon = rtd_horizon(context->scratch, context->input, PROCESS_RTCD, window);
    if (!rtd_solve(&horizon, &context->error))
        return false;
    publish_horizon(&horizon, context->scratch, &solved);
    *target = solved.items[0];
    return true;
}

/* Finds the target by merit order. Every node has the same price. If nothing is dispatched, the last price of
 * energy stands. */
static void find_by_merit(RunContext *context, const Override *order, Outcome *target)
{
    const Case *grid = context->input->network->grid;
    const Outcome *before = run_before(context->input);
    Horizon horizon = rtd_horizon(context->scratch, context->input, context->process, order->window);
    int direction = merit_rule(order).direction;
    MeritOrder steps = merit_order(&horizon, merit_rule(order));
    double price = merit_take(&steps, fabs(order->mw), direction);
    *target = outcome_new(context->scratch, grid, order->window.from);
    target->system_price =
        isnan(price) ? before->system_price
                     : published(clamp(price, grid->tariff.energy_bid_floor, horizon.slots[0].bid_cap));
    for (int node = 0; node < case_node_count(grid); node++)
        target->lmp[node] = target->energy[node] = target->system_price;
    for (int r = 0; r < grid->resources.count; r++)
        target->mw[r] = merit_start_mw(&horizon, r);
    EACH (const MeritStep, step, steps)
        target->mw[step->resource] += direction * step->mw;
    /* A unit that is started comes to its minimum. */
    EACH (const MeritStep, step, steps)
        target->mw[step->resource] =
            fmax(target->mw[step->resource], horizon.slots[0].offers[step->resource].low_mw);
    target->supply_mw = outcome_loss_mw(before);
}

/* Returns one interval of the ramp to the target. Each resource moves as fast as it can, within any limits
 * that it has been given since. Losses are those of the target. */
static Outcome approach(const Horizon *horizon, int t, const Outcome *before, const Outcome *target,
                        Arena *arena)
{
    const Slot *slot = &horizon->slots[t];
    Outcome outcome = outcome_copy(arena, horizon->grid, target);
    outcome.start = slot->window.from;
    outcome.supply_mw = 0;
    for (int r = 0; r < horizon->grid->resources.count; r++) {
        double ramp_mw = horizon_resource(horizon, r)->hourly_block
                             ? INFINITY
                             : resource_ramp_mw(horizon_resource(horizon, r), horizon->minutes,
                                                before->mw[r] == 0 || target->mw[r] == 0);
        double wanted_mw = clamp(target->mw[r], slot->on[r] ? slot->unit_overrides[r].min_mw : -INFINITY,
                                 slot->unit_overrides[r].max_mw);
        outcome.mw[r] = published(fmin(clamp(wanted_mw, before->mw[r] - ramp_mw, before->mw[r] + ramp_mw),
                                       slot->offers[r].ceiling_mw));
        outcome.supply_mw = published(outcome.supply_mw + outcome.mw[r]);
    }
    publish_consequences(horizon, t, t ? before : NULL, arena, &outcome);
    double gap_mw = outcome.load_mw + outcome.adjustment_mw + outcome_loss_mw(target) - outcome.supply_mw;
    outcome.shortage_mw = gap_mw > 1e-3 ? published(gap_mw) : 0;
    outcome.surplus_mw = gap_mw < -1e-3 ? published(-gap_mw) : 0;
    return outcome;
}

/* A mode in which the operator can run RTD (34.5), with the process and the basis that its results carry. */
typedef struct {
    OverrideKind order;
    Process process;
    Basis basis;
} RtdMode;

static const RtdMode *mode_of(OverrideKind order)
{
    static const RtdMode modes[] = {{OVERRIDE_CONTINGENCY, PROCESS_RTCD, BASIS_CONTINGENCY},
                                    {OVERRIDE_DISTURBANCE, PROCESS_RTDD, BASIS_DISTURBANCE},
                                    {OVERRIDE_MANUAL, PROCESS_RTMD, BASIS_MANUAL}};
    for (int i = 0; i < COUNT(modes); i++)
        if (modes[i].order == order)
            return &modes[i];
    return NULL;
}

bool run_is_operator_mode(const Override *override)
{
    return mode_of(override->kind);
}

bool run_operator_mode(RunContext *context, const Override *order)
{
    const RunInput *input = context->input;
    Publication *publication = context->publication;
    const RtdMode *mode = mode_of(order->kind);
    const Outcome *under_way = history_at(input->history, TRACK_RTD, input->start);
    Outcome target;
    context->process = mode->process;
    if (input->start > order->window.from && under_way)
        target = *under_way;
    else if (order->kind != OVERRIDE_CONTINGENCY)
        find_by_merit(context, order, &target);
    else if (!find_by_solver(context, order->window, &target))
        return false;
    Window rest = {input->start, order->window.to};
    Horizon horizon = rtd_horizon(context->scratch, input, PROCESS_RTD, rest);
    for (int t = 0; t < horizon.count; t++) {
        Outcome outcome = approach(&horizon, t, t ? &publication->run.items[t - 1] : run_before(input),
                                   &target, &publication->arena);
        outcome.basis = mode->basis;
        PUSH(&publication->arena, publication->run, outcome);
    }
    /* After the ordered dispatch ends, the advisory intervals of the last RTD run stand. */
    EACH (const Outcome, later_one, *history_latest(input->history, TRACK_RTD))
        if (later_one->start >= rest.to && later_one->basis == BASIS_CLEARED)
            PUSH(&publication->arena, publication->run,
                 outcome_copy(&publication->arena, horizon.grid, later_one));
    report_cleared(context, order->window, publication->run.items, 1, NULL);
    return true;
}
