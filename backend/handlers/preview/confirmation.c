/* Holds an action to the preview that was confirmed. --seen demands the very same state. --expect, which the
 * console and the command line send, demands only that the result has not changed materially. */
#include <inttypes.h>

#include "backend/analysis/materiality.h"
#include "backend/handlers/handlers.h"
#include "backend/handlers/preview/previewing.h"

enum { FASTEST_READABLE_SPEED = 60, MOST_TRIALS = 3 };

static const char *desk_state(Engine *engine, Arena *arena)
{
    return arena_printf(arena, "%" PRId64, engine_desk(engine)->changed_seq);
}

const char *confirmation_state(Engine *engine, Arena *arena)
{
    Instant runs = 0;
    for (Market market = 0; market < MARKET_COUNT; market++)
        runs += engine_published(engine, market).to;
    return arena_printf(arena, "%s-%" PRId64, desk_state(engine, arena), runs / MINUTE % 1000000);
}

/* Under a clock that publishes faster than a preview can be read, only the desk is held to what was seen. */
const char *confirmation_state_to_see(const Call *call)
{
    const ClockState *clock = engine_clock(call->engine);
    return clock->paused || clock->speed <= FASTEST_READABLE_SPEED
               ? confirmation_state(call->engine, call->arena)
               : desk_state(call->engine, call->arena);
}

bool confirmation_check_seen(const Call *call)
{
    const char *seen = request_text(call->request, "seen"), *desk = desk_state(call->engine, call->arena);
    call->reply->stale =
        seen && !text_same(seen, desk) && !text_same(seen, confirmation_state(call->engine, call->arena));
    return !call->reply->stale ||
           FAIL(call->error, "%s since that preview, so nothing was done",
                text_starts(seen, arena_printf(call->arena, "%s-", desk)) ? "a market run has been published"
                                                                          : "another action has been taken");
}

static const char *changes_in(Arena *arena, const Table *summary)
{
    Buffer changes = {.arena = arena};
    for (Row row = {summary, 0}; row.index < summary->rows.count; row.index++)
        if (row_is(row, "kind", finding_kinds[FINDING_CHANGED].word))
            buffer_join(&changes, " ", row_text(row, "text"));
    return changes.bytes;
}

/* Another action can be taken while a trial is solved, so the state is compared again after each. No run is
 * published during a trial, so a fast clock cannot keep the action from being taken. */
static bool check_by_trial(Engine *engine, Request *trial, const Identity *identity, bool *stale,
                           Error *error)
{
    Arena *arena = trial->arena;
    Fingerprint known;
    if (!fingerprint_read(arena, request_text(trial, "expect"), &known, error) ||
        !request_add(trial, "preview", "", error))
        return false;
    for (int trials = 0; !text_same(known.state, confirmation_state(engine, arena)); trials++) {
        Reply reply = reply_new(arena);
        if (trials == MOST_TRIALS) {
            *stale = true;
            return FAIL(error,
                        "other actions kept coming while that preview was checked, so nothing was done");
        }
        if (!handlers_run_held(engine, trial, identity, &reply, error))
            return false;
        const char *changes = changes_in(arena, &reply.summary);
        *stale = changes;
        if (changes)
            return FAIL(error, "the result has changed since that preview, so nothing was done. %s", changes);
        if (!fingerprint_read(arena, reply.fingerprint, &known, error))
            return false;
    }
    return true;
}

bool confirmation_check_expected(Engine *engine, const Request *request, const Identity *identity,
                                 bool *stale, Error *error)
{
    if (!request_text(request, "expect") || request->command->sends_bytes)
        return true;
    Arena scratch = {0};
    Request trial = request_copy(&scratch, request);
    bool ok = check_by_trial(engine, &trial, identity, stale, error);
    arena_free(&scratch);
    return ok;
}
