/* Loads the engine's state from its store, and gives the rest of the backend access to it. */
#include "backend/engine/internal.h"

/* Telemetry that is older than this has no effect on any run, and so is not loaded. */
#define TELEMETRY_MEMORY (3 * HOUR)

bool engine_journal(const Engine *engine, Arena *arena, Instant from, Entries *entries, Error *error)
{
    bool ok = journal_read(&engine->store, arena, from, NEVER, entries, error);
    *entries = journal_lineage(arena, *entries, engine->world.seq);
    return ok;
}

void state_open_results(Engine *engine)
{
    for (Market market = 0; market < MARKET_COUNT; market++) {
        results_close(&engine->results[market]);
        results_open(&engine->results[market], &engine->store, &engine->world.grid, &engine->world.history,
                     market, engine->clock.state.began);
    }
}

bool state_load(Engine *engine, Error *error)
{
    Arena scratch = {0};
    Entries entries = {0};
    world_reset(&engine->world);
    bool ok = store_read_clock(&engine->store, &engine->clock.state, error) &&
              journal_read(&engine->store, &scratch, 0, engine->clock.state.time - TELEMETRY_MEMORY, &entries,
                           error);
    entries = journal_lineage(&scratch, entries, entries.count ? entries.items[entries.count - 1].seq : 0);
    EACH (const Entry, entry, entries)
        ok = ok && (world_apply(&engine->world, entry, error) || FAILED_AT(error, engine->store.path, 0));
    ok = ok && archive_read_history(&engine->store, &engine->world.grid, NULL, &engine->world.history, error);
    state_open_results(engine);
    arena_free(&scratch);
    return ok;
}

const Case *engine_grid(const Engine *engine)
{
    return &engine->world.grid;
}

const Desk *engine_desk(const Engine *engine)
{
    return &engine->world.desk;
}

const History *engine_history(const Engine *engine)
{
    return &engine->world.history;
}

const Drill *engine_drill(const Engine *engine)
{
    return engine->world.drill;
}

const Store *engine_store(const Engine *engine)
{
    return &engine->store;
}

struct Follower *engine_follower(const Engine *engine)
{
    return engine->follower;
}

bool engine_is_live(const Engine *engine)
{
    return engine->live;
}

bool engine_is_replay(const Engine *engine)
{
    return engine->replays;
}

int64_t engine_seq(const Engine *engine)
{
    return engine->world.seq;
}

Results *engine_results(Engine *engine, Market market)
{
    return &engine->results[market];
}

UsageCache *engine_usage_cache(Engine *engine)
{
    return &engine->usage_cache;
}

Topology *engine_spare_topology(Engine *engine)
{
    return &engine->spare;
}

RunInput engine_run_input(Engine *engine, Arena *arena, Market market, Instant start)
{
    return world_run_input(&engine->world, &engine->spare, arena, market, start);
}

StatusSummary *engine_status_summary(Engine *engine)
{
    return &engine->summary;
}

void engine_attach_session(Engine *engine, struct Session *session, SimulationStep *step)
{
    engine->session = session;
    engine->simulate = step;
}

struct Session *engine_session(const Engine *engine)
{
    return engine->session;
}

bool engine_simulate_answer(Engine *engine, Error *error)
{
    return !engine->simulate || engine->simulate(engine, false, error);
}
