/* The engine's thread: it moves the clock and publishes each run when it is due. */
#include <time.h>

#include "backend/engine/engine.h"
#include "backend/market/timeline.h"
#include "backend/operations/market_order.h"

/* A run that actions have overtaken this often closes, so that it cannot be starved. They are then told that
 * it is published. */
enum { OPEN_ATTEMPTS = 3 };

typedef enum { SOLVE_LOCKED, SOLVE_OPEN, SOLVE_CLOSED } Solving;

/* A clock that the solver has held back catches up by at most this many seconds of real time. */
#define LONGEST_LAG 0.5

/* A live clock that is further behind than this has been asleep. */
#define LONGEST_LIVE_LAG (5 * MINUTE)

Instant engine_next_run(const Engine *engine, Market *market)
{
    Instant starts[MARKET_COUNT];
    for (Market each = 0; each < MARKET_COUNT; each++)
        starts[each] = engine->results[each].published.to;
    return order_next_run(&engine->world.desk, starts, market);
}

bool engine_ticks(const Engine *engine)
{
    return engine->direct &&
           (engine->world.drill || engine->world.grid.tariff.seed != 0 || engine->clock.watches);
}

/* The clock never passes a minute in which the simulation has yet to act. */
static Instant next_tick(const Engine *engine)
{
    return engine_ticks(engine) ? engine->clock.directed + MINUTE : NEVER;
}

void engine_announce(Engine *engine)
{
    engine->revision++;
    pthread_cond_broadcast(&engine->changed);
}

void engine_anchor_clock(Engine *engine)
{
    engine->anchor_time = (double)engine->clock.time;
    engine->anchor_wall = stopwatch();
}

static double free_running_time(const Engine *engine)
{
    if (engine->live)
        return (double)time(NULL);
    return engine->anchor_time + (stopwatch() - engine->anchor_wall) * engine->clock.speed;
}

static void advance(Engine *engine)
{
    ClockState *clock = &engine->clock;
    if (engine->follower)
        clock->time = time(NULL);
    if (!engine->running || engine->stopping || (clock->paused && !engine->goal))
        return;
    Market market = MARKET_RTD;
    Instant limit = earlier(earlier(engine_next_run(engine, &market), next_tick(engine)), engine->end);
    Instant before = clock->time, wanted = engine->goal ? engine->goal : (Instant)free_running_time(engine);
    clock->time = later(before, earlier(wanted, limit));
    double lag = (double)(wanted - clock->time) / clock->speed;
    if (lag > LONGEST_LAG)
        engine->anchor_wall += lag - LONGEST_LAG;
    /* Windows open and close on the minute, and so the desk's states change then. */
    if (clock->time / MINUTE != before / MINUTE)
        engine_announce(engine);
}

void engine_lock(Engine *engine)
{
    pthread_mutex_lock(&engine->lock);
    advance(engine);
}

void engine_unlock(Engine *engine)
{
    pthread_mutex_unlock(&engine->lock);
}

/* An action binds every run not yet published, so a run that one overtakes is thrown away. Telemetry waits
 * for the next. */
static bool solve(Engine *engine, RunKey key, Solving how, Publication *publication)
{
    Arena scratch = {0};
    int64_t actions = engine->actions;
    RunInput input =
        world_run_input(&engine->world, &engine->world.topology, &scratch, key.market, key.start);
    engine->busy++;
    engine->closed_to[key.market] = how == SOLVE_CLOSED ? market_binding(key.market, key.start).to : 0;
    if (how != SOLVE_LOCKED)
        pthread_mutex_unlock(&engine->lock);
    *publication = run_market(&input);
    if (how != SOLVE_LOCKED)
        pthread_mutex_lock(&engine->lock);
    while ((engine->publisher_waits = engine->previewing))
        pthread_cond_wait(&engine->changed, &engine->lock);
    engine->busy--;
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

/* A rewind makes the runs since the last checkpoint again. Those of a large case are further apart, to save
 * room. */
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
    if (!archive_write(&engine->store, &engine->world.grid, key, publication, &engine->clock, error))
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

static bool publish_next(Engine *engine, Market market, Solving how, bool *stands, Error *error)
{
    Publication publication;
    RunKey key = {market, engine->results[market].published.to, engine->world.seq};
    *stands = solve(engine, key, how, &publication);
    bool ok = !*stands || publish(engine, key, &publication, error);
    publication_free(&publication);
    return ok;
}

bool engine_publish_until(Engine *engine, Instant time, Error *error)
{
    bool ok = true;
    for (Market market = MARKET_RTD; ok && engine_next_run(engine, &market) <= time;)
        ok = publish_next(engine, market, SOLVE_LOCKED, &(bool){0}, error);
    return ok;
}

/* A minute counts as done only once all of it is, so a crash in between has the rest done after the restart.
 */
bool engine_take_minute(Engine *engine, Error *error)
{
    if (next_tick(engine) > engine->clock.time)
        return true;
    if (!engine->direct(engine, true, error))
        return false;
    engine->clock.directed = interval_start(engine->clock.time, MINUTE);
    engine->saved_time = 0;
    return true;
}

/* Publishes each run that is due, and then lets the simulation act. */
static bool catch_up(Engine *engine, Error *error)
{
    bool ok = true, stands = true;
    Market market = MARKET_RTD;
    while (engine->replays && engine->previewing)
        pthread_cond_wait(&engine->changed, &engine->lock);
    if (engine->replays && !engine_play_journal(engine, (Moment){NEVER, engine->clock.time}, error))
        return false;
    for (int overtaken = 0; ok && !engine->stopping && !engine->halting;
         overtaken = stands ? 0 : overtaken + 1) {
        if (!engine->replays && engine_next_run(engine, &market) <= engine->clock.time)
            ok = publish_next(engine, market, overtaken < OPEN_ATTEMPTS ? SOLVE_OPEN : SOLVE_CLOSED, &stands,
                              error);
        else if (next_tick(engine) <= engine->clock.time)
            ok = engine_take_minute(engine, error);
        else
            break;
        if (!engine->replays)
            advance(engine);
    }
    return ok;
}

static void wait_for_change(Engine *engine, double until)
{
    struct timespec deadline = {(time_t)until, (long)(1e9 * (until - floor(until)))};
    pthread_cond_timedwait(&engine->changed, &engine->lock, &deadline);
}

static bool save_clock(Engine *engine, Error *error)
{
    if (engine->saved_time == engine->clock.time || engine->replays)
        return true;
    engine->saved_time = engine->clock.time;
    return store_save_clock(&engine->store, &engine->clock, error);
}

bool engine_run_to(Engine *engine, Instant time, Error *error)
{
    engine_lock(engine);
    bool ok = true;
    do {
        engine->clock.time = later(engine->clock.time, earlier(time, next_tick(engine)));
        ok = catch_up(engine, error);
    } while (ok && engine->clock.time < time);
    ok = ok && save_clock(engine, error);
    engine_unlock(engine);
    return ok;
}

/* Publishes what is due and saves the clock. If the store fails, the clock stops and says why. A live one
 * keeps trying. */
static void tick(Engine *engine)
{
    Error error;
    Arena scratch = {0};
    bool ok = !engine->live || time(NULL) - engine->clock.time < LONGEST_LIVE_LAG ||
              engine_note_downtime(engine, &(Notes){&scratch}, &error);
    arena_free(&scratch);
    if (ok)
        advance(engine);
    if (!ok || !catch_up(engine, &error) || !save_clock(engine, &error)) {
        error_set(&engine->fault, ERROR_REFUSED, "the clock has stopped: %s", error.message);
        engine->clock.paused = !engine->live;
        engine->goal = 0;
        engine_announce(engine);
    } else if (engine->fault.kind != ERROR_NONE) {
        engine->fault.kind = ERROR_NONE;
        engine_announce(engine);
    } else if (engine->goal && engine->clock.time >= engine->goal && !engine->halting) {
        engine->goal = 0;
        engine_announce(engine);
    }
}

/* Seconds until the thread has work: a run, the next minute, or saving a clock that runs. */
static double idle_seconds(const Engine *engine)
{
    Market market = MARKET_RTD;
    if (engine->halting)
        return HOUR;
    if (engine->live)
        return engine->fault.kind == ERROR_NONE ? 0.2 : 1;
    if (engine->goal)
        return 0;
    if (engine->clock.paused || engine->clock.time >= engine->end)
        return HOUR;
    Instant next =
        earlier(engine_next_run(engine, &market), interval_start(engine->clock.time, MINUTE) + MINUTE);
    return clamp(((double)next - free_running_time(engine)) / engine->clock.speed, 0.001, 1);
}

static void *keep_time(void *context)
{
    Engine *engine = context;
    pthread_mutex_lock(&engine->lock);
    while (!engine->stopping) {
        if ((engine->fault.kind == ERROR_NONE || engine->live) && !engine->halting)
            tick(engine);
        if (!engine->stopping)
            wait_for_change(engine, stopwatch() + idle_seconds(engine));
    }
    pthread_mutex_unlock(&engine->lock);
    return NULL;
}

void engine_start(Engine *engine)
{
    pthread_mutex_lock(&engine->lock);
    engine_anchor_clock(engine);
    engine->running = pthread_create(&engine->thread, NULL, keep_time, engine) == 0;
    pthread_mutex_unlock(&engine->lock);
}

void engine_stop(Engine *engine)
{
    Error ignored; /* the clock was saved within the last second */
    engine_lock(engine);
    bool was_running = engine->running;
    engine->stopping = true;
    engine->running = false;
    engine_announce(engine);
    engine_unlock(engine);
    if (!was_running)
        return;
    pthread_join(engine->thread, NULL);
    engine_lock(engine);
    save_clock(engine, &ignored);
    engine_unlock(engine);
}

bool engine_await_goal(Engine *engine, Error *error)
{
    while (engine->goal && !engine->stopping)
        pthread_cond_wait(&engine->changed, &engine->lock);
    if (engine->goal)
        return FAIL(error, "the backend was stopped at %s", time_label(engine->clock.time).text);
    return engine->fault.kind == ERROR_NONE || FAIL(error, "%s", engine->fault.message);
}

void engine_await_revision(Engine *engine, int64_t revision, double seconds)
{
    for (double until = stopwatch() + seconds;
         engine->revision == revision && !engine->stopping && stopwatch() < until;)
        wait_for_change(engine, until);
    advance(engine);
}
