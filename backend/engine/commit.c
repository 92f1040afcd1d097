/* Commits a command: its change is parsed back, then journalled, and only then applied. */
#include <time.h>

#include "backend/engine/internal.h"
#include "backend/store/change_json.h"

static ClockState clock_after(const Engine *engine, const Effect *effect)
{
    ClockState clock = engine->clock.state;
    if (!effect->moves_clock)
        return clock;
    clock.paused = effect->paused;
    clock.speed = effect->speed;
    clock.watches = effect->watches;
    clock.directed = clock_simulates(engine) ? clock.directed : interval_start(clock.time, MINUTE);
    return clock;
}

/* The desk takes the change as it is parsed from the entry, exactly as it will after a restart. So an entry
 * that could not be replayed is never stored. */
static bool journal_and_apply(Engine *engine, const Entry *entry, const ClockState *clock, Arena *scratch,
                              Error *error)
{
    Change parsed = {CHANGE_NONE};
    Error cause;
    if (entry->change && !change_read(scratch, &engine->world.grid, entry->change, &parsed, &cause))
        return FAIL(error, "nothing was done, because the journal could not read this change back: %s",
                    cause.message);
    if (!journal_append(&engine->store, entry, clock, error)) {
        engine->journal_fault = *error;
        return false;
    }
    engine->journal_fault = (Error){0};
    world_take(&engine->world, entry, &parsed);
    return true;
}

bool engine_commit(Engine *engine, const Effect *effect, Entry entry, Error *error)
{
    Arena scratch = {0};
    ClockState clock = clock_after(engine, effect);
    entry.parent = engine->world.seq;
    entry.seq = entry.parent + 1;
    entry.time = clock.time;
    entry.wall_time = time(NULL);
    entry.write_more = effect->write_more;
    entry.context = effect->context;
    if (effect->rewinds_to)
        return rewind_to(engine, *effect->rewinds_to, entry, error);
    entry.change = change_write(&scratch, &engine->world.grid, &effect->change);
    bool ok = engine->replays || journal_and_apply(engine, &entry, &clock, &scratch, error);
    if (ok && effect->moves_clock) {
        engine->clock.state = clock;
        engine->clock.goal = effect->goal;
        engine->clock.fault.kind = ERROR_NONE;
        clock_anchor(&engine->clock);
    }
    engine->actions += ok && entry.change && effect->change.kind != CHANGE_TELEMETRY;
    engine_announce(engine);
    arena_free(&scratch);
    return ok;
}

const Error *engine_journal_fault(const Engine *engine)
{
    return &engine->journal_fault;
}
