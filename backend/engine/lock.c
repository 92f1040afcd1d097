/* The engine's lock, and the ways to wait on it. */
#include <time.h>

#include "backend/engine/internal.h"

void lock_init(Engine *engine)
{
    pthread_condattr_t steady;
    pthread_mutex_init(&engine->lock, NULL);
    pthread_condattr_init(&steady);
    pthread_condattr_setclock(&steady, CLOCK_MONOTONIC);
    pthread_cond_init(&engine->changed, &steady);
}

void engine_lock(Engine *engine)
{
    pthread_mutex_lock(&engine->lock);
    clock_advance(engine);
}

void engine_unlock(Engine *engine)
{
    pthread_mutex_unlock(&engine->lock);
}

void engine_wait(Engine *engine)
{
    pthread_cond_wait(&engine->changed, &engine->lock);
}

void lock_wait_until(Engine *engine, double stopwatch_time)
{
    struct timespec deadline = {(time_t)stopwatch_time,
                                (long)(1e9 * (stopwatch_time - floor(stopwatch_time)))};
    pthread_cond_timedwait(&engine->changed, &engine->lock, &deadline);
}

void engine_announce(Engine *engine)
{
    engine->revision++;
    pthread_cond_broadcast(&engine->changed);
}

void engine_await_revision(Engine *engine, int64_t revision, double seconds)
{
    for (double until = stopwatch() + seconds;
         engine->revision == revision && !engine->clock.stopping && stopwatch() < until;)
        lock_wait_until(engine, until);
    clock_advance(engine);
}

int64_t engine_revision(const Engine *engine)
{
    return engine->revision;
}

void engine_begin_reading(Engine *engine)
{
    engine->readers++;
    engine_unlock(engine);
}

void engine_end_reading(Engine *engine)
{
    engine_lock(engine);
    engine->readers--;
    pthread_cond_broadcast(&engine->changed);
}

void engine_begin_import(Engine *engine)
{
    while (engine->importing)
        engine_wait(engine);
    engine->importing = true;
    engine_unlock(engine);
}

void engine_end_import(Engine *engine)
{
    engine_lock(engine);
    engine->importing = false;
    pthread_cond_broadcast(&engine->changed);
}
