/* Opening the engine, and committing commands to it. */
#include "backend/engine/engine.h"

#include <time.h>

#include "backend/store/change_json.h"
#include "common/stamp.h"

#define DRILL_WARM_UP HOUR

/* Older telemetry counts for nothing in any run. */
#define TELEMETRY_MEMORY (3 * HOUR)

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
        !first_clock(&engine->world, options, &engine->clock, error) ||
        !store_open(&engine->store, options->db, STORE_CREATE, error))
        return false;
    if (engine->store.empty)
        return store_start(&engine->store, options->files, &engine->clock, error);
    Arena scratch = {0};
    CaseFiles stored;
    bool ok = store_read_case(&engine->store, &scratch, &stored, error) &&
              (case_files_same(&stored, options->files) ||
               FAIL_AT(error, options->db, 0,
                       "this database holds another case, or an earlier form of this one; leave "
                       "the case out to resume it, or name a new database")) &&
              store_read_clock(&engine->store, &engine->clock, error);
    if (ok && (engine->clock.live_since || options->live)) {
        world_close(&engine->world);
        ok = world_open(&engine->world, &stored, engine->clock.live_since, &(Notes){&scratch}, error);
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
    ok = ok && store_read_clock(&engine->store, &engine->clock, error) &&
         world_open(&engine->world, &stored, engine->clock.live_since, notes, error);
    arena_free(&scratch);
    return ok;
}

bool engine_journal(const Engine *engine, Arena *arena, Instant from, Entries *entries, Error *error)
{
    bool ok = journal_read(&engine->store, arena, from, NEVER, entries, error);
    *entries = journal_lineage(arena, *entries, engine->world.seq);
    return ok;
}

void engine_open_results(Engine *engine)
{
    for (Market market = 0; market < MARKET_COUNT; market++) {
        results_close(&engine->results[market]);
        results_open(&engine->results[market], &engine->store, &engine->world.grid, &engine->world.history,
                     market, engine->clock.began);
    }
}

bool engine_load_state(Engine *engine, Error *error)
{
    Arena scratch = {0};
    Entries entries = {0};
    world_reset(&engine->world);
    bool ok =
        store_read_clock(&engine->store, &engine->clock, error) &&
        journal_read(&engine->store, &scratch, 0, engine->clock.time - TELEMETRY_MEMORY, &entries, error);
    entries = journal_lineage(&scratch, entries, entries.count ? entries.items[entries.count - 1].seq : 0);
    EACH (const Entry, entry, entries)
        ok = ok && (world_apply(&engine->world, entry, error) || FAILED_AT(error, engine->store.path, 0));
    ok = ok && archive_read_history(&engine->store, &engine->world.grid, NULL, &engine->world.history, error);
    engine_open_results(engine);
    arena_free(&scratch);
    return ok;
}

void engine_init(Engine *engine)
{
    pthread_condattr_t steady;
    *engine = (Engine){.lock = PTHREAD_MUTEX_INITIALIZER};
    pthread_condattr_init(&steady);
    pthread_condattr_setclock(&steady, CLOCK_MONOTONIC);
    pthread_cond_init(&engine->changed, &steady);
}

static bool load(Engine *engine, const EngineOptions *options, Notes *notes, Error *error)
{
    engine_init(engine);
    if (!(options->files ? open_with_case : open_stored_case)(engine, options, notes, error) ||
        !engine_load_state(engine, error))
        return false;
    if (engine->results[MARKET_RTD].latest->count && !options->original)
        notes_add(notes, "resuming %s at %s%s", options->db, time_label(engine->clock.time).text,
                  options->start || !isnan(options->speed)
                      ? "; --start and --speed apply only to a new database"
                      : "");
    engine->live = engine->clock.live_since && !engine->world.drill && !options->original;
    if (options->live && !engine->live)
        return FAIL_AT(error, options->db, 0,
                       "this is a simulation, and cannot go live; name a new database");
    engine->clock.paused = !engine->live && (engine->clock.paused || options->paused);
    engine->end = engine->world.drill ? engine->world.drill->span.to : case_span(&engine->world.grid).to;
    if (engine->live && !engine_note_downtime(engine, notes, error))
        return false;
    return options->drill || engine_run_to(engine, engine->live ? time(NULL) : engine->clock.time, error);
}

bool engine_open(Engine *engine, const EngineOptions *options, Notes *notes, Error *error)
{
    if (load(engine, options, notes, error))
        return true;
    engine_close(engine);
    return false;
}

void engine_close(Engine *engine)
{
    engine_stop(engine);
    topology_close(&engine->spare);
    topology_close(&engine->stages[0]);
    topology_close(&engine->stages[1]);
    arena_free(&engine->tallies.arena);
    arena_free(&engine->replay.arena);
    statements_close(&engine->statements);
    for (Market market = 0; market < MARKET_COUNT; market++)
        results_close(&engine->results[market]);
    store_close(&engine->store);
    world_close(&engine->world);
    pthread_cond_destroy(&engine->changed);
}

bool engine_commit(Engine *engine, const Effect *effect, Entry entry, Error *error)
{
    Arena scratch = {0};
    ClockState clock = engine->clock;
    entry.parent = engine->world.seq;
    entry.seq = entry.parent + 1;
    entry.time = clock.time;
    entry.wall_time = time(NULL);
    entry.write_more = effect->write_more;
    entry.context = effect->context;
    if (effect->rewinds_to)
        return engine_rewind(engine, *effect->rewinds_to, entry, error);
    if (effect->moves_clock) {
        clock.paused = effect->paused;
        clock.speed = effect->speed;
        clock.watches = effect->watches;
        clock.directed = engine_ticks(engine) ? clock.directed : interval_start(clock.time, MINUTE);
    }
    /* The desk takes the change from the entry, as it will after a restart. */
    entry.change = change_write(&scratch, &engine->world.grid, &effect->change);
    bool ok = engine->replays || (journal_append(&engine->store, &entry, &clock, error) &&
                                  world_apply(&engine->world, &entry, error));
    if (ok && effect->moves_clock) {
        engine->clock = clock;
        engine->goal = effect->goal;
        engine->fault.kind = ERROR_NONE;
        engine_anchor_clock(engine);
    }
    engine->actions += ok && entry.change && effect->change.kind != CHANGE_TELEMETRY;
    engine->stored_fault = ok ? (Error){0} : *error;
    engine_announce(engine);
    arena_free(&scratch);
    return ok;
}
