/* Opens an engine on a new or a stored database, and closes it. */
#include <stdlib.h>
#include <time.h>

#include "backend/engine/internal.h"
#include "backend/store/earlier_cases.h"
#include "common/stamp.h"

#define DRILL_WARM_UP HOUR

static bool first_clock(const World *world, const EngineOptions *options, ClockState *clock, Error *error)
{
    Window span = case_span(&world->grid);
    Instant start = world->drill ? world->drill->span.from : span.from;
    double speed = !isnan(options->speed) ? options->speed : world->drill ? world->drill->speed : 1;
    if (options->live) {
        Instant now = time(NULL);
        *clock = (ClockState){later(span.from, now - options->warm_up), now, 1,
                              .live_since = world->grid.first_day};
        return true;
    }
    if (world->drill && options->start)
        return FAIL_AS(error, ERROR_USAGE, "--start: a drill has its own");
    if (options->start && !time_parse(options->start, span.from, &start, error))
        return FAILED_AT(error, "--start", 0);
    if (!window_holds(span, start))
        return FAIL(error, "--start: %s is outside the case, which runs from %s to %s",
                    time_label(start).text, time_label(span.from).text, time_label(span.to).text);
    if (speed < SLOWEST_SPEED || speed > FASTEST_SPEED)
        return FAIL(error, "--speed must be from %g to %d", SLOWEST_SPEED, FASTEST_SPEED);
    *clock = (ClockState){later(span.from, start - later(options->warm_up, world->drill ? DRILL_WARM_UP : 0)),
                          start, speed, options->paused || world->drill, interval_start(start - 1, MINUTE)};
    return true;
}

static bool open_with_case(Engine *engine, const EngineOptions *options, Notes *notes, Error *error)
{
    if (!world_open(&engine->world, options->files, options->live ? LIVE_TODAY : 0, notes, error) ||
        !first_clock(&engine->world, options, &engine->clock.state, error) ||
        !store_open(&engine->store, options->db, STORE_CREATE, error))
        return false;
    if (engine->store.empty)
        return store_start(&engine->store, options->files, &engine->clock.state, error);
    Arena scratch = {0};
    CaseFiles stored;
    bool ok = store_read_case(&engine->store, &scratch, &stored, error);
    bool is_same = ok && case_files_same(&stored, options->files);
    ok = ok &&
         (is_same || case_is_earlier_form(&stored, options->files) ||
          (options->files->without_ac && case_files_same(&stored, options->files->without_ac)) ||
          FAIL_AT(error, options->db, 0,
                  "this database holds another case, or an earlier form of this one; leave "
                  "the case out to resume it, or name a new database")) &&
         store_read_clock(&engine->store, &engine->clock.state, error);
    if (ok && (!is_same || engine->clock.state.live_since || options->live)) {
        world_close(&engine->world);
        ok = world_open(&engine->world, &stored, engine->clock.state.live_since, &(Notes){&scratch}, error);
    }
    arena_free(&scratch);
    return ok;
}

static bool open_stored_case(Engine *engine, const EngineOptions *options, Notes *notes, Error *error)
{
    Arena scratch = {0};
    CaseFiles stored = {0};
    bool ok = (options->original ? store_copy(&engine->store, options->original, options->db, error)
                                 : store_open(&engine->store, options->db, STORE_RESUME, error)) &&
              (!options->drill || store_write_file(&engine->store, CASE_DRILL, options->drill, error)) &&
              store_read_case(&engine->store, &scratch, &stored, error);
    stored.files[CASE_DRILL] = options->drill ? *options->drill : stored.files[CASE_DRILL];
    ok = ok && store_read_clock(&engine->store, &engine->clock.state, error) &&
         world_open(&engine->world, &stored, engine->clock.state.live_since, notes, error);
    arena_free(&scratch);
    return ok;
}

static bool load(Engine *engine, const EngineOptions *options, Notes *notes, Error *error)
{
    if (!(options->files ? open_with_case : open_stored_case)(engine, options, notes, error) ||
        !state_load(engine, error))
        return false;
    if (engine->results[MARKET_RTD].latest->count && !options->original)
        notes_add(notes, "resuming %s at %s%s", options->db, time_label(engine->clock.state.time).text,
                  options->start || !isnan(options->speed)
                      ? "; --start and --speed apply only to a new database"
                      : "");
    engine->live = engine->clock.state.live_since && !engine->world.drill && !options->original;
    if (options->live && !engine->live)
        return FAIL_AT(error, options->db, 0,
                       "this is a simulation, and cannot go live; name a new database");
    engine->clock.state.paused = !engine->live && (engine->clock.state.paused || options->paused);
    engine->clock.end =
        engine->world.drill ? engine->world.drill->span.to : case_span(&engine->world.grid).to;
    if (engine->live && !downtime_note(engine, notes, error))
        return false;
    return options->drill ||
           engine_run_to(engine, engine->live ? time(NULL) : engine->clock.state.time, error);
}

static Engine *engine_new(void)
{
    Engine *engine = calloc(1, sizeof *engine);
    if (!engine)
        abort();
    lock_init(engine);
    return engine;
}

Engine *engine_open(const EngineOptions *options, Notes *notes, Error *error)
{
    Engine *engine = engine_new();
    if (load(engine, options, notes, error))
        return engine;
    engine_close(engine);
    return NULL;
}

Engine *engine_open_to_follow(const char *db, struct Follower *follower, Error *error)
{
    Arena scratch = {0};
    Entries entries = {0};
    Engine *engine = engine_new();
    Store *store = &engine->store;
    engine->follower = follower;
    engine->clock = (Clock){{time(NULL), time(NULL), 1}, NEVER};
    bool ok = store_open(store, db, STORE_CREATE, error) &&
              (!store->empty || store_start(store, &(CaseFiles){0}, &engine->clock.state, error)) &&
              (!store_read_case(store, &scratch, &(CaseFiles){0}, &(Error){0}) ||
               FAIL_AT(error, db, 0, "this database holds a case; name another for OASIS")) &&
              journal_read(store, &scratch, 0, NEVER, &entries, error);
    engine->world.seq = entries.count;
    arena_free(&scratch);
    if (ok)
        return engine;
    engine_close(engine);
    return NULL;
}

void engine_close(Engine *engine)
{
    engine_stop(engine);
    screening_close(engine);
    topology_close(&engine->spare);
    topology_close(&engine->previews.base);
    topology_close(&engine->previews.changed);
    arena_free(&engine->usage_cache.arena);
    arena_free(&engine->outlook.arena);
    arena_free(&engine->replay.arena);
    statements_close(&engine->statements);
    for (Market market = 0; market < MARKET_COUNT; market++)
        results_close(&engine->results[market]);
    store_close(&engine->store);
    world_close(&engine->world);
    pthread_cond_destroy(&engine->changed);
    free(engine);
}
