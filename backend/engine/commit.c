/* Commits a command: its change is parsed back, then journalled, and only then applied. The actions of a
 * batch are first tried on a copy of the desk, and are then journalled together. */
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

/* Fills in the entry that comes `place` entries after the last one. */
static void place_entry(const Engine *engine, Entry *entry, int place)
{
    entry->parent = engine->world.seq + place;
    entry->seq = entry->parent + 1;
    entry->time = engine->clock.state.time;
    entry->wall_time = time(NULL);
}

/* The desk takes a change as it is parsed from its entry, exactly as it will after a restart. So an entry
 * that could not be replayed is never stored. */
static bool read_back(const Engine *engine, Arena *arena, const char *json, Change *parsed, Error *error)
{
    Error cause;
    *parsed = (Change){CHANGE_NONE};
    return !json || change_read(arena, &engine->world.grid, json, parsed, &cause) ||
           FAIL(error, "nothing was done, because the journal could not read this change back: %s",
                cause.message);
}

static bool journal_and_apply(Engine *engine, Entries entries, const ClockState *clock, Arena *scratch,
                              Error *error)
{
    Change *parsed = NEW(scratch, Change, entries.count);
    for (int i = 0; i < entries.count; i++)
        if (!read_back(engine, scratch, entries.items[i].change, &parsed[i], error))
            return false;
    if (!journal_append(&engine->store, entries, clock, error)) {
        engine->journal_fault = *error;
        return false;
    }
    engine->journal_fault = (Error){0};
    for (int i = 0; i < entries.count; i++) {
        world_take(&engine->world, &entries.items[i], &parsed[i]);
        engine->actions += entries.items[i].change && parsed[i].kind != CHANGE_TELEMETRY;
    }
    return true;
}

bool engine_commit(Engine *engine, const Effect *effect, Entry entry, Error *error)
{
    Arena scratch = {0};
    ClockState clock = clock_after(engine, effect);
    place_entry(engine, &entry, 0);
    entry.write_more = effect->write_more;
    entry.context = effect->context;
    if (effect->rewinds_to)
        return rewind_to(engine, *effect->rewinds_to, entry, error);
    entry.change = change_write(&scratch, &engine->world.grid, &effect->change);
    bool ok = engine->replays || journal_and_apply(engine, (Entries){&entry, 1}, &clock, &scratch, error);
    if (ok && effect->moves_clock) {
        engine->clock.state = clock;
        engine->clock.goal = effect->goal;
        engine->clock.fault.kind = ERROR_NONE;
        clock_anchor(&engine->clock);
    }
    engine_announce(engine);
    arena_free(&scratch);
    return ok;
}

bool engine_commit_all(Engine *engine, Changes changes, Entries entries, Error *error)
{
    Arena scratch = {0};
    OWN(&scratch, entries);
    for (int i = 0; i < entries.count; i++) {
        place_entry(engine, &entries.items[i], i);
        entries.items[i].change = change_write(&scratch, &engine->world.grid, &changes.items[i]);
    }
    bool ok = journal_and_apply(engine, entries, &engine->clock.state, &scratch, error);
    engine_announce(engine);
    arena_free(&scratch);
    return ok;
}

Desk engine_begin_trial(Engine *engine, Arena *arena)
{
    Desk real = engine->world.desk;
    engine->world.desk = desk_as_of(&real, arena, engine->world.seq);
    engine->world.desk.seq = engine->world.seq;
    engine->in_trial = true;
    return real;
}

bool engine_try(Engine *engine, const Change *change, const char *user, Error *error)
{
    Desk *desk = &engine->world.desk;
    Change parsed;
    if (!read_back(engine, desk->arena, change_write(desk->arena, desk->grid, change), &parsed, error))
        return false;
    desk->seq++;
    desk_apply(desk, &parsed, engine->clock.state.time, user);
    engine->actions++;
    return true;
}

/* What was worked out from the copy is out of date now, which a rise in `actions` says. */
void engine_end_trial(Engine *engine, const Desk *real)
{
    engine->world.desk = *real;
    engine->in_trial = false;
    engine->actions++;
}

const Error *engine_journal_fault(const Engine *engine)
{
    return &engine->journal_fault;
}
