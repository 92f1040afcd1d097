/* Opening the engine, and committing commands to it. */
#include "backend/engine/engine.h"

#include <time.h>

#include "backend/store/change_json.h"
#include "common/stamp.h"

static bool first_clock(const Case *grid, const EngineOptions *options, ClockState *clock, Error *error)
{
    Window span = case_span(grid);
    Instant start = span.from;
    if (options->start && !time_parse(options->start, span.from, &start, error))
        return FAILED_AT(error, "--start", 0);
    if (!window_holds(span, start))
        return FAIL(error, "--start: %s is outside the case, which runs from %s to %s",
                    time_label(start).text, time_label(span.from).text, time_label(span.to).text);
    if (options->speed < SLOWEST_SPEED || options->speed > FASTEST_SPEED)
        return FAIL(error, "--speed must be from %g to %d", SLOWEST_SPEED, FASTEST_SPEED);
    *clock = (ClockState){later(span.from, start - options->warm_up), start, options->speed, options->paused};
    return true;
}

static bool open_with_case(Engine *engine, const EngineOptions *options, Notes *notes, Error *error)
{
    if (!world_open(&engine->world, options->files, notes, error) ||
        !first_clock(&engine->world.grid, options, &engine->clock, error) ||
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
                       "the case out to resume it, or name a new database"));
    arena_free(&scratch);
    return ok;
}

static bool open_stored_case(Engine *engine, const EngineOptions *options, Notes *notes, Error *error)
{
    Arena scratch = {0};
    CaseFiles stored;
    bool ok = store_open(&engine->store, options->db, STORE_RESUME, error) &&
              store_read_case(&engine->store, &scratch, &stored, error) &&
              world_open(&engine->world, &stored, notes, error);
    arena_free(&scratch);
    return ok;
}

static bool replay_journal(Engine *engine, Error *error)
{
    Arena scratch = {0};
    Entries entries = {0};
    bool ok = journal_read(&engine->store, &scratch, &entries, error);
    EACH (const Entry, entry, entries)
        ok = ok && (world_apply(&engine->world, entry, error) || FAILED_AT(error, engine->store.path, 0));
    arena_free(&scratch);
    return ok;
}

static bool load(Engine *engine, const EngineOptions *options, Notes *notes, Error *error)
{
    pthread_condattr_t steady;
    *engine = (Engine){.lock = PTHREAD_MUTEX_INITIALIZER};
    pthread_condattr_init(&steady);
    pthread_condattr_setclock(&steady, CLOCK_MONOTONIC);
    pthread_cond_init(&engine->changed, &steady);
    if (!(options->files ? open_with_case : open_stored_case)(engine, options, notes, error) ||
        !store_read_clock(&engine->store, &engine->clock, error) || !replay_journal(engine, error) ||
        !archive_read_history(&engine->store, &engine->world.grid, &engine->world.history, error))
        return false;
    for (Market market = 0; market < MARKET_COUNT; market++)
        results_open(&engine->results[market], &engine->store, &engine->world.grid, &engine->world.history,
                     market, engine->clock.began);
    if (engine->results[MARKET_RTD].latest->count)
        notes_add(notes, "resuming %s at %s%s", options->db, time_label(engine->clock.time).text,
                  options->start || options->speed != 1 ? "; --start and --speed apply only to a new database"
                                                        : "");
    engine->clock.paused |= options->paused;
    return engine_run_to(engine, engine->clock.time, error);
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
    statements_close(&engine->statements);
    for (Market market = 0; market < MARKET_COUNT; market++)
        results_close(&engine->results[market]);
    store_close(&engine->store);
    world_close(&engine->world);
    pthread_cond_destroy(&engine->changed);
}

bool engine_commit(Engine *engine, const Effect *effect, const char *user, const char *command, Error *error)
{
    Arena scratch = {0};
    ClockState clock = engine->clock;
    if (effect->moves_clock) {
        clock.paused = effect->paused;
        clock.speed = effect->speed;
    }
    /* The desk takes the change from the entry, as it will after a restart. */
    Entry entry = {engine->world.seq + 1,
                   clock.time,
                   time(NULL),
                   user,
                   command,
                   change_write(&scratch, &engine->world.grid, &effect->change)};
    bool ok =
        journal_append(&engine->store, &entry, &clock, error) && world_apply(&engine->world, &entry, error);
    if (ok && effect->moves_clock) {
        engine->clock = clock;
        engine->goal = effect->goal;
        engine->fault.kind = ERROR_NONE;
        engine_anchor_clock(engine);
    }
    engine->actions += ok && entry.change;
    engine_announce(engine);
    arena_free(&scratch);
    return ok;
}
