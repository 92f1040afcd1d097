/* The real-time market (34): mitigation, RTUC with HASP and FMM, STUC, and RTD. */
#include "backend/market/blocks.h"
#include "backend/market/mitigation.h"
#include "backend/market/status.h"
#include "backend/market/timeline.h"
#include "backend/runs/clearing.h"
#include "backend/runs/loss_base.h"
#include "backend/runs/publish.h"
#include "backend/runs/rtd.h"
#include "backend/runs/scuc.h"
#include "backend/runs/steps.h"
#include "backend/runs/zonal.h"

static Window span_of(const RunInput *input)
{
    return (Window){input->start, input->start + market_horizon(input->market, input->start) *
                                                     market_length(input->market)};
}

/* Gives each interval a warm start from its newest real-time solution. */
static void set_guesses(const Horizon *horizon)
{
    const History *history = horizon->input->history;
    SLOTS (slot, horizon) {
        const Outcome *own =
            horizon_is_rtd(horizon) ? history_at(history, TRACK_RTD, slot->window.from) : NULL;
        const Outcome *plan =
            slot->plan == slot->day_ahead && horizon->process != PROCESS_STUC ? NULL : slot->plan;
        slot->guess = outcome_guess(own ? own : plan, horizon->grid);
        if (!slot->guess.mw && slot == horizon->slots && slot->plan)
            slot->guess.constraints = slot->plan->constraints;
    }
}

/* 34.6: runs STUC after the FMM run that has just been solved. If STUC fails, its last plan stands. */
static void run_stuc(RunContext *context)
{
    Publication *publication = context->publication;
    History history = history_with(context->input->history, TRACK_FMM, publication->run);
    RunInput input = *context->input;
    Window span = market_stuc_span(input.start);
    input.history = &history;
    context->process = PROCESS_STUC;
    Horizon horizon = horizon_new(context->scratch, &input, PROCESS_STUC, span, publication->run.items);
    if (!horizon.committed.count)
        return;
    clearing_prepare(&horizon);
    set_guesses(&horizon);
    loss_base_from_plans(&horizon, publication->run.items[0].loss_base_mw);
    if (!scuc_solve(&horizon, &context->error)) {
        report_step(context, span, STEP_FAILED, "%s; the plan before stands", context->error.message);
        return;
    }
    publish_horizon(&horizon, &publication->outlook_arena, &publication->outlook);
    report_cleared(context, span, publication->outlook.items, horizon.count,
                   report_commitments(&horizon, horizon.count));
}

static void report_hasp(RunContext *context, const Horizon *horizon)
{
    const Outcome *last = &context->publication->run.items[horizon->count - 1];
    double net_mw = 0;
    int blocks = 0;
    for (int r = 0; r < horizon->grid->resources.count; r++) {
        blocks += horizon_resource(horizon, r)->hourly_block;
        net_mw += horizon_resource(horizon, r)->hourly_block * last->mw[r];
    }
    context->process = PROCESS_HASP;
    if (blocks)
        report_step(context, (Window){hour_start(last->start), hour_start(last->start) + HOUR}, STEP_CLEARED,
                    "%d block%s, %s MW of net imports", blocks, blocks == 1 ? "" : "s",
                    number_grouped(net_mw, 0).text);
}

/* Solves FMM with market power mitigation. A bid that was mitigated stays so for the rest of its trading hour
 * (34.1.5). */
static bool solve_mitigated(RunContext *context, Horizon *horizon, const Outcome *before)
{
    if (!horizon->grid->uses.mitigation)
        return scuc_solve(horizon, &context->error);
    context->process = PROCESS_RTM_MPM;
    SLOTS (slot, horizon)
        if (before && hour_start(slot->window.from) == hour_start(before->start))
            mitigation_apply(horizon, slot, before->mitigations);
    if (!scuc_solve(horizon, &context->error))
        return false;
    bool lowered = mitigation_run(horizon);
    report_mitigation(context, horizon);
    context->process = PROCESS_FMM;
    return !lowered || scuc_solve(horizon, &context->error);
}

bool run_fmm(RunContext *context)
{
    const RunInput *input = context->input;
    Publication *publication = context->publication;
    const Outcome *before = run_before(input);
    Horizon horizon = horizon_new(context->scratch, input, PROCESS_FMM, span_of(input), before);
    context->process = PROCESS_FMM;
    status_catch_up(&horizon);
    clearing_prepare(&horizon);
    set_guesses(&horizon);
    loss_base_follow(&horizon, before);
    if (!solve_mitigated(context, &horizon, before) ||
        (blocks_fix_first_hour(&horizon) && !clearing_solve(&horizon, CLEAR_FIXED, &context->error)))
        return false;
    publish_horizon(&horizon, &publication->arena, &publication->run);
    report_cleared(context, horizon_span(&horizon), publication->run.items, 1,
                   report_commitments(&horizon, 1));
    if (market_is_hourly(input->start))
        report_hasp(context, &horizon);
    if (market_is_hourly(input->start) || !before)
        run_stuc(context);
    return true;
}

/* 27.7.5: a constrained output generator sets the price as if it were flexible, but runs either at its full
 * output or not at all. So the dispatch is solved again with it at full output, and the first prices are
 * kept. */
static bool run_cogs_whole(Horizon *horizon, Error *error)
{
    DispatchResult flexible = horizon->results[0];
    bool any = false;
    for (int r = 0; r < horizon->grid->resources.count; r++) {
        Offer *offer = &horizon->slots[0].offers[r];
        if (horizon_resource(horizon, r)->cog && flexible.mw[r] > 1e-3 &&
            flexible.mw[r] < offer->high_mw - 1e-3) {
            offer->low_mw = offer->high_mw;
            any = true;
        }
    }
    if (any && !clearing_solve(horizon, CLEAR_FIXED, error))
        return false;
    horizon->results[0].lmp = flexible.lmp;
    horizon->results[0].energy = flexible.energy;
    horizon->results[0].loss = flexible.loss;
    horizon->results[0].ties = flexible.ties;
    horizon->results[0].constraints = flexible.constraints;
    return true;
}

/* Returns the latest contingency, disturbance or manual dispatch that covers this interval, or NULL. An
 * outage that was reported after the dispatch's target was set ends it. */
static const Override *find_order(const RunInput *input)
{
    const Override *order = NULL;
    EACH (const Override, each, input->overrides)
        if (run_is_operator_mode(each) && window_holds(each->window, input->start))
            order = each;
    Instant set =
        order ? market_publication(&input->network->grid->tariff, MARKET_RTD, order->window.from) : NEVER;
    EACH (const Override, each, input->overrides)
        if (each->kind == OVERRIDE_OUTAGE && each->issued >= set && set < input->published &&
            window_holds(each->window, input->start))
            return NULL;
    return order;
}

bool run_rtd(RunContext *context)
{
    const RunInput *input = context->input;
    Publication *publication = context->publication;
    if (find_order(input) && run_before(input))
        return run_operator_mode(context, find_order(input));
    Horizon horizon = rtd_horizon(context->scratch, input, context->process = PROCESS_RTD, span_of(input));
    set_guesses(&horizon);
    bool is_zonal = horizon.grid->uses.zonal;
    if (!rtd_solve(&horizon, &context->error) || !run_cogs_whole(&horizon, &context->error) ||
        (is_zonal && !zonal_price(&horizon, &context->error)))
        return false;
    publish_horizon(&horizon, &publication->arena, &publication->run);
    if (is_zonal)
        zonal_set_multipliers(&horizon, &publication->arena, publication->run.items);
    report_cleared(context, horizon_span(&horizon), publication->run.items, 1, NULL);
    return true;
}
