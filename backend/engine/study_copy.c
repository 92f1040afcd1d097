/* Copies an engine for a study, and takes out of the copy whatever would foretell the simulation. */
#include "backend/engine/study_copy.h"

#include "backend/engine/internal.h"

/* A study's clock can be stepped this far. */
#define STUDY_REACH FULL_DAY

void engine_attach_studies(Engine *engine, struct Studies *studies)
{
    engine->studies = studies;
}

struct Studies *engine_studies(const Engine *engine)
{
    return engine->studies;
}

struct Study *engine_study(const Engine *engine)
{
    return engine->study;
}

/* Ends a ramp now, and returns the share of it that has come. */
static double stop_ramp(double *ramp_minutes, Instant from, Instant now)
{
    double gone_minutes = (double)(now - from) / MINUTE;
    double share = gone_minutes < *ramp_minutes ? gone_minutes / *ramp_minutes : 1;
    *ramp_minutes = fmin(*ramp_minutes, gone_minutes);
    return share;
}

/* A trainee is not told how far an event under way will go, or when it will end. So in the copy it stays as
 * it is now. */
static void hold_events(Desk *desk, Instant now)
{
    EACH (Record, record, desk->records) {
        if ((!record_is_disturbance(record->kind) && record->kind != RECORD_STUCK) ||
            !window_holds(record->window, now))
            continue;
        record->window.to = record->planned_to = NEVER;
        if (record->kind == RECORD_LOAD_CHANGE)
            record->load_change.mw *= stop_ramp(&record->load_change.ramp_minutes, record->window.from, now);
        if (record->kind == RECORD_WEATHER) {
            double share = stop_ramp(&record->weather.ramp_minutes, record->window.from, now);
            record->weather.mw *= share;
            record->weather.share *= share;
        }
    }
}

/* The random draws of the copy would be the very ones that the real simulation is about to make. */
static void hide_the_future(World *world, Instant now)
{
    world->grid.study_from = now;
    world->grid.tariff.start_failure_share = 0;
    world->grid.tariff.misread_share = 0;
    if (world->drill)
        hold_events(&world->desk, now);
}

/* The copy is read through a connection of its own, which sees one moment of the database and holds up no
 * writer. */
Engine *engine_copy_for_study(Engine *real, struct Study *study, Error *error)
{
    Arena scratch = {0};
    Store original = {.path = real->store.path};
    if (!store_save_clock(&real->store, &real->clock.state, error))
        return NULL;
    engine_unlock(real);
    Engine *copy = engine_open(&(EngineOptions){.original = &original, .paused = true, .speed = NAN},
                               &(Notes){&scratch}, error);
    if (copy) {
        Instant now = engine_now(copy);
        copy->study = study;
        copy->clock.end = earlier(copy->clock.end, now + STUDY_REACH);
        engine_ignore_alarms(copy);
        hide_the_future(&copy->world, now);
    }
    arena_free(&scratch);
    engine_lock(real);
    return copy;
}
