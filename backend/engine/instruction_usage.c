/* Counts the hours, starts and energy of an instruction over the RTD intervals that it bound. */
#include "backend/engine/instruction_usage.h"

#include "backend/market/timeline.h"
#include "backend/simulator/ideal_grid.h"

/* Returns the start of the first interval that an instruction binds. That interval was not yet published when
 * the instruction was issued. */
static Instant first_bound(const Tariff *tariff, const Record *order)
{
    return later(market_interval(MARKET_RTD, order->window.from).from,
                 market_interval(MARKET_RTD, order->issued + (Instant)tariff->rtd_lead_seconds).to);
}

/* Returns the end of the last interval that an instruction binds. One that was ended or replaced still binds
 * the intervals that had been published by then. */
static Instant last_bound(const Tariff *tariff, const Record *order)
{
    if (!order->ended || order->cancelled)
        return order->cancelled ? 0 : order->window.to;
    return earlier(order->planned_to,
                   market_interval(MARKET_RTD, order->window.to + (Instant)tariff->rtd_lead_seconds).to);
}

/* Returns the MW that earlier RMR dispatches call from the same unit in an interval. Where dispatches
 * overlap, the earlier one counts first. */
static double called_before_mw(const Desk *desk, const Record *dispatch, Instant start)
{
    double mw = 0;
    for (const Record *other = desk->records.items; other < dispatch; other++)
        if (other->kind == RECORD_RMR && other->resource == dispatch->resource &&
            start >= first_bound(&desk->grid->tariff, other) &&
            start < last_bound(&desk->grid->tariff, other))
            mw = fmax(mw, other->instruction.min_mw);
    return mw;
}

/* Adds one interval to an instruction's usage. The unit's output counts, and not its dispatch target. */
static void count(const Desk *desk, const Record *order, const Outcome *outcome, bool was_running,
                  InstructionUsage *usage)
{
    Arena scratch = {0};
    bool is_rmr = order->kind == RECORD_RMR;
    double hours = (double)market_length(MARKET_RTD) / HOUR,
           mw = ideal_grid_outputs(desk, &scratch, outcome, outcome->start)[order->resource];
    double earlier_mw = is_rmr ? called_before_mw(desk, order, outcome->start) : 0;
    usage->hours += hours * ((mw > 0 || !is_rmr) && earlier_mw == 0);
    usage->starts += mw > 0 && !was_running && order->instruction.min_mw > 0 && earlier_mw == 0;
    usage->mwh += is_rmr ? hours * fmax(0, fmin(mw, order->instruction.min_mw) - earlier_mw) : 0;
    arena_free(&scratch);
}

bool instruction_usage(UsageCache *usage_cache, const Desk *desk, Results *rtd, const Record *order,
                       Instant now, InstructionUsage *usage, Error *error)
{
    Instant length = market_length(MARKET_RTD), end = last_bound(&desk->grid->tariff, order);
    while (usage_cache->by_record.count < desk->records.count)
        PUSH(&usage_cache->arena, usage_cache->by_record, (InstructionUsage){0});
    InstructionUsage *kept = &usage_cache->by_record.items[order - desk->records.items];
    for (Instant start =
             later(kept->through, later(rtd->published.from, first_bound(&desk->grid->tariff, order)));
         start < end && start + length <= earlier(now, rtd->published.to); kept->through = start += length) {
        const Outcome *before = results_at(rtd, later(start - length, rtd->published.from), error);
        bool was_running = before && before->mw[order->resource] > 0;
        const Outcome *outcome = before ? results_at(rtd, start, error) : NULL;
        if (!outcome)
            return false;
        count(desk, order, outcome, was_running, kept);
    }
    *usage = *kept;
    return true;
}
