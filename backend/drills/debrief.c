/* The trainee beside two other players of the same drill: nobody, and the reference script. Each plays on a
 * copy of the database, taken back to the drill's start, and meets the instructor's events too. */
#include <inttypes.h>
#include <time.h>

#include "backend/drills/state.h"
#include "backend/engine/pair.h"
#include "common/score_book.h"

typedef struct {
    Arena arena;
    Engine engine;
    Store copy;
    SessionOptions options;
    Entries injected;
    Score score;
    Error error;
    bool ok;
} Rival;

static bool play(Rival *rival)
{
    Engine *engine = &rival->engine;
    Error *error = &rival->error;
    Moment start;
    if (!engine_moment_at(engine, engine->world.drill->span.from, &start, error) ||
        !engine_commit(engine, &(Effect){.rewinds_to = &start},
                       (Entry){.user = "debrief", .command = "sim rewind start"}, error))
        return false;
    engine->clock.watches = false;
    if (!session_open(engine, rival->options, error))
        return false;
    EACH (const Entry, entry, rival->injected) {
        Request request;
        Reply reply = reply_new(&rival->arena);
        if (!engine_run_to(engine, entry->time, error))
            return false;
        engine_lock(engine);
        if (request_parse_line(&rival->arena, entry->command, &request, &(Error){0}))
            rival->options.run(engine, &request, &(Identity){entry->user, EVERY_ROLE}, &reply, &(Error){0});
        engine_unlock(engine);
    }
    if (!engine_run_to(engine, engine->end, error) || !trail_update(engine, error))
        return false;
    rival->score = score_gather(engine, &rival->arena);
    return true;
}

static void *run_rival(void *context)
{
    Rival *rival = context;
    if (engine_open(&rival->engine, &(EngineOptions){.original = &rival->copy, .paused = true, .speed = NAN},
                    &(Notes){&rival->arena}, &rival->error)) {
        rival->ok = play(rival);
        session_close(&rival->engine);
        engine_close(&rival->engine);
    }
    return NULL;
}

static Entries injected_events(const Trail *trail, Arena *arena)
{
    Entries injected = {0};
    EACH (const Entry, entry, trail->entries)
        if (entry->origin == ORIGIN_PERSON && entry->change && !entry_is_deed(entry))
            PUSH(arena, injected,
                 (Entry){entry->seq, entry->time, .user = arena_text(arena, entry->user),
                         .command = arena_text(arena, entry->command)});
    return injected;
}

/* The copy of a score shares nothing with it. */
static Score keep(Arena *arena, Score score, int objectives)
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

static bool play_rivals(Engine *engine, Entries injected, Error *error)
{
    Arena scratch = {0};
    Session *session = engine->session;
    Rival *rivals = NEW(&scratch, Rival, PLAYER_COUNT);
    bool ok = true;
    for (Player player = PLAYER_NOBODY; player < PLAYER_COUNT; player++) {
        rivals[player] = (Rival){.options = {session->options.run, player}, .injected = injected};
        ok = ok && store_copy(&rivals[player].copy, &engine->store, NULL, error);
    }
    if (ok) {
        session->rivals_play = true;
        engine->busy++;
        engine_unlock(engine);
        pair_do(run_rival, &rivals[PLAYER_NOBODY], &rivals[PLAYER_REFERENCE]);
        engine_lock(engine);
        engine->busy--;
        session->rivals_play = false;
        engine_announce(engine);
    }
    arena_free(&session->rival_arena);
    for (Player player = PLAYER_NOBODY; player < PLAYER_COUNT; player++) {
        ok = ok && (rivals[player].ok || FAIL(error, "%s", rivals[player].error.message));
        session->rivals[player] =
            ok ? keep(&session->rival_arena, rivals[player].score, engine->world.drill->objectives.count)
               : (Score){0};
        store_close(&rivals[player].copy);
        arena_free(&rivals[player].arena);
    }
    arena_free(&scratch);
    return ok;
}

bool debrief_make(Engine *engine, Arena *arena, Debrief *debrief, Error *error)
{
    Session *session = engine->session;
    const Drill *drill = engine->world.drill;
    while (session->rivals_play)
        pthread_cond_wait(&engine->changed, &engine->lock);
    if (!trail_update(engine, error))
        return false;
    *debrief = (Debrief){{score_gather(engine, arena)}, engine->clock.time >= drill->span.to};
    if (!debrief->is_final) {
        score_finish(arena, &debrief->scores[PLAYER_TRAINEE], NULL, NULL);
        return true;
    }
    Entries injected = injected_events(&session->trail, arena);
    int64_t key = injected.count ? injected.items[injected.count - 1].seq : 0;
    if (session->rivals_key != key) {
        session->rivals_key = -1;
        if (!play_rivals(engine, injected, error))
            return false;
        session->rivals_key = key;
    }
    for (Player player = 0; player < PLAYER_COUNT; player++) {
        if (player != PLAYER_TRAINEE)
            debrief->scores[player] = keep(arena, session->rivals[player], drill->objectives.count);
        score_finish(arena, &debrief->scores[player], &session->rivals[PLAYER_NOBODY],
                     &session->rivals[PLAYER_REFERENCE]);
    }
    return true;
}

/* Whoever took the most actions, or else whoever last moved the clock. */
static const char *trainee_of(const Session *session)
{
    const char *name = "nobody";
    int most = 0;
    EACH (const Entry, entry, session->trail.entries) {
        int count = 0;
        EACH (const Entry, other, session->trail.entries)
            count += entry_is_deed(other) && text_same(entry->user, other->user);
        name = entry->origin == ORIGIN_PERSON && count >= most ? entry->user : name;
        most = max_int(most, count);
    }
    return session->options.trainee ? session->options.trainee : name;
}

bool debrief_record(Engine *engine, Error *error)
{
    Arena scratch = {0};
    Debrief debrief;
    const Entries *entries = &engine->session->trail.entries;
    bool ok = debrief_make(engine, &scratch, &debrief, error);
    if (ok && entries->count) {
        const Entry *last = &entries->items[entries->count - 1];
        const Score *score = &debrief.scores[PLAYER_TRAINEE];
        ok = score_book_add(
            &(ScoreEntry){arena_printf(&scratch, "%" PRIx64 "-%" PRIx64 "-%x", (uint64_t)last->wall_time,
                                       (uint64_t)last->seq, (unsigned)fmod(fabs(score->cost), 1e6)),
                          trainee_of(engine->session), engine->world.drill->title, time(NULL), score->total,
                          100, score->met, engine->world.drill->objectives.count},
            error);
    }
    arena_free(&scratch);
    return ok;
}
