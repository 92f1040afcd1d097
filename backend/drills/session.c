/* Runs what is due in a simulation, each minute and after each action: relays, participants, the drill's
 * events and the reference script. It also pauses the clock at a new alarm, if that was asked for. */
#include "backend/drills/state.h"
#include "backend/engine/study_copy.h"
#include "backend/simulator/participants.h"
#include "backend/simulator/relays.h"

static bool give(Engine *engine, const Request *request, const Identity *identity, Error *error)
{
    Arena scratch = {0};
    Reply reply = reply_new(&scratch);
    Request copy = request_copy(&scratch, request);
    bool ok = engine_session(engine)->options.run(engine, &copy, identity, &reply, error);
    arena_free(&scratch);
    return ok;
}

/* The CommandSender of the simulated grid. */
__attribute__((format(printf, 3, 4))) static void send_as_grid(Engine *engine, const char *user,
                                                               const char *format, ...)
{
    Arena scratch = {0};
    Request request;
    Error ignored;
    va_list arguments;
    va_start(arguments, format);
    const char *line = arena_vprintf(&scratch, format, arguments);
    va_end(arguments);
    if (request_parse_line(&scratch, line, &request, &ignored))
        give(engine, &request, &(Identity){user, EVERY_ROLE, ORIGIN_GRID}, &ignored);
    arena_free(&scratch);
}

static bool is_due(const Engine *engine, const Cue *cue)
{
    const DrillTimeline *timeline = &engine_session(engine)->timeline;
    return cue->when ? condition_holds(cue->condition, &timeline->samples.items[timeline->samples.count - 1],
                                       timeline->actions.items)
                     : cue->time <= engine_now(engine);
}

static bool has_happened(const DrillTimeline *timeline, int number)
{
    EACH (const Entry, entry, timeline->entries)
        if (entry->origin == number)
            return true;
    return false;
}

/* Gives a cue's command. `number` counts the drill's events from 1, and is 0 for a line of the reference
 * script. A command that is refused, perhaps because of what the trainee has done, is journalled as refused
 * and is not tried again. */
static bool play_event(Engine *engine, const Cue *cue, int number, Error *error)
{
    Arena scratch = {0};
    Error cause;
    const char *user = number ? DRILL_USER : "reference";
    bool ok = give(engine, &cue->request, &(Identity){user, EVERY_ROLE, number}, &cause) ||
              engine_commit(engine, &(Effect){0},
                            (Entry){.user = user,
                                    .command = arena_printf(&scratch, "# line %d was refused: %s", cue->line,
                                                            cause.message),
                                    .origin = number},
                            error);
    arena_free(&scratch);
    return ok;
}

/* Plays the first cue that is due, and sets `played` if there was one. */
static bool play_next(Engine *engine, bool *played, Error *error)
{
    Session *session = engine_session(engine);
    const Drill *drill = engine_drill(engine);
    if (!drill_timeline_update(engine, error))
        return false;
    *played = true;
    for (int i = 0; i < drill->events.count; i++)
        if (!has_happened(&session->timeline, i + 1) && is_due(engine, &drill->events.items[i]))
            return play_event(engine, &drill->events.items[i], i + 1, error);
    for (int i = 0; i < drill->reference.count && session->options.player == PLAYER_REFERENCE; i++)
        if (!session->played[i] && is_due(engine, &drill->reference.items[i])) {
            session->played[i] = true;
            if (!play_event(engine, &drill->reference.items[i], ORIGIN_PERSON, error))
                return false;
            return true;
        }
    *played = false;
    return true;
}

/* Pauses the clock at a new alarm: one that is not acknowledged and was not active a minute ago. */
static bool watch_alarms(Engine *engine, Error *error)
{
    Session *session = engine_session(engine);
    Arena arena = {0};
    Names active = {0};
    Reply reply = reply_new(&arena);
    Request request;
    bool has_new_alarm = false,
         ok = request_parse_line(&arena, "alarms", &request, error) &&
              session->options.run(engine, &request, &(Identity){GRID_USER, EVERY_ROLE}, &reply, error);
    for (Row row = {&reply.table}; row.index < reply.table.rows.count; row.index++) {
        const char *key = arena_printf(&arena, "%s %s", row_text(row, "kind"), row_text(row, "subject"));
        names_add(&active, &arena, key);
        has_new_alarm |= row_is(row, "state", "new") &&
                         (session->alarms_at == engine_now(engine) - MINUTE
                              ? names_find(&session->alarms, key) < 0
                              : row_number(row, "since") > (double)(engine_now(engine) - MINUTE));
    }
    arena_free(&session->alarm_arena);
    session->alarm_arena = arena;
    session->alarms = active;
    session->alarms_at = engine_now(engine);
    if (has_new_alarm)
        engine_pause(engine);
    return ok;
}

/* A study does not play its drill, whose coming events are hidden. */
static bool act(Engine *engine, bool on_the_minute, Error *error)
{
    const Drill *drill = engine_study(engine) ? NULL : engine_drill(engine);
    Instant now = engine_now(engine);
    if (on_the_minute && case_responds(engine_grid(engine), now) && now < engine_end(engine) &&
        (!relays_act(engine, send_as_grid, error) || !participants_act(engine, send_as_grid, error)))
        return false;
    for (bool played = drill && window_holds(drill->span, now); played;)
        if (!play_next(engine, &played, error))
            return false;
    if (on_the_minute && drill && now == engine_end(engine) && engine_session(engine)->options.keeps_history)
        debrief_record(engine, &engine_session(engine)->history_fault);
    return true;
}

static bool direct(Engine *engine, bool on_the_minute, Error *error)
{
    Session *session = engine_session(engine);
    if (session->acting)
        return true;
    session->acting = true;
    bool ok = (engine_is_replay(engine) || act(engine, on_the_minute, error)) &&
              (!on_the_minute || !engine_clock(engine)->watches || watch_alarms(engine, error));
    session->acting = false;
    return ok;
}

bool session_open(Engine *engine, SessionOptions options, Error *error)
{
    const Drill *drill = engine_drill(engine);
    Arena arena = {0};
    Session *session = NEW(&arena, Session, 1);
    bool *played = NEW(&arena, bool, drill ? drill->reference.count : 0);
    *session = (Session){options, {.epoch = -1}, .arena = arena, .played = played, .benchmarks_key = -1};
    engine_attach_session(engine, session, direct);
    return engine_run_to(engine, engine_now(engine), error);
}

void session_close(Engine *engine)
{
    Session *session = engine_session(engine);
    if (!session)
        return;
    arena_free(&session->timeline.arena);
    arena_free(&session->timeline.journal_arena);
    arena_free(&session->alarm_arena);
    arena_free(&session->benchmark_arena);
    engine_attach_session(engine, NULL, NULL);
    Arena own = session->arena;
    arena_free(&own);
}
