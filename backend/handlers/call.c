#include "backend/handlers/call.h"

#include "backend/market/timeline.h"
#include "common/stamp.h"

bool call_time(const Call *call, const char *name, Instant *time)
{
    const char *text = request_text(call->request, name);
    return !text || time_parse(text, earlier(call->now, case_span(call->grid).to - 1), time, call->error) ||
           FAILED_AT(call->error, name, 0);
}

bool call_name(const Call *call, const char *name, const Names *names, int *number)
{
    const char *text = request_text(call->request, name);
    return !text || names_require(names, name, text, number, call->error);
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
    return results_current(&call->engine->results[market], call->now, call->error);
}

const char *call_clock_state(const Call *call, const ClockState *clock, Instant goal)
{
    if (clock->time >= case_span(call->grid).to)
        return "ended";
    return goal ? "stepping" : clock->paused ? "paused" : "running";
}

void call_note_reach(const Call *call, Window window)
{
    Buffer reach = {.arena = call->arena};
    for (Market market = MARKET_RTD; market >= MARKET_FMM; market--) {
        const char *name = market == MARKET_RTD ? "RTD" : "FMM";
        Instant first =
            later(call->engine->results[market].published.to, market_interval(market, window.from).from);
        buffer_join(
            &reach, "; ",
            first < earlier(window.to, case_span(call->grid).to)
                ? arena_printf(call->arena, "%s takes it in from %s", name, time_brief(first, call->now).text)
                : arena_printf(call->arena, "%s has already published that window", name));
    }
    notes_add(call->notes, "%s.", reach.bytes);
}
