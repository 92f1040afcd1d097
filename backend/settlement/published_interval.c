/* Rebuilds a published interval for settlement: its corrected prices, and the offers and instructions that
 * its run had. */
#include "backend/market/mitigation.h"
#include "backend/market/offers.h"
#include "backend/market/timeline.h"
#include "backend/operations/amended_case.h"
#include "backend/operations/overrides.h"
#include "backend/settlement/ledger.h"

/* The offers need a case but no flows, so no network is factored. */
PublishedInterval published_interval_new(Arena *arena, const Terms *terms, Market market, Instant start,
                                         Result result, const Outcome *dam)
{
    Window interval = market_interval(market, start);
    Desk *desk = COPY(arena, ((Desk[]){desk_as_of(terms->desk, arena, result.seq)}), 1);
    const Case *grid = desk_case(desk, arena, market, start);
    const Outcome *outcome = result.outcome
                                 ? result.outcome
                                 : COPY(arena, ((Outcome[]){outcome_new(arena, grid, interval.from)}), 1);
    History *history = NEW(arena, History, 1);
    if (dam)
        *history = history_with(history, TRACK_DAM, (Run){(Outcome *)dam, 1});
    RunInput input = {
        COPY(arena, (&(Network){.grid = grid}), 1), market, interval.from,
        desk_overrides(desk, arena, market, market_reach(market, market_binding(market, start).from)),
        history};
    Horizon horizon = horizon_new(arena, COPY(arena, &input, 1),
                                  market == MARKET_DAM   ? PROCESS_IFM
                                  : market == MARKET_FMM ? PROCESS_FMM
                                                         : PROCESS_RTD,
                                  interval, outcome);
    offers_gather(&horizon);
    mitigation_apply(&horizon, horizon.slots, outcome->mitigations);
    const Outcome *corrected = corrections_price(arena, grid, terms->corrections, market, outcome);
    return (PublishedInterval){grid,
                               desk,
                               corrected,
                               outcome,
                               COPY(arena, &horizon, 1),
                               horizon.slots,
                               corrected != outcome                      ? QUALITY_CORRECTED
                               : basis_is_administrative(outcome->basis) ? QUALITY_ADMINISTRATIVE
                                                                         : QUALITY_PLAIN};
}

const BidStep *published_bid_step(const PublishedInterval *market, int resource, double mw)
{
    const Offer *offer = &market->slot->offers[resource];
    for (int s = 0; s < offer->step_count && mw > market->grid->resources.items[resource].pmin; s++)
        if (mw < offer->steps[s].mw)
            return &offer->steps[s];
    return NULL;
}

static bool is_tighter(const Instruction *one, const Instruction *other, int direction)
{
    return direction > 0 ? one->min_mw > other->min_mw : one->max_mw < other->max_mw;
}

const Record *published_instruction(const PublishedInterval *market, RecordKind kind, int resource,
                                    int direction)
{
    const UnitOverrides *overridden = &market->slot->unit_overrides[resource];
    const Record *found = NULL;
    if (isinf(direction > 0 ? overridden->min_mw : overridden->max_mw))
        return NULL;
    EACH (const Record, each, market->desk->records)
        if (each->kind == kind && each->resource == resource &&
            windows_overlap(each->window, market->slot->window) &&
            (!found ||
             (record_is_instruction(kind) && is_tighter(&each->instruction, &found->instruction, direction))))
            found = each;
    return found;
}
