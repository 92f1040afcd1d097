/* Rebuilds the offers and the demand that a published interval was solved with. */
#include "backend/analysis/solved_interval.h"

#include "backend/market/blocks.h"
#include "backend/market/mitigation.h"
#include "backend/market/offers.h"
#include "backend/market/storage.h"
#include "backend/market/timeline.h"
#include "backend/runs/rtd.h"

/* A result in an older format has only the total demand, so the forecast is used for it. */
double *outcome_demand(Arena *arena, const Case *grid, const Outcome *outcome)
{
    Demand demand = demand_forecast(arena, grid, BID_MARKET_RTM, &(Overrides){0},
                                    market_interval(MARKET_RTD, outcome->start));
    if (outcome->bid_cap > 0) {
        demand.by_area = outcome->area_mw;
        demand.bus_cuts = outcome->bus_cuts;
        demand_spread(&demand, grid);
    }
    return demand.by_bus;
}

static void remember(History *history, Track track, const Outcome *outcome)
{
    if (outcome)
        *history = history_with(history, track, (Run){(Outcome *)outcome, 1});
}

static Horizon offers_of_forward_market(Arena *arena, const RunInput *input, const Outcome *outcome,
                                        const Outcome *before)
{
    Horizon horizon = horizon_new(arena, input, input->market == MARKET_DAM ? PROCESS_IFM : PROCESS_FMM,
                                  market_interval(input->market, input->start), before);
    offers_gather(&horizon);
    mitigation_apply(&horizon, horizon.slots, outcome->mitigations);
    offers_instruct(&horizon);
    storage_bound_first(&horizon);
    return horizon;
}

SolvedInterval solved_interval_new(Arena *arena, RunInput input, const Outcome *outcome,
                                   EarlierResults around)
{
    History *history = NEW(arena, History, 1);
    bool is_rtd = input.market == MARKET_RTD;
    remember(history, TRACK_DAM, input.market == MARKET_DAM ? NULL : around.dam);
    remember(history, TRACK_FMM, is_rtd ? around.fmm : NULL);
    remember(history, TRACK_RTD, is_rtd ? around.before : NULL);
    input.history = history;
    const RunInput *kept = COPY(arena, &input, 1);
    Horizon horizon = is_rtd ? rtd_horizon(arena, kept, PROCESS_RTD, market_interval(MARKET_RTD, input.start))
                             : offers_of_forward_market(arena, kept, outcome, around.before);
    horizon.results = COPY(arena, (&(DispatchResult){.mw = outcome->mw, .awards = outcome->awards}), 1);
    const Outcome *plan = is_rtd ? horizon.slots->plan : outcome;
    return (SolvedInterval){arena,
                            input.network,
                            horizon.grid,
                            input.market,
                            outcome,
                            around.before,
                            COPY(arena, &horizon, 1),
                            horizon.slots,
                            plan ? plan->awards : (Awards){0},
                            outcome_demand(arena, horizon.grid, outcome)};
}

const BidStep *solved_step_above(const SolvedInterval *solved, int resource, double mw)
{
    const Offer *offer = &solved->slot->offers[resource];
    for (int s = 0; s < offer->step_count; s++)
        if (offer->steps[s].mw > mw + SAME_MW)
            return &offer->steps[s];
    return NULL;
}

const BidStep *solved_step_below(const SolvedInterval *solved, int resource, double mw)
{
    return mw > solved->grid->resources.items[resource].pmin + SAME_MW
               ? solved_step_above(solved, resource, mw - 2 * SAME_MW)
               : NULL;
}
