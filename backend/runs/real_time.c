/* The real-time market (34): mitigation, RTUC with HASP and FMM, STUC, and RTD. */
#include "backend/market/blocks.h"
#include "backend/market/mitigation.h"
#include "backend/market/multi_stage.h"
#include "backend/market/offers.h"
#include "backend/market/requirements.h"
#include "backend/market/reserve.h"
#include "backend/market/status.h"
#include "backend/market/storage.h"
#include "backend/market/timeline.h"
#include "backend/runs/clearing.h"
#include "backend/runs/disruption.h"
#include "backend/runs/loss_base.h"
#include "backend/runs/publish.h"
#include "backend/runs/scuc.h"
#include "backend/runs/steps.h"
#include "backend/runs/zonal.h"

const Outcome *run_before(const RunInput *input)
{
    return history_at(input->history, (Track)input->market, input->start - 1);
}

static Window span_of(const RunInput *input)
{
    return (Window){input->start, input->start + market_horizon(input->market, input->start) *
                                                     market_length(input->market)};
}

/* Each interval starts from the newest solution of it in real time. */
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

/* 34.6: it follows the FMM run that has just been solved. If it fails, the plan before it stands. */
static void run_stuc(Running *running)
{
    Publication *publication = running->publication;
    History history = history_with(running->input->history, TRACK_FMM, publication->run);
    RunInput input = *running->input;
    Window span = market_stuc_span(input.start);
    input.history = &history;
    running->process = PROCESS_STUC;
    Horizon horizon = horizon_new(running->scratch, &input, PROCESS_STUC, span, publication->run.items);
    if (!horizon.committed.count)
        return;
    clearing_prepare(&horizon);
    set_guesses(&horizon);
    loss_base_from_plans(&horizon, publication->run.items[0].loss_base_mw);
    if (!scuc_solve(&horizon, &running->error)) {
        report_step(running, span, STEP_FAILED, "%s; the plan before stands", running->error.message);
        return;
    }
    publish_horizon(&horizon, &publication->outlook_arena, &publication->outlook);
    report_cleared(running, span, publication->outlook.items, horizon.count,
                   report_commitments(&horizon, horizon.count));
}

static void report_hasp(Running *running, const Horizon *horizon)
{
    const Outcome *last = &running->publication->run.items[horizon->count - 1];
    double net_mw = 0;
    int blocks = 0;
    for (int r = 0; r < horizon->grid->resources.count; r++) {
        blocks += horizon_resource(horizon, r)->hourly_block;
        net_mw += horizon_resource(horizon, r)->hourly_block * last->mw[r];
    }
    running->process = PROCESS_HASP;
    if (blocks)
        report_step(running, (Window){hour_start(last->start), hour_start(last->start) + HOUR}, STEP_CLEARED,
                    "%d block%s, %s MW of net imports", blocks, blocks == 1 ? "" : "s",
                    number_grouped(net_mw, 0).text);
}

/* 34.1.5: a bid that was mitigated stays so for the rest of its trading hour. */
static bool solve_mitigated(Running *running, Horizon *horizon, const Outcome *before)
{
    if (!horizon->grid->uses.mitigation)
        return scuc_solve(horizon, &running->error);
    running->process = PROCESS_RTM_MPM;
    SLOTS (slot, horizon)
        if (before && hour_start(slot->window.from) == hour_start(before->start))
            mitigation_apply(horizon, slot, before->mitigations);
    if (!scuc_solve(horizon, &running->error))
        return false;
    bool lowered = mitigation_run(horizon);
    report_mitigation(running, horizon);
    running->process = PROCESS_FMM;
    return !lowered || scuc_solve(horizon, &running->error);
}

bool run_fmm(Running *running)
{
    const RunInput *input = running->input;
    Publication *publication = running->publication;
    const Outcome *before = run_before(input);
    Horizon horizon = horizon_new(running->scratch, input, PROCESS_FMM, span_of(input), before);
    running->process = PROCESS_FMM;
    status_catch_up(&horizon);
    clearing_prepare(&horizon);
    set_guesses(&horizon);
    loss_base_follow(&horizon, before);
    if (!solve_mitigated(running, &horizon, before) ||
        (blocks_fix_first_hour(&horizon) && !clearing_solve(&horizon, CLEAR_FIXED, &running->error)))
        return false;
    publish_horizon(&horizon, &publication->arena, &publication->run);
    report_cleared(running, horizon_span(&horizon), publication->run.items, 1,
                   report_commitments(&horizon, 1));
    if (market_is_hourly(input->start))
        report_hasp(running, &horizon);
    if (market_is_hourly(input->start) || !before)
        run_stuc(running);
    return true;
}

Horizon rtd_horizon(Arena *arena, const RunInput *input, Process process, Window span)
{
    Horizon horizon = horizon_new(arena, input, process, span, run_before(input));
    offers_gather(&horizon);
    blocks_apply(&horizon);
    SLOTS (slot, &horizon)
        if (slot->plan && slot->plan != slot->day_ahead)
            mitigation_apply(&horizon, slot, slot->plan->mitigations);
    status_adopt(&horizon);
    reserve_withhold(&horizon);
    disruption_hold_offers(&horizon);
    offers_instruct(&horizon);
    multi_stage_choose(&horizon, false);
    storage_bound_first(&horizon);
    requirements_gather(&horizon);
    loss_base_follow(&horizon, run_before(input));
    return horizon;
}

/* Units that hold non-spin while off are started if the dispatch calls on them. */
bool rtd_solve(Horizon *horizon, Error *error)
{
    if (!clearing_solve(horizon, CLEAR_FIXED, error))
        return false;
    bool needed = false;
    for (int t = 0; t < horizon->count; t++)
        EACH (const int, r, horizon->committed)
            needed = needed || clearing_would_call(horizon, t, *r);
    if (!needed)
        return true;
    if (!clearing_solve(horizon, CLEAR_RELAXED, error))
        return false;
    clearing_take_called(horizon);
    status_follow(horizon);
    return clearing_solve(horizon, CLEAR_FIXED, error);
}

/* 27.7.5: a constrained output generator sets the price as if it were flexible, but runs at all of its output
 * or not at all. */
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

/* Of the operator's orders for this interval, the latest. An outage since its target was set ends it. */
static const Override *find_order(const RunInput *input)
{
    const Override *order = NULL;
    EACH (const Override, each, input->overrides)
        if (each->kind >= OVERRIDE_CONTINGENCY && each->kind <= OVERRIDE_MANUAL &&
            window_holds(each->window, input->start))
            order = each;
    Instant set =
        order ? market_publication(&input->network->grid->tariff, MARKET_RTD, order->window.from) : NEVER;
    EACH (const Override, each, input->overrides)
        if (each->kind == OVERRIDE_OUTAGE && each->issued >= set && set < input->published &&
            window_holds(each->window, input->start))
            return NULL;
    return order;
}

bool run_rtd(Running *running)
{
    const RunInput *input = running->input;
    Publication *publication = running->publication;
    if (find_order(input) && run_before(input))
        return run_ordered(running, find_order(input));
    Horizon horizon = rtd_horizon(running->scratch, input, running->process = PROCESS_RTD, span_of(input));
    set_guesses(&horizon);
    bool is_zonal = horizon.grid->uses.zonal;
    if (!rtd_solve(&horizon, &running->error) || !run_cogs_whole(&horizon, &running->error) ||
        (is_zonal && !zonal_price(&horizon, &running->error)))
        return false;
    publish_horizon(&horizon, &publication->arena, &publication->run);
    if (is_zonal)
        zonal_set_multipliers(&horizon, &publication->arena, publication->run.items);
    report_cleared(running, horizon_span(&horizon), publication->run.items, 1, NULL);
    return true;
}
