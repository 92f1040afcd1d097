#include "backend/market/run.h"

#include "backend/market/demand.h"
#include "backend/market/loss_base.h"
#include "backend/market/reserve.h"
#include "backend/market/timeline.h"

/* What goes into one interval. */
typedef struct {
    Window window;
    const Standing *standings;
    const Offer *offers;
    Demand demand;
} IntervalInput;

static IntervalInput gather(Arena *arena, const RunInput *input, int place)
{
    const Case *grid = input->network->grid;
    Window window = market_interval(input->market, input->start + place * market_length(input->market));
    const Standing *standings = offers_standings(arena, grid, &input->overrides, window);
    return (IntervalInput){window, standings, offers_real_time(arena, grid, standings, window),
                           demand_forecast(arena, grid, &input->overrides, window)};
}

static DispatchProblem pose(Arena *arena, const RunInput *input, const IntervalInput *intervals, int count)
{
    const Tariff *tariff = &input->network->grid->tariff;
    DispatchInput *inputs = NEW(arena, DispatchInput, count);
    for (int t = 0; t < count; t++)
        inputs[t] = (DispatchInput){intervals[t].offers, intervals[t].demand.by_bus};
    DispatchProblem problem = {
        .network = input->network,
        .intervals = inputs,
        .interval_count = count,
        .minutes = (double)market_length(input->market) / MINUTE,
        .penalties = {tariff->rtm_transmission_penalty,
                      fmax(tariff->power_balance_penalty, 2 * tariff->energy_bid_cap), tariff->energy_bid_cap,
                      tariff->energy_bid_floor},
    };
    const Outcome *before = input->previous.count ? &input->previous.items[0] : NULL;
    if (before && before->basis != BASIS_NONE) {
        problem.initial_mw = before->mw;
        EACH (const Constraint, constraint, before->constraints)
            PUSH(arena, problem.likely_limits, constraint->limit);
    }
    return problem;
}

static Outcome publish(Arena *arena, const Case *grid, const IntervalInput *interval,
                       const DispatchResult *result)
{
    Outcome outcome = outcome_new(arena, grid, interval->window.from);
    outcome_set_prices(&outcome, grid, result, interval->demand.by_bus);
    for (int r = 0; r < grid->resources.count; r++) {
        outcome.mw[r] = published(result->mw[r]);
        outcome.supply_mw += result->mw[r];
    }
    outcome.supply_mw = published(outcome.supply_mw);
    outcome.load_mw = published(interval->demand.load_mw);
    outcome.shed_mw = published(interval->demand.shed_mw);
    outcome.adjustment_mw = published(interval->demand.adjustment_mw);
    outcome.shortage_mw = published(result->shortage_mw);
    outcome.surplus_mw = published(result->surplus_mw);
    outcome.reserve_mw = published(reserve_held_mw(grid, interval->offers, interval->standings, result->mw));
    outcome.required_mw = published(reserve_required_mw(grid, interval->demand.load_mw, result->mw));
    EACH (const Constraint, each, result->constraints)
        PUSH(arena, outcome.constraints,
             (Constraint){each->limit, published(each->flow_mw), published(each->limit_mw),
                          published(each->shadow_price)});
    return outcome;
}

Run run_market(Arena *arena, const RunInput *input)
{
    Arena scratch = {0};
    Error error;
    Run run = {0};
    int count = market_horizon(input->market, input->start);
    IntervalInput *intervals = NEW(&scratch, IntervalInput, count);
    DispatchResult *results = NEW(&scratch, DispatchResult, count);
    for (int t = 0; t < count; t++)
        intervals[t] = gather(&scratch, input, t);
    DispatchProblem problem = pose(&scratch, input, intervals, count);
    bool solved = loss_base_solve(&problem, problem.initial_mw ? input->previous.items : NULL, &scratch,
                                  results, &error);
    for (int t = 0; solved && t < count; t++)
        PUSH(arena, run, publish(arena, input->network->grid, &intervals[t], &results[t]));
    for (int r = 0; run.count && problem.loss_base_mw && r < input->network->grid->resources.count; r++)
        run.items[0].loss_base_mw[r] = problem.loss_base_mw[r];
    arena_free(&scratch);
    return solved ? run : run_fallback(arena, input);
}

Run run_fallback(Arena *arena, const RunInput *input)
{
    const Case *grid = input->network->grid;
    const Run *previous = &input->previous;
    Run run = {0};
    for (int t = 1; input->market == MARKET_FMM && t < previous->count; t++)
        PUSH(arena, run, outcome_copy(arena, grid, &previous->items[t]));
    Basis basis = run.count ? BASIS_ADVISORY : previous->count ? BASIS_CARRIED : BASIS_NONE;
    if (!run.count)
        PUSH(arena, run,
             previous->count ? outcome_copy(arena, grid, &previous->items[0]) : outcome_new(arena, grid, 0));
    run.items[0].start = input->start;
    run.items[0].basis = run.items[0].basis == BASIS_NONE ? BASIS_NONE : basis;
    return run;
}
