/* Solves every stored run again from the case and the journal, and compares each result with what was
 * published. */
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
    Entries entries; /* of the last branch */
    int applied;
    ClockState clock;
    Results replayed[MARKET_COUNT];
    Instant next[MARKET_COUNT]; /* the interval to compare */
    int runs;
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

/* A stored result with no bid cap is empty or in an older format that holds fewer figures, so only its
 * dispatch and LMPs are compared. */
static bool same_outcome(Arena *arena, const Case *grid, const Outcome *stored, const Outcome *replayed,
                         Error *error)
{
    Buffer a = outcome_pack(arena, grid, stored), b = outcome_pack(arena, grid, replayed);
    return same_values("dispatch", &grid->resource_names.list, stored->mw, replayed->mw, error) &&
           same_values("LMP", &grid->node_names.list, stored->lmp, replayed->lmp, error) &&
           (stored->bid_cap == 0 || (a.length == b.length && memcmp(a.bytes, b.bytes, a.length) == 0) ||
            FAIL(error, "the replay gives other totals, price parts or constraints"));
}

static bool apply_until(Replay *replay, int64_t seq, Error *error)
{
    World *world = &replay->world;
    while (world->seq < seq) {
        if (replay->applied == replay->entries.count)
            return FAIL(error, "the journal ends before an entry that this run saw");
        if (!world_apply(world, &replay->entries.items[replay->applied++], error))
            return false;
    }
    return true;
}

/* A run is solved again at its first binding interval, and each of them is compared in its turn. */
static bool replay_interval(Replay *replay, RunKey key, Error *error)
{
    Arena arena = {0};
    Outcome stored;
    World *world = &replay->world;
    Results *replayed = &replay->replayed[key.market];
    if (key.start != replay->next[key.market])
        return FAIL(error, "the result for %s is missing", time_label(replay->next[key.market]).text);
    replay->next[key.market] += market_length(key.market);
    bool ok = apply_until(replay, key.seq, error) &&
              archive_read(&replay->store, &arena, &world->grid, key, &stored, error);
    if (ok && key.start == replayed->published.to) {
        RunInput input = world_run_input(world, &world->topology, &arena, key.market, key.start);
        Publication publication = run_market(&input);
        publication_keep(&publication, key.market, &world->history);
        results_advance(replayed);
        replay->runs++;
    }
    ok = ok && same_outcome(&arena, &world->grid, &stored, results_at(replayed, key.start, error), error);
    arena_free(&arena);
    return ok;
}

static bool replay_all(Replay *replay, const char *path, Verified *verified, Error *error)
{
    CaseFiles files;
    RunKeys keys;
    Notes ignored = {&replay->arena};
    Error cause;
    Digest seal;
    if (!store_open(&replay->store, path, STORE_READ, error) ||
        !store_read_case(&replay->store, &replay->arena, &files, error) ||
        !journal_check_chain(&replay->store, &seal, error) ||
        !store_read_clock(&replay->store, &replay->clock, error) ||
        !world_open(&replay->world, &files, replay->clock.live_since, &ignored, error) ||
        !journal_read(&replay->store, &replay->arena, 0, 0, &replay->entries, error) ||
        !archive_list(&replay->store, &replay->arena, &keys, error))
        return false;
    int64_t last = replay->entries.count ? replay->entries.items[replay->entries.count - 1].seq : 0;
    replay->entries = journal_lineage(&replay->arena, replay->entries, last);
    for (Market market = 0; market < MARKET_COUNT; market++) {
        results_open(&replay->replayed[market], &replay->store, &replay->world.grid, &replay->world.history,
                     market, replay->clock.began);
        replay->next[market] = replay->replayed[market].published.from;
    }
    EACH (const RunKey, key, keys)
        if (!replay_interval(replay, *key, &cause))
            return FAIL_AT(error, path, 0, "%s %s: %s", markets[key->market].word,
                           time_label(key->start).text, cause.message);
    *verified = (Verified){replay->entries.count, replay->runs, seal};
    return apply_until(replay, last, error) || FAILED_AT(error, path, 0);
}

bool verify_database(const char *path, Verified *verified, Error *error)
{
    Replay replay = {0};
    bool ok = replay_all(&replay, path, verified, error);
    for (Market market = 0; market < MARKET_COUNT; market++)
        results_close(&replay.replayed[market]);
    world_close(&replay.world);
    store_close(&replay.store);
    arena_free(&replay.arena);
    return ok;
}
