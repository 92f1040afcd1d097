/* RTD in the operator's modes: contingency and disturbance dispatch, which take ten minutes, and manual
 * dispatch, which takes five (34.5.2, 34.5.3). Each finds one target and one set of prices. The five-minute
 * intervals then publish the way there, and no later run changes the target. */
#include "backend/market/timeline.h"
#include "backend/runs/merit.h"
#include "backend/runs/publish.h"
#include "backend/runs/steps.h"

static bool find_by_solver(Running *running, Window window, Outcome *target)
{
    Run solved = {0};
    Horizon horizon = rtd_horizon(running->scratch, running->input, PROCESS_RTCD, window);
    if (!rtd_solve(&horizon, &running->error))
        return false;
    publish_horizon(&horizon, running->scratch, &solved);
    *target = solved.items[0];
    return true;
}

/* Every node has the one price. With nothing to dispatch, the last price of energy stands. */
static void find_by_merit(Running *running, const Override *order, Outcome *target)
{
    const Case *grid = running->input->network->grid;
    const Outcome *before = run_before(running->input);
    Horizon horizon = rtd_horizon(running->scratch, running->input, running->process, order->window);
    int direction = merit_rule(order).direction;
    MeritOrder steps = merit_order(&horizon, merit_rule(order));
    double price = merit_take(&steps, fabs(order->mw), direction);
    *target = outcome_new(running->scratch, grid, order->window.from);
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

/* Each resource goes as fast as it can, within what it has been told since. Losses are the target's. */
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

bool run_ordered(Running *running, const Override *order)
{
    const RunInput *input = running->input;
    Publication *publication = running->publication;
    int mode = (int)order->kind - OVERRIDE_CONTINGENCY;
    Basis basis = (Basis)(BASIS_CONTINGENCY + mode);
    const Outcome *under_way = history_at(input->history, TRACK_RTD, input->start);
    Outcome target;
    running->process = (Process)(PROCESS_RTCD + mode);
    if (input->start > order->window.from && under_way)
        target = *under_way;
    else if (order->kind != OVERRIDE_CONTINGENCY)
        find_by_merit(running, order, &target);
    else if (!find_by_solver(running, order->window, &target))
        return false;
    Window rest = {input->start, order->window.to};
    Horizon horizon = rtd_horizon(running->scratch, input, PROCESS_RTD, rest);
    for (int t = 0; t < horizon.count; t++) {
        Outcome outcome = approach(&horizon, t, t ? &publication->run.items[t - 1] : run_before(input),
                                   &target, &publication->arena);
        outcome.basis = basis;
        PUSH(&publication->arena, publication->run, outcome);
    }
    /* Beyond it, the last look ahead stands. */
    EACH (const Outcome, later_one, *history_latest(input->history, TRACK_RTD))
        if (later_one->start >= rest.to && later_one->basis == BASIS_CLEARED)
            PUSH(&publication->arena, publication->run,
                 outcome_copy(&publication->arena, horizon.grid, later_one));
    report_cleared(running, order->window, publication->run.items, 1, NULL);
    return true;
}
