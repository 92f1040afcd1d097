/* Runs a command: checks the role and the mode, calls its handler, and then previews or commits the effect.
 */
#include "backend/handlers/handlers.h"

#include <string.h>

#include "backend/handlers/feeds/following.h"
#include "backend/handlers/preview/previewing.h"
#include "backend/handlers/repeats.h"
#include "backend/handlers/simulation/clock.h"
#include "backend/handlers/studies/in_study.h"

static const struct {
    const char *command;
    Handler *handle;
} handlers[] = {
#define HANDLED_BY(command, handler) {command, handler},
#define HANDLED_BY_THAT_OF HANDLED_BY
#include "backend/handlers/list.h"
};

static bool handle(Call *call)
{
    if (engine_follower(call->engine))
        return following_handler(call->request->command)(call);
    for (int i = 0; i < COUNT(handlers); i++)
        if (strcmp(handlers[i].command, call->request->command->name) == 0)
            return handlers[i].handle(call);
    return FAIL(call->error, "this backend cannot run %s", call->request->command->name);
}

static Entry entry_of(const Call *call)
{
    return (Entry){.user = call->user,
                   .command = request_line(call->arena, call->request),
                   .origin = call->effect.change.kind == CHANGE_TELEMETRY ? ORIGIN_TELEMETRY
                                                                          : call->identity->origin};
}

/* A batch has no entry of its own. Each member has one, as if it had been given alone. */
static bool commit_members(const Call *call, const Receipt *receipt)
{
    Entries entries = {0};
    EACH (const Call, member, call->members) {
        Entry entry = entry_of(member);
        entry.receipt = entries.count == call->members.count - 1 ? receipt : NULL;
        PUSH(call->arena, entries, entry);
    }
    return engine_commit_all(call->engine, call_changes(call), entries, call->error);
}

static bool commit(Call *call)
{
    Engine *engine = call->engine;
    Entry entry = entry_of(call);
    entry.receipt = repeats_receipt(call);
    if (call->effect.is_needless)
        return true;
    if (!(call->members.count ? commit_members(call, entry.receipt)
                              : engine_commit(engine, &call->effect, entry, call->error)))
        return false;
    if (call->when_committed)
        call->when_committed(call);
    if (entry.origin == ORIGIN_PERSON && engine_study(engine))
        in_study_record(call);
    if (entry.origin == ORIGIN_PERSON && call->request->command->kind != COMMAND_CLOCK &&
        !engine_simulate_answer(engine, &(Error){0}))
        notes_add(call->notes, "The drill could not answer that yet.");
    if (call->effect.rewinds_to && !engine_is_replay(engine) && !engine_take_minute(engine, call->error))
        return false;
    if (!call->effect.goal)
        return true;
    if (!engine_await_goal(engine, call->error))
        return false;
    if (engine_now(engine) < call->effect.goal)
        notes_add(call->notes,
                  engine_clock(engine)->watches ? "An alarm or another command stopped the clock short of %s."
                                                : "Another command stopped the clock short of %s.",
                  time_label(call->effect.goal).text);
    reply_with_clock(call, engine_clock(engine));
    return true;
}

static bool preview(Call *call)
{
    const Command *command = call->request->command;
    return command->kind == COMMAND_CLOCK || command->sends_bytes || previewing_show(call);
}

static bool check_mode(const Call *call)
{
    const Command *command = call->request->command;
    if (engine_study(call->engine))
        return in_study_check(call);
    if (engine_is_live(call->engine) && (command->kind == COMMAND_CLOCK || command->kind == COMMAND_EVENT))
        return FAIL(call->error, "%s is for a simulation, and this backend is live", command->name);
    if (request_only_shows(call->request))
        return true;
    if (engine_is_replay(call->engine) &&
        (command->kind != COMMAND_CLOCK || text_same(command->name, "sim snapshot")))
        return FAIL(
            call->error,
            "this is a replay, which changes nothing; to take over from a minute, use: gridcond fork");
    return !engine_drill(call->engine) || call->now < engine_end(call->engine) ||
           command->kind == COMMAND_CLOCK || command->at_once || command->roles == ROLE(ADMIN) ||
           call->identity->origin != ORIGIN_PERSON ||
           FAIL(call->error, "the drill ended at %s; see its debrief, or try again with: sim rewind start",
                time_brief(engine_end(call->engine), call->now).text);
}

/* Those who are there to train may only look at a live grid. */
static Roles roles_in_force(const Engine *engine, Roles held)
{
    return engine_is_live(engine) && held != EVERY_ROLE
               ? (held & ~(ROLE(TRAINEE) | ROLE(INSTRUCTOR))) | ROLE(VIEWER)
               : held;
}

static bool check_role(const Engine *engine, const Request *request, const Identity *identity, Reply *reply,
                       Error *error)
{
    const Command *command = request->command;
    /* Anything may be tried in a study. The roles count when its actions are given to the real desk. */
    if (engine_study(engine) && command->kind != COMMAND_QUERY)
        return true;
    reply->forbidden = !access_check(command, request_only_shows(request), identity->user,
                                     roles_in_force(engine, identity->roles), error);
    if (reply->forbidden && access_needed(command) & identity->roles)
        error_set(error, ERROR_REFUSED,
                  "a trainee or an instructor acts only in a simulation, and this backend is live");
    return !reply->forbidden;
}

bool handlers_check_member(Call *member)
{
    bool ok = check_role(member->engine, member->request, member->identity, member->reply, member->error) &&
              check_mode(member) && handle(member);
    if (!member->reply->forbidden)
        repeats_tell_of_others(member, ok);
    return ok;
}

bool handlers_run_held(Engine *engine, const Request *request, const Identity *identity, Reply *reply,
                       Error *error)
{
    bool is_query = request->command->kind == COMMAND_QUERY,
         previews = !is_query && request_only_shows(request);
    if (!check_role(engine, request, identity, reply, error))
        return false;
    if (previews)
        preview_await_turn(engine);
    /* This can release the lock, so it comes first. Its refusal counts only if the request is no repeat. */
    Error unexpected = {0};
    bool is_stale = false;
    bool is_expected = is_query || previews ||
                       confirmation_check_expected(engine, request, identity, &is_stale, &unexpected);
    Call call = {engine,
                 engine_grid(engine),
                 engine_desk(engine),
                 engine_now(engine),
                 identity->user,
                 request,
                 reply->table.arena,
                 &reply->table,
                 &reply->notes,
                 error,
                 identity,
                 reply};
    bool repeated = false, ok = repeats_answer(&call, &repeated);
    if (!ok || repeated)
        return ok;
    if (!is_expected) {
        *error = unexpected;
        reply->stale = is_stale;
        return false;
    }
    ok = check_mode(&call) && confirmation_check_seen(&call) && handle(&call);
    if (!is_query)
        repeats_tell_of_others(&call, ok);
    ok = ok && (is_query || (previews ? preview(&call) : commit(&call)));
    statements_let_go(engine, request);
    return ok;
}

bool handlers_run(Engine *engine, const Request *request, const Identity *identity, Reply *reply,
                  Error *error)
{
    engine_lock(engine);
    bool ok = handlers_run_held(engine, request, identity, reply, error);
    engine_unlock(engine);
    return ok && (request->command->kind != COMMAND_QUERY ||
                  table_select(&reply->table, request_selection(request), error));
}
