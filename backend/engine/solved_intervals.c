/* Reads a published interval and the results around it, and rebuilds the input of its run from the desk. */
#include "backend/engine/solved_intervals.h"

#include "backend/engine/internal.h"
#include "backend/market/timeline.h"

/* Reads the outcome of the interval that holds `time`. It is NULL if the market has none for that time. */
static bool fetch(Engine *engine, Market market, Instant time, const Outcome **outcome, Error *error)
{
    Results *results = &engine->results[market];
    bool exists = window_holds(results_span(results, true), time);
    const Outcome *found = exists ? results_at(results, market_interval(market, time).from, error) : NULL;
    *outcome = found && found->basis != BASIS_NONE ? found : NULL;
    return found || !exists;
}

static bool build(Engine *engine, Arena *arena, const Desk *desk, RunKey key, bool afresh,
                  SolvedInterval *solved, Error *error)
{
    const Outcome *outcome = NULL;
    EarlierResults around;
    if (!fetch(engine, key.market, key.start, &outcome, error) ||
        !fetch(engine, key.market, key.start - 1, &around.before, error) ||
        !fetch(engine, MARKET_FMM, key.start, &around.fmm, error) ||
        !fetch(engine, MARKET_DAM, key.start, &around.dam, error))
        return false;
    if (!outcome)
        return FAIL(error, "%s has no result for %s", market_title(key.market), time_label(key.start).text);
    /* An advisory interval was solved with the network and the case of its run's first interval. */
    Instant run_start = earlier(key.start, engine->results[key.market].published.to - 1);
    RunInput input = topology_run_input(
        &engine->spare, desk, NULL, arena,
        (RunKey){key.market, market_binding(key.market, afresh ? key.start : run_start).from});
    input.start = key.start;
    *solved = solved_interval_new(arena, input, outcome, around);
    return results_run_failed(&engine->results[key.market], outcome, &solved->run_failed, error);
}

bool engine_solved_interval(Engine *engine, Arena *arena, Market market, Instant time, SolvedInterval *solved,
                            Error *error)
{
    const Results *results = &engine->results[market];
    RunKey key = {market, market_interval(market, time).from};
    RunKey run = {market, market_interval(market, earlier(time, results->published.to - 1)).from};
    if (!results->latest->count || !window_holds(results_span(results, true), time))
        return FAIL(error, "%s has no result for %s", market_title(market), time_label(time).text);
    if (!archive_read_seq(&engine->store, &run, error))
        return false;
    Desk desk = desk_as_of(&engine->world.desk, arena, run.seq);
    return build(engine, arena, &desk, key, false, solved, error);
}

bool engine_solved_interval_now(Engine *engine, Arena *arena, Instant time, SolvedInterval *solved,
                                Error *error)
{
    return build(engine, arena, &engine->world.desk,
                 (RunKey){MARKET_RTD, market_interval(MARKET_RTD, time).from}, true, solved, error);
}
