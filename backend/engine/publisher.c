/* Solves each market run when the clock asks for it, stores the result and adds it to the history. */
#include "backend/engine/internal.h"
#include "backend/market/timeline.h"
#include "backend/operations/market_order.h"

Instant publisher_next_run(const Engine *engine, Market *market)
{
    Instant starts[MARKET_COUNT];
    for (Market each = 0; each < MARKET_COUNT; each++)
        starts[each] = engine->results[each].published.to;
    return order_next_run(&engine->world.desk, starts, market);
}

/* Returns false if an action changed the run's input while it was being solved. An action binds every run
 * that is not yet published, so such a run is thrown away. New telemetry waits for the next run instead. */
static bool solve(Engine *engine, RunKey key, Solving how, Publication *publication)
{
    Arena scratch = {0};
    int64_t actions = engine->actions;
    RunInput input =
        world_run_input(&engine->world, &engine->world.topology, &scratch, key.market, key.start);
    engine->readers++;
    engine->closed_to[key.market] = how == SOLVE_CLOSED ? market_binding(key.market, key.start).to : 0;
    if (how != SOLVE_LOCKED)
        pthread_mutex_unlock(&engine->lock);
    *publication = run_market(&input);
    if (how != SOLVE_LOCKED)
        pthread_mutex_lock(&engine->lock);
    while ((engine->previews.publisher_waits = engine->previews.running))
        engine_wait(engine);
    engine->readers--;
    pthread_cond_broadcast(&engine->changed);
    engine->closed_to[key.market] = 0;
    actions = how == SOLVE_CLOSED ? engine->actions : actions;
    /* Most actions have nothing to do with the run. */
    RunInput now = engine->actions == actions
                       ? input
                       : world_run_input(&engine->world, &engine->spare, &scratch, key.market, key.start);
    bool stands = engine->actions == actions || run_inputs_same(&input, &now);
    arena_free(&scratch);
    return stands;
}

/* A rewind makes the runs since the last checkpoint again. A large case's checkpoints are further apart,
 * to save room. */
static void keep_checkpoint(const Engine *engine, RunKey key, Instant time)
{
    enum { LARGE_CASE = 1000 };
    const Results *results = engine->results;
    Instant spacing =
        engine->world.grid.buses.count + engine->world.grid.resources.count > LARGE_CASE ? 4 * HOUR : HOUR;
    if (key.market == MARKET_RTD &&
        (key.start % spacing == 0 || key.start == results[MARKET_RTD].published.from))
        checkpoint_write(&engine->store,
                         &(Checkpoint){time,
                                       key.seq,
                                       {results[MARKET_DAM].published.to, results[MARKET_FMM].published.to,
                                        results[MARKET_RTD].published.to}},
                         &(Error){0});
}

static bool publish(Engine *engine, RunKey key, Publication *publication, Error *error)
{
    if (!archive_write(&engine->store, &engine->world.grid, key, publication, &engine->clock.state, error))
        return false;
    EACH (const Report, report, publication->reports)
        engine->failed_runs += report->status == STEP_FAILED;
    Instant time = publication->time;
    publication_keep(publication, key.market, &engine->world.history);
    results_advance(&engine->results[key.market]);
    keep_checkpoint(engine, key, time);
    engine_announce(engine);
    return true;
}

bool publisher_run(Engine *engine, Market market, Solving how, bool *stands, Error *error)
{
    Publication publication;
    RunKey key = {market, engine->results[market].published.to, engine->world.seq};
    *stands = solve(engine, key, how, &publication);
    bool ok = !*stands || publish(engine, key, &publication, error);
    publication_free(&publication);
    return ok;
}

bool publisher_run_until(Engine *engine, Instant time, Error *error)
{
    bool ok = true;
    for (Market market = MARKET_RTD; ok && publisher_next_run(engine, &market) <= time;)
        ok = publisher_run(engine, market, SOLVE_LOCKED, &(bool){0}, error);
    return ok;
}

Window engine_published(const Engine *engine, Market market)
{
    return engine->results[market].published;
}

Instant engine_first_open(const Engine *engine, Market market)
{
    return later(engine->results[market].published.to, engine->closed_to[market]);
}

int engine_failed_runs(const Engine *engine)
{
    return engine->failed_runs;
}
