/* Rewinds the engine to an earlier moment. Only binding intervals are stored, but a run also builds on the
 * advisory intervals before it. So the earlier state is found by solving the runs since a checkpoint
 * again. */
#include "backend/engine/internal.h"

void engine_await_quiet(Engine *engine)
{
    engine->rewinders++;
    while (engine->readers || engine->previews.running || engine->statements.holder)
        engine_wait(engine);
    engine->rewinders--;
    pthread_cond_broadcast(&engine->changed);
}

static Entries branch_of(const Engine *engine, Arena *arena, Entries all)
{
    return engine->replays ? engine->replay.entries : journal_lineage(arena, all, engine->world.seq);
}

bool engine_moment_at(const Engine *engine, Instant time, Moment *moment, Error *error)
{
    Arena scratch = {0};
    Entries entries;
    bool ok = journal_read(&engine->store, &scratch, 0, NEVER, &entries, error);
    entries = branch_of(engine, &scratch, entries);
    *moment = (Moment){0, time};
    EACH (const Entry, entry, entries)
        moment->seq = entry->time < time ? entry->seq : moment->seq;
    arena_free(&scratch);
    return ok;
}

/* Solves a stored run again to get its advisory intervals. The binding intervals are then read from the
 * store, because what was published stands even if this version's solver differs. */
static bool run_again(Engine *engine, RunKey key, Error *error)
{
    Arena scratch = {0};
    World *world = &engine->world;
    RunInput input = world_run_input(world, &world->topology, &scratch, key.market, key.start);
    Publication publication = run_market(&input);
    bool ok = true;
    for (int t = 0; ok && t < publication.binding_count; t++)
        ok = archive_read(&engine->store, &publication.arena, &world->grid,
                          (RunKey){key.market, publication.run.items[t].start}, &publication.run.items[t],
                          error);
    engine->replay.last_run = publication.time;
    publication_keep(&publication, key.market, &world->history);
    results_advance(&engine->results[key.market]);
    arena_free(&scratch);
    return ok;
}

static const Entry *next_entry(const ReplayJournal *replay, int64_t last)
{
    return replay->next < replay->entries.count && replay->entries.items[replay->next].seq <= last
               ? &replay->entries.items[replay->next]
               : NULL;
}

/* Applies journal entries and stored runs in the order in which they happened. An entry can delay a run, so
 * the next run is looked up again after each entry. */
bool rewind_play_journal(Engine *engine, Moment until, Error *error)
{
    for (bool ok = true; ok; engine_announce(engine)) {
        RunKey key = {MARKET_RTD, .seq = NEVER};
        const Entry *entry = next_entry(&engine->replay, until.seq);
        bool is_due = publisher_next_run(engine, &key.market) <= until.time;
        key.start = engine->results[key.market].published.to;
        if (is_due && !archive_read_seq(&engine->store, &key, error))
            return false;
        is_due = is_due && key.seq != NEVER && key.seq <= until.seq;
        if (entry && (is_due ? entry->seq <= key.seq : entry->time <= until.time))
            ok = world_apply(&engine->world, &engine->replay.entries.items[engine->replay.next++], error);
        else if (is_due)
            ok = run_again(engine, key, error);
        else
            return true;
    }
    return false;
}

static bool seek(Engine *engine, Moment moment, Error *error)
{
    Checkpoint checkpoint;
    ReplayJournal *replay = &engine->replay;
    if (!checkpoint_find(&engine->store, moment.time, moment.seq, &checkpoint, error))
        return false;
    world_reset(&engine->world);
    arena_free(&engine->usage_cache.arena);
    engine->usage_cache = (UsageCache){0};
    statements_close(&engine->statements);
    engine->epoch++;
    engine->actions++;
    replay->next = 0;
    replay->last_run = checkpoint.time;
    bool ok = !checkpoint.time || archive_read_history(&engine->store, &engine->world.grid, &checkpoint,
                                                       &engine->world.history, error);
    state_open_results(engine);
    while (ok && next_entry(replay, checkpoint.seq))
        ok = world_apply(&engine->world, &replay->entries.items[replay->next++], error);
    return ok && rewind_play_journal(engine, moment, error);
}

static ClockState clock_at(ClockState clock, Moment moment)
{
    clock.time = moment.time;
    clock.paused = true;
    clock.directed = interval_start(moment.time - !moment.directed, MINUTE);
    return clock;
}

/* Returns the last moment that the present branch shares with `target`, the journal entries that lead to
 * `moment`. */
static Moment last_shared_moment(Entries target, Entries present, Moment moment)
{
    int shared = 0;
    while (shared < min_int(target.count, present.count) &&
           target.items[shared].seq == present.items[shared].seq)
        shared++;
    return (Moment){shared ? target.items[shared - 1].seq : 0,
                    shared < target.count ? target.items[shared].time : moment.time};
}

/* Starts a new branch of the journal at a moment. A moment on another branch is reached by going back to
 * where the branches part, and playing forward from there. */
static bool branch_off(Engine *engine, Moment moment, Entry entry, Error *error)
{
    ReplayJournal *replay = &engine->replay;
    Entries all;
    ClockState clock = clock_at(engine->clock.state, moment);
    if (!journal_read(&engine->store, &replay->arena, 0, 0, &all, error))
        return false;
    replay->entries = journal_lineage(&replay->arena, all, moment.seq);
    entry.parent = moment.seq;
    entry.time = moment.time;
    if (!seek(engine, last_shared_moment(replay->entries, branch_of(engine, &replay->arena, all), moment),
              error))
        return false;
    Checkpoint point = {replay->last_run};
    for (Market market = 0; market < MARKET_COUNT; market++)
        point.published[market] = engine->results[market].published.to;
    bool ok = checkpoint_return(&engine->store, &engine->world.grid, &point, &engine->world.history, &entry,
                                &clock, error);
    engine->clock.state = clock;
    for (const Entry *next; ok && (next = next_entry(replay, NEVER)); replay->next++)
        ok = publisher_run_until(engine, next->time, error) && world_apply(&engine->world, next, error);
    return ok && publisher_run_until(engine, moment.time, error) &&
           world_apply(&engine->world, &entry, error);
}

bool rewind_to(Engine *engine, Moment moment, Entry entry, Error *error)
{
    bool ok = engine->replays ? seek(engine, (Moment){NEVER, moment.time}, error)
                              : branch_off(engine, moment, entry, error);
    if (engine->replays) {
        engine->clock.state = clock_at(engine->clock.state, moment);
    } else {
        arena_free(&engine->replay.arena);
        engine->replay = (ReplayJournal){0};
    }
    if (!ok && !engine->replays)
        state_load(engine, &engine->clock.fault);
    engine->clock.goal = 0;
    engine->clock.saved_time = 0;
    clock_anchor(&engine->clock);
    engine_announce(engine);
    return ok;
}

bool engine_replay(Engine *engine, Instant time, Error *error)
{
    engine->clock.end = engine->clock.state.time;
    engine->replays =
        journal_read(&engine->store, &engine->replay.arena, 0, 0, &engine->replay.entries, error);
    engine->replay.entries =
        journal_lineage(&engine->replay.arena, engine->replay.entries, engine->world.seq);
    return engine->replays && rewind_to(engine, (Moment){0, time}, (Entry){0}, error);
}

int64_t engine_epoch(const Engine *engine)
{
    return engine->epoch;
}
