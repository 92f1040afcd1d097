#include <inttypes.h>
#include <string.h>

#include "backend/handlers/call.h"

static const struct {
    const char *command;
    Handler *handle;
} handlers[] = {
#define HANDLED_BY(command, handler) {command, handler},
#include "backend/handlers/list.h"
};

static bool handle(Call *call)
{
    for (int i = 0; i < COUNT(handlers); i++)
        if (strcmp(handlers[i].command, call->request->command->name) == 0)
            return handlers[i].handle(call);
    return FAIL(call->error, "this backend cannot run %s", call->request->command->name);
}

static bool commit(Call *call)
{
    Engine *engine = call->engine;
    if (!engine_commit(engine, &call->effect, call->user, request_line(call->arena, call->request),
                       call->error))
        return false;
    if (!call->effect.goal)
        return true;
    if (!engine_await_goal(engine, call->error))
        return false;
    if (engine->clock.time < call->effect.goal)
        notes_add(call->notes, "Another command stopped the clock short of %s.",
                  time_label(call->effect.goal).text);
    reply_with_clock(call, &engine->clock);
    return true;
}

/* The last journal entry that changed the desk, and the runs that have been published. */
static const char *state_of(const Call *call, bool with_runs)
{
    const Results *results = call->engine->results;
    Instant runs = results[MARKET_DAM].published.to + results[MARKET_FMM].published.to +
                   results[MARKET_RTD].published.to;
    return with_runs ? arena_printf(call->arena, "%" PRId64 "-%" PRId64, call->desk->changed_seq,
                                    runs / MINUTE % 1000000)
                     : arena_printf(call->arena, "%" PRId64, call->desk->changed_seq);
}

/* Under a clock that publishes faster than a preview can be read, only the desk is held to what was seen. */
static bool preview(Call *call)
{
    enum { FASTEST_READABLE_SPEED = 60 };
    const ClockState *clock = &call->engine->clock;
    if (call->request->command->kind == COMMAND_CLOCK)
        return true;
    call->reply->state = state_of(call, clock->paused || clock->speed <= FASTEST_READABLE_SPEED);
    return effects_show(call);
}

static bool check_seen(const Call *call)
{
    const char *seen = request_text(call->request, "seen"), *desk = state_of(call, false);
    call->reply->stale = seen && !text_same(seen, desk) && !text_same(seen, state_of(call, true));
    return !call->reply->stale ||
           FAIL(call->error, "%s since that preview, so nothing was done",
                text_starts(seen, arena_printf(call->arena, "%s-", desk)) ? "a market run has been published"
                                                                          : "another action has been taken");
}

bool handlers_run(Engine *engine, const Request *request, const char *user, Reply *reply, Error *error)
{
    bool is_query = request->command->kind == COMMAND_QUERY,
         previews = !is_query && request_only_shows(request);
    engine_lock(engine);
    if (previews)
        engine_await_stage(engine);
    Call call = {engine,  &engine->world.grid, &engine->world.desk, engine->clock.time, user,
                 request, reply->table.arena,  &reply->table,       &reply->notes,      error,
                 reply};
    bool ok = check_seen(&call) && handle(&call) && (is_query || (previews ? preview(&call) : commit(&call)));
    statements_let_go(engine, request);
    engine_unlock(engine);
    return ok && (!is_query || table_select(&reply->table, request_selection(request), error));
}
