#include "backend/engine/results.h"

#include "backend/market/timeline.h"

bool results_open(Results *results, const Store *store, const Case *grid, Market market, Instant began,
                  Error *error)
{
    Instant first = market_interval(market, began).from;
    *results = (Results){store, grid, market, {first, first}};
    if (!archive_read_latest(store, &results->latest_arena, grid, market, &results->latest, error))
        return false;
    if (results->latest.count)
        results->published.to = results->latest.items[0].start + market_length(market);
    return true;
}

void results_close(Results *results)
{
    arena_free(&results->latest_arena);
    for (int i = 0; i < RESULT_SLOTS; i++)
        arena_free(&results->slots[i].arena);
}

void results_add(Results *results, Run run, Arena *arena)
{
    arena_free(&results->latest_arena);
    results->latest_arena = *arena;
    *arena = (Arena){0};
    results->latest = run;
    results->published.to += market_length(results->market);
}

Window results_span(const Results *results, bool advisory)
{
    int ahead = advisory ? max_int(0, results->latest.count - 1) : 0;
    return (Window){results->published.from, results->published.to + ahead * market_length(results->market)};
}

const Outcome *results_at(Results *results, Instant start, Error *error)
{
    EACH (const Outcome, outcome, results->latest)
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
