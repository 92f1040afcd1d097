/* Reads a request's times, names and files for the handlers, and gives the cells and notes that many of them
 * show. */
#include "backend/handlers/call.h"

#include <string.h>

#include "backend/market/timeline.h"
#include "common/stamp.h"

Changes call_changes(const Call *call)
{
    Changes changes = {0};
    EACH (const Call, member, call->members)
        PUSH(call->arena, changes, member->effect.change);
    if (!changes.count)
        PUSH(call->arena, changes, call->effect.change);
    return changes;
}

bool call_time(const Call *call, const char *name, Instant *time)
{
    const char *text = request_text(call->request, name);
    return !text ||
           time_parse(text,
                      engine_follower(call->engine) ? call->now
                                                    : earlier(call->now, case_span(call->grid).to - 1),
                      time, call->error) ||
           FAILED_AT(call->error, name, 0);
}

bool call_name(const Call *call, const char *name, const Names *names, int *number)
{
    const char *text = request_text(call->request, name);
    return !text || names_require(names, name, text, number, call->error);
}

bool call_file(const Call *call, File *file)
{
    const char *content = request_text(call->request, "content");
    *file = (File){text_make_safe(arena_text(call->arena, request_text(call->request, "file"))), content,
                   content ? strlen(content) : 0};
    return content || FAIL_AS(call->error, ERROR_USAGE,
                              "content is missing; the backend opens no files, so send the file's text");
}

bool call_node(const Call *call, int *node)
{
    const char *text = request_text(call->request, "node");
    const Case *grid = call->grid;
    bool is_area =
        text && names_find(&grid->node_names, text) < 0 && names_find(&grid->area_names, text) >= 0;
    return call_name(call, "node", is_area ? &grid->area_names : &grid->node_names, node);
}

const Outcome *call_current(const Call *call, Market market)
{
    return results_current(engine_results(call->engine, market), call->now, call->error);
}

bool call_telemetry(const Call *call, Snapshot *snapshot)
{
    return telemetry_truth(engine_results(call->engine, MARKET_RTD), call->desk, call->arena,
                           telemetry_time(call->desk, call->now), snapshot, call->error);
}

const char *call_clock_state(const Call *call, const ClockState *clock, Instant goal)
{
    if (clock->time >= engine_end(call->engine))
        return "ended";
    return goal ? "stepping" : clock->paused ? "paused" : "running";
}

Cell call_state_cell(const Outcome *outcome, int resource)
{
    static const char *const words[] = {[UNIT_ON] = "on", [UNIT_OFF] = "off", [UNIT_RUC] = "ruc"};
    return cell_text(
        outcome->bid_cap > 0 || outcome->mw[resource] != 0 ? words[outcome->states[resource].status] : NULL);
}

Cell call_stored_cell(const Call *call, const Outcome *outcome, int resource)
{
    return call->grid->resources.items[resource].storage_mwh > 0 && outcome->bid_cap > 0
               ? cell_number(outcome->states[resource].stored_mwh)
               : cell_empty();
}

void call_note_reach(const Call *call, const Record *record, Window window)
{
    Buffer reach = {.arena = call->arena};
    for (int each = MARKET_RTD; each >= MARKET_DAM; each--) {
        Market market = (Market)each;
        Instant first =
            later(engine_first_open(call->engine, market), market_interval(market, window.from).from);
        bool reached = first < earlier(window.to, case_span(call->grid).to);
        bool is_for = record ? record_binds_market(record, market) : market != MARKET_DAM;
        if (!is_for || (market == MARKET_DAM && !reached && reach.length))
            continue;
        buffer_join(
            &reach, "; ",
            reached ? arena_printf(call->arena, "%s takes it in from %s", market_title(market),
                                   time_brief(first, call->now).text)
            : market == MARKET_DAM && !call->grid->uses.day_ahead
                ? "this case has no day-ahead market"
                : arena_printf(call->arena, "%s has already published that window", market_title(market)));
    }
    if (reach.length)
        notes_add(call->notes, "%s.", text_capitalized(call->arena, reach.bytes));
}
