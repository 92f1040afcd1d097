/* Reads a market's published results, from its latest run or from the store through a small cache. */
#include "backend/engine/results.h"

#include "backend/market/timeline.h"

void results_open(Results *results, const Store *store, const Case *grid, const History *history,
                  Market market, Instant began)
{
    Instant first = market == MARKET_DAM && !grid->uses.day_ahead ? case_span(grid).to
                                                                  : market_binding(market, began).from;
    *results = (Results){store, grid, market, {first, first}, history_latest(history, (Track)market)};
    if (results->latest->count)
        results_advance(results);
}

void results_close(Results *results)
{
    for (int i = 0; i < RESULT_SLOTS; i++)
        arena_free(&results->slots[i].arena);
}

void results_advance(Results *results)
{
    results->published.to = market_binding(results->market, results->latest->items[0].start).to;
}

Window results_span(const Results *results, bool advisory)
{
    const Run *run = results->latest;
    if (!advisory || !run->count)
        return results->published;
    return (Window){results->published.from,
                    run->items[run->count - 1].start + market_length(results->market)};
}

const Outcome *results_at(Results *results, Instant start, Error *error)
{
    EACH (const Outcome, outcome, *results->latest)
        if (outcome->start == start)
            return outcome;
    uint64_t slot = (uint64_t)(start / market_length(results->market)) % RESULT_SLOTS;
    Arena *arena = &results->slots[slot].arena;
    Outcome *outcome = &results->slots[slot].outcome;
    if (outcome->start == start)
        return outcome;
    arena_free(arena);
    *outcome = (Outcome){0};
    return archive_read(results->store, arena, results->grid, (RunKey){results->market, start}, outcome,
                        error)
               ? outcome
               : NULL;
}

const Outcome *results_current(Results *results, Instant now, Error *error)
{
    return results_at(results, market_interval(results->market, earlier(now, results->published.to - 1)).from,
                      error);
}

bool results_run_failed(const Results *results, const Outcome *outcome, bool *failed, Error *error)
{
    *failed = basis_is_fallback(outcome->basis);
    return !basis_is_administrative(outcome->basis) || results->market == MARKET_DAM ||
           archive_read_failed(results->store, market_interval(results->market, outcome->start), failed,
                               error);
}
