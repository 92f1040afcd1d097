/* The engine's clock and the thread that moves it. */
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#include "backend/engine/internal.h"

/* After actions have overtaken a run this many times, the run closes to them so that it cannot be starved. */
enum { OPEN_ATTEMPTS = 3 };

/* A clock that the solver has held back catches up by at most this many seconds of real time. */
#define LONGEST_LAG 0.5

/* If a live clock is further behind than this, the machine has been asleep. */
#define LONGEST_LIVE_LAG (5 * MINUTE)

bool clock_simulates(const Engine *engine)
{
    return engine->simulate &&
           (engine->world.drill || engine->world.grid.tariff.seed != 0 || engine->clock.state.watches);
}

/* The clock never passes a minute in which the simulation has yet to act. */
static Instant next_simulated_minute(const Engine *engine)
{
    return clock_simulates(engine) ? engine->clock.state.directed + MINUTE : NEVER;
}

void clock_anchor(Clock *clock)
{
    clock->anchor_time = (double)clock->state.time;
    clock->anchor_wall = stopwatch();
}

static double free_running_time(const Engine *engine)
{
    if (engine->live)
        return (double)time(NULL);
    return engine->clock.anchor_time + (stopwatch() - engine->clock.anchor_wall) * engine->clock.state.speed;
}

void clock_advance(Engine *engine)
{
    ClockState *clock = &engine->clock.state;
    if (engine->follower)
        clock->time = time(NULL);
    if (!engine->clock.running || engine->clock.stopping || (clock->paused && !engine->clock.goal))
        return;
    Market market = MARKET_RTD;
    Instant limit = earlier(earlier(publisher_next_run(engine, &market), next_simulated_minute(engine)),
                            engine->clock.end);
    Instant before = clock->time,
            wanted = engine->clock.goal ? engine->clock.goal : (Instant)free_running_time(engine);
    clock->time = later(before, earlier(wanted, limit));
    double lag = (double)(wanted - clock->time) / clock->speed;
    if (lag > LONGEST_LAG)
        engine->clock.anchor_wall += lag - LONGEST_LAG;
    /* Windows open and close on the minute, and so the desk's states change then. */
    if (clock->time / MINUTE != before / MINUTE)
        engine_announce(engine);
}

/* The minute is marked as done only at the end, so that after a crash the restart does the rest of it. */
bool engine_take_minute(Engine *engine, Error *error)
{
    if (next_simulated_minute(engine) > engine->clock.state.time)
        return true;
    if (!engine->simulate(engine, true, error))
        return false;
    engine->clock.state.directed = interval_start(engine->clock.state.time, MINUTE);
    engine->clock.saved_time = 0;
    return true;
}

/* Publishes each run that is due, and then lets the simulation act. */
static bool catch_up(Engine *engine, Error *error)
{
    bool ok = true, stands = true;
    Market market = MARKET_RTD;
    while (engine->replays && engine->previews.running)
        engine_wait(engine);
    if (engine->replays && !rewind_play_journal(engine, (Moment){NEVER, engine->clock.state.time}, error))
        return false;
    for (int overtaken = 0; ok && !engine->clock.stopping && !engine->rewinders;
         overtaken = stands ? 0 : overtaken + 1) {
        if (!engine->replays && publisher_next_run(engine, &market) <= engine->clock.state.time)
            ok = publisher_run(engine, market, overtaken < OPEN_ATTEMPTS ? SOLVE_OPEN : SOLVE_CLOSED, &stands,
                               error);
        else if (next_simulated_minute(engine) <= engine->clock.state.time)
            ok = engine_take_minute(engine, error);
        else
            break;
        if (!engine->replays)
            clock_advance(engine);
    }
    return ok;
}

static bool save_clock(Engine *engine, Error *error)
{
    if (engine->clock.saved_time == engine->clock.state.time || engine->replays)
        return true;
    engine->clock.saved_time = engine->clock.state.time;
    return store_save_clock(&engine->store, &engine->clock.state, error);
}

bool engine_run_to(Engine *engine, Instant time, Error *error)
{
    engine_lock(engine);
    bool ok = true;
    do {
        engine->clock.state.time =
            later(engine->clock.state.time, earlier(time, next_simulated_minute(engine)));
        ok = catch_up(engine, error);
    } while (ok && engine->clock.state.time < time);
    ok = ok && save_clock(engine, error);
    engine_unlock(engine);
    return ok;
}

/* Publishes what is due and saves the clock. If the store fails, the clock stops and says why. A live clock
 * keeps trying. */
static void publish_and_save(Engine *engine)
{
    Error error;
    Arena scratch = {0};
    bool ok = !engine->live || time(NULL) - engine->clock.state.time < LONGEST_LIVE_LAG ||
              downtime_note(engine, &(Notes){&scratch}, &error);
    arena_free(&scratch);
    if (ok)
        clock_advance(engine);
    if (!ok || !catch_up(engine, &error) || !save_clock(engine, &error)) {
        error_set(&engine->clock.fault, ERROR_REFUSED, "the clock has stopped: %s", error.message);
        engine->clock.state.paused = !engine->live;
        engine->clock.goal = 0;
        engine_announce(engine);
    } else if (engine->clock.fault.kind != ERROR_NONE) {
        engine->clock.fault.kind = ERROR_NONE;
        engine_announce(engine);
    } else if (engine->clock.goal && engine->clock.state.time >= engine->clock.goal && !engine->rewinders) {
        engine->clock.goal = 0;
        engine_announce(engine);
    }
}

/* Returns the seconds until the thread has work: a run, the next minute, or saving a clock that runs. */
static double idle_seconds(const Engine *engine)
{
    Market market = MARKET_RTD;
    if (engine->rewinders)
        return HOUR;
    if (engine->live)
        return engine->clock.fault.kind == ERROR_NONE ? 0.2 : 1;
    if (engine->clock.goal)
        return 0;
    if (engine->clock.state.paused || engine->clock.state.time >= engine->clock.end)
        return HOUR;
    Instant next = earlier(publisher_next_run(engine, &market),
                           interval_start(engine->clock.state.time, MINUTE) + MINUTE);
    return clamp(((double)next - free_running_time(engine)) / engine->clock.state.speed, 0.001, 1);
}

static void *keep_time(void *context)
{
    enum { STUDY_NICENESS = 10 }; /* so that a study's runs give way to the real ones */
    Engine *engine = context;
    if (engine->study)
        setpriority(PRIO_PROCESS, (id_t)gettid(), getpriority(PRIO_PROCESS, 0) + STUDY_NICENESS);
    pthread_mutex_lock(&engine->lock);
    while (!engine->clock.stopping) {
        if ((engine->clock.fault.kind == ERROR_NONE || engine->live) && !engine->rewinders)
            publish_and_save(engine);
        if (!engine->clock.stopping)
            lock_wait_until(engine, stopwatch() + idle_seconds(engine));
    }
    pthread_mutex_unlock(&engine->lock);
    return NULL;
}

void engine_start(Engine *engine)
{
    pthread_mutex_lock(&engine->lock);
    clock_anchor(&engine->clock);
    engine->clock.running = pthread_create(&engine->clock.thread, NULL, keep_time, engine) == 0;
    pthread_mutex_unlock(&engine->lock);
}

void engine_stop(Engine *engine)
{
    Error ignored; /* the clock was saved within the last second */
    engine_lock(engine);
    bool was_running = engine->clock.running;
    engine->clock.stopping = true;
    engine->clock.running = false;
    engine_announce(engine);
    engine_unlock(engine);
    if (!was_running)
        return;
    pthread_join(engine->clock.thread, NULL);
    engine_lock(engine);
    save_clock(engine, &ignored);
    engine_unlock(engine);
}

bool engine_await_goal(Engine *engine, Error *error)
{
    while (engine->clock.goal && !engine->clock.stopping)
        engine_wait(engine);
    if (engine->clock.goal)
        return FAIL(error, "the backend was stopped at %s", time_label(engine->clock.state.time).text);
    return engine->clock.fault.kind == ERROR_NONE || FAIL(error, "%s", engine->clock.fault.message);
}

bool engine_is_stopping(const Engine *engine)
{
    return engine->clock.stopping;
}

Instant engine_now(const Engine *engine)
{
    return engine->clock.state.time;
}

const ClockState *engine_clock(const Engine *engine)
{
    return &engine->clock.state;
}

Instant engine_end(const Engine *engine)
{
    return engine->clock.end;
}

Instant engine_goal(const Engine *engine)
{
    return engine->clock.goal;
}

const Error *engine_clock_fault(const Engine *engine)
{
    return &engine->clock.fault;
}

void engine_pause(Engine *engine)
{
    engine->clock.state.paused = true;
    engine->clock.goal = 0;
    engine_announce(engine);
}

void engine_set_speed(Engine *engine, double speed)
{
    engine->clock.state.speed = speed;
    clock_anchor(&engine->clock);
}

void engine_ignore_alarms(Engine *engine)
{
    engine->clock.state.watches = false;
}
