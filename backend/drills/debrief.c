/* The debrief, which compares the trainee with two benchmark runs of the same drill: one in which nobody
 * acts, and one that follows the reference script. Each benchmark is played on a copy of the database that is
 * rewound to the drill's start, and gets the instructor's events too. */
#include <inttypes.h>
#include <time.h>

#include "backend/drills/state.h"
#include "backend/engine/parallel.h"
#include "common/score_book.h"

typedef struct {
    Arena arena;
    Store copy;
    SessionOptions options;
    Entries injected;
    Score score;
    Error error;
    bool ok;
} Benchmark;

static bool play(Benchmark *benchmark, Engine *engine)
{
    Error *error = &benchmark->error;
    Moment start;
    if (!engine_moment_at(engine, engine_drill(engine)->span.from, &start, error) ||
        !engine_commit(engine, &(Effect){.rewinds_to = &start},
                       (Entry){.user = "debrief", .command = "sim rewind start"}, error))
        return false;
    engine_ignore_alarms(engine);
    if (!session_open(engine, benchmark->options, error))
        return false;
    EACH (const Entry, entry, benchmark->injected) {
        Request request;
        Reply reply = reply_new(&benchmark->arena);
        if (!engine_run_to(engine, entry->time, error))
            return false;
        engine_lock(engine);
        if (request_parse_line(&benchmark->arena, entry->command, &request, &(Error){0}))
            benchmark->options.run(engine, &request, &(Identity){entry->user, EVERY_ROLE}, &reply,
                                   &(Error){0});
        engine_unlock(engine);
    }
    if (!engine_run_to(engine, engine_end(engine), error) || !drill_timeline_update(engine, error))
        return false;
    benchmark->score = score_gather(engine, &benchmark->arena);
    return true;
}

static void *run_benchmark(void *context)
{
    Benchmark *benchmark = context;
    Engine *engine = engine_open(&(EngineOptions){.original = &benchmark->copy, .paused = true, .speed = NAN},
                                 &(Notes){&benchmark->arena}, &benchmark->error);
    if (engine) {
        benchmark->ok = play(benchmark, engine);
        session_close(engine);
        engine_close(engine);
    }
    return NULL;
}

static Entries injected_events(const DrillTimeline *timeline, Arena *arena)
{
    Entries injected = {0};
    EACH (const Entry, entry, timeline->entries)
        if (entry->origin == ORIGIN_PERSON && entry->change && !entry_is_action(entry))
            PUSH(arena, injected,
                 (Entry){entry->seq, entry->time, .user = arena_text(arena, entry->user),
                         .command = arena_text(arena, entry->command)});
    return injected;
}

/* Returns a deep copy of a score. */
static Score score_copy(Arena *arena, Score score, int objectives)
{
    OWN(arena, score.samples);
    OWN(arena, score.findings);
    score.objectives = COPY(arena, score.objectives, objectives);
    EACH (Finding, finding, score.findings)
        *finding = (Finding){finding->category,
                             finding->points,
                             finding->time,
                             arena_text(arena, finding->what),
                             arena_text(arena, finding->rule),
                             arena_text(arena, finding->better)};
    return score;
}

static bool play_benchmarks(Engine *engine, Entries injected, Error *error)
{
    Arena scratch = {0};
    Session *session = engine_session(engine);
    Benchmark *benchmarks = NEW(&scratch, Benchmark, PLAYER_COUNT);
    bool ok = true;
    for (Player player = PLAYER_NOBODY; player < PLAYER_COUNT; player++) {
        benchmarks[player] = (Benchmark){.options = {session->options.run, player}, .injected = injected};
        ok = ok && store_copy(&benchmarks[player].copy, engine_store(engine), NULL, error);
    }
    if (ok) {
        session->benchmarks_play = true;
        engine_begin_reading(engine);
        parallel_run(run_benchmark, &benchmarks[PLAYER_NOBODY], &benchmarks[PLAYER_REFERENCE]);
        engine_end_reading(engine);
        session->benchmarks_play = false;
        engine_announce(engine);
    }
    arena_free(&session->benchmark_arena);
    for (Player player = PLAYER_NOBODY; player < PLAYER_COUNT; player++) {
        ok = ok && (benchmarks[player].ok || FAIL(error, "%s", benchmarks[player].error.message));
        session->benchmarks[player] = ok ? score_copy(&session->benchmark_arena, benchmarks[player].score,
                                                      engine_drill(engine)->objectives.count)
                                         : (Score){0};
        store_close(&benchmarks[player].copy);
        arena_free(&benchmarks[player].arena);
    }
    arena_free(&scratch);
    return ok;
}

bool debrief_make(Engine *engine, Arena *arena, Debrief *debrief, Error *error)
{
    Session *session = engine_session(engine);
    const Drill *drill = engine_drill(engine);
    while (session->benchmarks_play)
        engine_wait(engine);
    if (!drill_timeline_update(engine, error))
        return false;
    *debrief = (Debrief){{score_gather(engine, arena)}, engine_now(engine) >= drill->span.to};
    if (!debrief->is_final) {
        score_finish(arena, &debrief->scores[PLAYER_TRAINEE], NULL, NULL);
        return true;
    }
    Entries injected = injected_events(&session->timeline, arena);
    int64_t key = injected.count ? injected.items[injected.count - 1].seq : 0;
    if (session->benchmarks_key != key) {
        session->benchmarks_key = -1;
        if (!play_benchmarks(engine, injected, error))
            return false;
        session->benchmarks_key = key;
    }
    for (Player player = 0; player < PLAYER_COUNT; player++) {
        if (player != PLAYER_TRAINEE)
            debrief->scores[player] = score_copy(arena, session->benchmarks[player], drill->objectives.count);
        score_finish(arena, &debrief->scores[player], &session->benchmarks[PLAYER_NOBODY],
                     &session->benchmarks[PLAYER_REFERENCE]);
    }
    return true;
}

/* Returns the trainee's name: the one given with --trainee, or else the user who took the most actions, or
 * else the last who moved the clock. */
static const char *trainee_of(const Session *session)
{
    const char *name = "nobody";
    int most = 0;
    EACH (const Entry, entry, session->timeline.entries) {
        int count = 0;
        EACH (const Entry, other, session->timeline.entries)
            count += entry_is_action(other) && text_same(entry->user, other->user);
        name = entry->origin == ORIGIN_PERSON && count >= most ? entry->user : name;
        most = max_int(most, count);
    }
    return session->options.trainee ? session->options.trainee : name;
}

bool debrief_record(Engine *engine, Error *error)
{
    Arena scratch = {0};
    Debrief debrief;
    const Entries *entries = &engine_session(engine)->timeline.entries;
    bool ok = debrief_make(engine, &scratch, &debrief, error);
    if (ok && entries->count) {
        const Entry *last = &entries->items[entries->count - 1];
        const Score *score = &debrief.scores[PLAYER_TRAINEE];
        ok = score_book_add(
            &(ScoreEntry){arena_printf(&scratch, "%" PRIx64 "-%" PRIx64 "-%x", (uint64_t)last->wall_time,
                                       (uint64_t)last->seq, (unsigned)fmod(fabs(score->cost), 1e6)),
                          trainee_of(engine_session(engine)), engine_drill(engine)->title, time(NULL),
                          score->total, 100, score->met, engine_drill(engine)->objectives.count},
            error);
    }
    arena_free(&scratch);
    return ok;
}
