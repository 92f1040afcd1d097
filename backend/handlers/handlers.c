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

static Selection selection_of(const Request *request)
{
    return (Selection){request_text(request, "filter"), request_text(request, "sort"),
                       (int)request_number(request, "offset", 0), (int)request_number(request, "limit", 0)};
}

bool handlers_run(Engine *engine, const Request *request, const char *user, Reply *reply, Error *error)
{
    bool is_query = request->command->kind == COMMAND_QUERY;
    engine_lock(engine);
    Call call = {engine,  &engine->world.grid, &engine->world.desk, engine->clock.time, user,
                 request, reply->table.arena,  &reply->table,       &reply->notes,      error};
    bool ok = handle(&call) && (is_query || request_text(request, "preview") || commit(&call));
    engine_unlock(engine);
    return ok && (!is_query || table_select(&reply->table, selection_of(request), error));
}
