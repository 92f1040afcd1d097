#include "backend/engine/verify.h"

#include <string.h>

#include "backend/engine/results.h"
#include "backend/engine/world.h"
#include "backend/market/timeline.h"
#include "backend/store/packing.h"

typedef struct {
    Arena arena;
    Store store;
    World world;
    Entries entries;
    ClockState clock;
    Results replayed[MARKET_COUNT];
} Replay;

static bool same_values(const char *what, const Words *names, const double *stored, const double *replayed,
                        Error *error)
{
    for (int i = 0; i < names->count; i++)
        if (stored[i] != replayed[i])
            return FAIL(error, "the %s of %s was published as %.4f, and the replay gives %.4f", what,
                        names->items[i], stored[i], replayed[i]);
    return true;
}

static bool same_outcome(Arena *arena, const Case *grid, const Outcome *stored, const Outcome *replayed,
                         Error *error)
{
    Buffer a = outcome_pack(arena, grid, stored), b = outcome_pack(arena, grid, replayed);
    return same_values("dispatch", &grid->resource_names.list, stored->mw, replayed->mw, error) &&
           same_values("LMP", &grid->node_names.list, stored->lmp, replayed->lmp, error) &&
           ((a.length == b.length && memcmp(a.bytes, b.bytes, a.length) == 0) ||
            FAIL(error, "the replay gives other totals, price parts or constraints"));
}

static bool apply_until(Replay *replay, int64_t seq, Error *error)
{
    World *world = &replay->world;
    while (world->seq < seq) {
        if (world->seq >= replay->entries.count)
            return FAIL(error, "the journal ends before an entry that this run saw");
        if (!world_apply(world, &replay->entries.items[world->seq], error))
            return false;
    }
    return true;
}

static bool replay_run(Replay *replay, RunKey key, Error *error)
{
    Arena arena = {0};
    Outcome stored;
    const Case *grid = &replay->world.grid;
    Results *replayed = &replay->replayed[key.market];
    if (key.start != replayed->published.to)
        return FAIL(error, "the result for %s is missing", time_label(replayed->published.to).text);
    bool ok = apply_until(replay, key.seq, error) &&
              archive_read(&replay->store, &arena, grid, key, &stored, error);
    if (ok) {
        RunInput input = world_run_input(&replay->world, &arena, key.market, key.start, replayed->latest);
        Run run = run_market(&arena, &input);
        ok = same_outcome(&arena, grid, &stored, &run.items[0], error);
        results_add(replayed, run, &arena);
    }
    arena_free(&arena);
    return ok;
}

static bool replay_all(Replay *replay, const char *path, Verified *verified, Error *error)
{
    CaseFiles files;
    RunKeys keys;
    Notes ignored = {&replay->arena};
    Error cause;
    if (!store_open(&replay->store, path, STORE_READ, error) ||
        !store_read_case(&replay->store, &replay->arena, &files, error) ||
        !world_open(&replay->world, &files, &ignored, error) ||
        !store_read_clock(&replay->store, &replay->clock, error) ||
        !journal_read(&replay->store, &replay->arena, &replay->entries, error) ||
        !archive_list(&replay->store, &replay->arena, &keys, error))
        return false;
    for (Market market = MARKET_FMM; market <= MARKET_RTD; market++) {
        Instant first = market_interval(market, replay->clock.began).from;
        replay->replayed[market] = (Results){.market = market, .published = {first, first}};
    }
    EACH (const RunKey, key, keys)
        if (!replay_run(replay, *key, &cause))
            return FAIL_AT(error, path, 0, "%s %s: %s", markets[key->market].word,
                           time_label(key->start).text, cause.message);
    *verified = (Verified){replay->entries.count, keys.count};
    return apply_until(replay, replay->entries.count, error) || FAILED_AT(error, path, 0);
}

bool verify_database(const char *path, Verified *verified, Error *error)
{
    Replay replay = {0};
    bool ok = replay_all(&replay, path, verified, error);
    for (Market market = MARKET_FMM; market <= MARKET_RTD; market++)
        results_close(&replay.replayed[market]);
    world_close(&replay.world);
    store_close(&replay.store);
    arena_free(&replay.arena);
    return ok;
}
