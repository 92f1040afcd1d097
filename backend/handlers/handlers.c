#include <inttypes.h>
#include <string.h>

#include "backend/handlers/call.h"

static const struct {
    const char *command;
    Handler *handle;
} handlers[] = {
    {"status", handle_status},
    {"prices", handle_prices},
    {"board", handle_board},
    {"chart", handle_chart},
    {"dispatch", handle_dispatch},
    {"constraints", handle_constraints},
    {"balance", handle_balance},
    {"resources", handle_resources},
    {"demand", handle_demand},
    {"awards", handle_awards},
    {"reserves", handle_reserves},
    {"mitigations", handle_mitigations},
    {"runs", handle_runs},
    {"hours", handle_hours},
    {"commitments", handle_commitments},
    {"merit", handle_merit},
    {"rtd contingency", handle_rtd_contingency},
    {"rtd disturbance", handle_rtd_disturbance},
    {"rtd manual", handle_rtd_manual},
    {"orders", handle_orders},
    {"dam delay", handle_dam_delay},
    {"dam abort", handle_dam_abort},
    {"dam cancel", handle_dam_cancel},
    {"sim trip", handle_sim_trip},
    {"sim return", handle_sim_return},
    {"notices", handle_notices},
    {"notice issue", handle_notice_issue},
    {"notice end", handle_notice_end},
    {"curtailment", handle_curtailment},
    {"curtail plan", handle_curtail_plan},
    {"curtail order", handle_curtail_order},
    {"curtail restore", handle_curtail_restore},
    {"removals", handle_removals},
    {"bid remove", handle_bid_remove},
    {"bid restore", handle_bid_restore},
    {"instructions", handle_instructions},
    {"ed issue", handle_ed_issue},
    {"ed end", handle_ed_end},
    {"rmr dispatch", handle_rmr_dispatch},
    {"rmr end", handle_rmr_end},
    {"adjustments", handle_adjustments},
    {"forecast adjust", handle_forecast_adjust},
    {"forecast end", handle_forecast_end},
    {"sim step", handle_sim_step},
    {"sim until", handle_sim_until},
    {"sim pause", handle_sim_pause},
    {"sim resume", handle_sim_resume},
    {"sim speed", handle_sim_speed},
    {"lines", handle_lines},
    {"explain price", handle_explain_price},
    {"explain unit", handle_explain_unit},
    {"rule", handle_rule},
    {"alarms", handle_alarms},
    {"bids", handle_bids},
    {"bid submit", handle_bid_submit},
    {"bid enter", handle_bid_enter},
    {"references", handle_references},
    {"reference change", handle_reference_change},
    {"suspects", handle_suspects},
    {"candidates", handle_candidates},
    {"ed start", handle_ed_start},
    {"ed stop", handle_ed_stop},
    {"ed amend", handle_ed_amend},
    {"ed report", handle_ed_report},
    {"rmr amend", handle_rmr_amend},
    {"rmr notice", handle_rmr_notice},
    {"contracts", handle_contracts},
    {"readback", handle_readback},
    {"confirm", handle_confirm},
    {"limits", handle_limits},
    {"limit set", handle_limit_set},
    {"limit release", handle_limit_release},
    {"limit end", handle_limit_end},
    {"outages", handle_outages},
    {"outage take", handle_outage_take},
    {"derate", handle_derate},
    {"outage end", handle_outage_end},
    {"sim stick", handle_sim_stick},
    {"log", handle_log},
    {"names", handle_names},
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
    engine_unlock(engine);
    return ok && (!is_query || table_select(&reply->table, request_selection(request), error));
}
