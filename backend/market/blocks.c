/* Holds each hourly block intertie to the schedule that HASP gave it (34.2). */
#include "backend/market/blocks.h"

#include "backend/market/deal_effects.h"
#include "backend/market/offers.h"
#include "backend/market/timeline.h"

/* Returns a block's schedule in a slot, or NAN if HASP has yet to schedule that hour. An hour that HASP
 * missed, or that was aborted (34.2.5), keeps its day-ahead schedule. */
static double scheduled_mw(const Horizon *horizon, const Slot *slot, int r)
{
    Instant time = slot->window.from;
    const History *history = horizon->input->history;
    const Outcome *fmm = history_at(history, TRACK_FMM, time);
    if (fmm)
        return horizon_is_rtd(horizon) ? fmm->mw[r] : fmm->states[r].block_mw;
    const Outcome *plan = history_plan(history, time);
    bool missed =
        (history_latest(history, TRACK_FMM)->count && hour_start(time) < horizon->input->start + HASP_LEAD) ||
        deals_hasp_abort(slot->deals);
    if (horizon_is_rtd(horizon) && plan)
        return plan->mw[r];
    plan = history_at(history, TRACK_DAM, time);
    return !missed ? NAN : plan ? plan->mw[r] : 0;
}

/* 34.17.5: returns a block's output in RTD, where it ramps between schedules across the turn of the hour. */
static double ramped_mw(const Horizon *horizon, const Slot *slot, int r, double own_mw)
{
    Instant middle = (slot->window.from + slot->window.to) / 2, boundary = hour_start(middle + HOUR / 2);
    double near =
        0.5 - fabs((double)(middle - boundary)) / (horizon->grid->tariff.block_ramp_minutes * MINUTE);
    const Outcome *other =
        history_at(horizon->input->history, TRACK_FMM, middle < boundary ? boundary : boundary - 1);
    return near > 0 && other ? own_mw + near * (other->mw[r] - own_mw) : own_mw;
}

/* A block is the first schedule to be cut (34.12.2), unless it was self-scheduled more firmly. */
static void fix(const Horizon *horizon, const Slot *slot, int r, double mw)
{
    Offer *offer = &slot->offers[r];
    double penalty = slot->penalty_scale * horizon->grid->tariff.hourly_block_penalty;
    for (int s = 0; s < offer->step_count; s++)
        penalty = offer->steps[s].priority ? fmax(penalty, fabs(offer->steps[s].price)) : penalty;
    offer->ramp_mw = INFINITY;
    if (offer->step_count)
        *offer = offer_scheduled(horizon->arena, *offer, mw, penalty);
    interties_hold_to_tag(slot, r);
}

/* 34.2.1: with the intra-hour option, FMM may move a block once for the rest of the hour. Returns the MW that
 * the block is held to, or NAN while it is free to move. */
static double with_option(const Horizon *horizon, const Slot *slot, int r, double block_mw)
{
    Instant first = horizon->slots[0].window.from;
    if (horizon->process != PROCESS_FMM || hour_start(slot->window.from) != hour_start(first) ||
        !deals_elect(slot->deals, r, ELECT_INTRA_HOUR) || deals_tag(slot->deals, r))
        return block_mw;
    return first != hour_start(first) && fabs(horizon->initial_mw[r] - block_mw) > 1e-3
               ? horizon->initial_mw[r]
               : NAN;
}

/* 40.6.5: only the IFM ties a block's hours together, and it leaves out an hour that has an instruction. RUC
 * and real time schedule each hour by itself. */
static bool continues_block(const Horizon *horizon, const Slot *slot, int r)
{
    const Deal *own = deals_election(slot->deals, r, ELECT_MULTI_HOUR);
    const Deal *before = own ? deals_election(slot[-1].deals, r, ELECT_MULTI_HOUR) : NULL;
    return horizon->market == BID_MARKET_DAM && before && before->id == own->id &&
           !unit_is_instructed(&slot->unit_overrides[r]) && !unit_is_instructed(&slot[-1].unit_overrides[r]);
}

void blocks_apply(const Horizon *horizon)
{
    for (int r = 0; r < horizon->grid->resources.count; r++)
        for (int t = 0; horizon_resource(horizon, r)->hourly_block && t < horizon->count; t++) {
            const Slot *slot = &horizon->slots[t];
            double mw = horizon->market == BID_MARKET_RTM ? scheduled_mw(horizon, slot, r) : NAN;
            bool opens_hour = t == 0 || (slot->window.from == hour_start(slot->window.from) &&
                                         !continues_block(horizon, slot, r));
            slot->offers[r].ramp_mw = opens_hour ? INFINITY : 0;
            mw = isnan(mw) ? mw : with_option(horizon, slot, r, mw);
            if (!isnan(mw))
                fix(horizon, slot, r, horizon_is_rtd(horizon) ? ramped_mw(horizon, slot, r, mw) : mw);
        }
}

double blocks_schedule(const Horizon *horizon, const Slot *slot, int r, double mw)
{
    bool is_hasp = horizon->process == PROCESS_FMM && horizon_resource(horizon, r)->hourly_block;
    double before_mw = is_hasp ? scheduled_mw(horizon, slot, r) : 0;
    return isnan(before_mw) ? mw : before_mw;
}

bool blocks_fix_first_hour(const Horizon *horizon)
{
    Instant hour = hour_start(horizon->slots[0].window.from);
    bool fixed = false;
    for (int r = 0; r < horizon->grid->resources.count; r++) {
        if (!horizon_resource(horizon, r)->hourly_block || !isnan(scheduled_mw(horizon, horizon->slots, r)))
            continue;
        for (int t = 0; t < horizon->count && horizon->slots[t].window.from < hour + HOUR; t++)
            fix(horizon, &horizon->slots[t], r, horizon->results[t].mw[r]);
        fixed = true;
    }
    return fixed;
}
