/* Writes the report of each step of a run: its status, the time that it took, and what it relaxed. */
#include "backend/grid/limits.h"
#include "backend/runs/steps.h"

enum { MOST_NAMED = 3 };

const Choice step_statuses[] = {
    [STEP_CLEARED] = {"cleared"}, [STEP_RELAXED] = {"relaxed"}, [STEP_SKIPPED] = {"skipped"},
    [STEP_FAILED] = {"failed"},   [STEP_ABORTED] = {"aborted"}, {0},
};

void report_step(RunContext *context, Window span, StepStatus status, const char *format, ...)
{
    Publication *publication = context->publication;
    double now = stopwatch();
    va_list arguments;
    va_start(arguments, format);
    const char *detail = arena_vprintf(&publication->arena, format, arguments);
    va_end(arguments);
    PUSH(&publication->arena, publication->reports,
         (Report){context->process, span, status, now - context->since, 0, detail});
    context->since = now;
}

static int name_limits(const Case *grid, const Outcome *outcomes, int count, Buffer *out)
{
    Names seen = {0};
    for (const Outcome *outcome = outcomes; outcome < outcomes + count; outcome++)
        EACH (const Constraint, each, outcome->constraints) {
            Limit limit = limit_numbered(grid, each->limit);
            if (constraint_is_relaxed(each))
                names_add(&seen, out->arena, limit.branch ? limit.branch->name : limit.path->name);
        }
    for (int i = 0; i < seen.list.count && i < MOST_NAMED; i++)
        buffer_join(out, i ? ", " : "; ", seen.list.items[i]);
    if (seen.list.count > MOST_NAMED)
        buffer_printf(out, " and %d more", seen.list.count - MOST_NAMED);
    buffer_add(out, seen.list.count ? " overloaded" : "");
    return seen.list.count;
}

static int name_amount(const char *before, double mw, const char *after, Buffer *out)
{
    if (mw >= 0.05)
        buffer_join(out, "; ",
                    arena_printf(out->arena, "%s%s MW%s", before, number_grouped(mw, mw < 10).text, after));
    return mw >= 0.05;
}

/* Lists the shortage, surplus, cuts and scarcity of the worst interval for each. Returns how many it
 * listed. */
static int name_amounts(const Outcome *outcomes, int count, Buffer *out)
{
    double shortage_mw = 0, surplus_mw = 0, cut_mw = 0, short_mw[SERVICE_COUNT] = {0};
    for (const Outcome *outcome = outcomes; outcome < outcomes + count; outcome++) {
        shortage_mw = fmax(shortage_mw, outcome->shortage_mw);
        surplus_mw = fmax(surplus_mw, outcome->surplus_mw);
        cut_mw = fmax(cut_mw, outcome->cut_mw);
        EACH (const Procurement, each, outcome->procurements)
            short_mw[each->service] = fmax(short_mw[each->service], each->short_mw);
    }
    int named = name_amount("supply ", shortage_mw, " short", out);
    named += name_amount("", surplus_mw, " surplus", out);
    named += name_amount("self-schedules cut ", cut_mw, "", out);
    for (Service service = 0; service < SERVICE_COUNT; service++)
        named += name_amount(arena_printf(out->arena, "%s ", services[service].word), short_mw[service],
                             " short", out);
    return named;
}

void report_cleared(RunContext *context, Window span, const Outcome *outcomes, int count, const char *lead)
{
    Buffer detail = {.arena = context->scratch};
    Outcome *own = COPY(context->scratch, outcomes, count);
    /* RTD carries FMM's requirements, and procures none. */
    for (int t = 0; process_traits[context->process].market == MARKET_RTD && t < count; t++)
        own[t].procurements.count = 0;
    int relaxed = name_amounts(own, count, &detail);
    relaxed += name_limits(context->input->network->grid, own, count, &detail);
    if (lead)
        buffer_join(&detail, "; ", lead);
    report_step(context, span, relaxed ? STEP_RELAXED : STEP_CLEARED, "%s", buffer_text(&detail));
    context->publication->reports.items[context->publication->reports.count - 1].relaxed = relaxed;
}

static const char *counted(Arena *arena, int count, const char *noun)
{
    return arena_printf(arena, "%d %s%s", count, noun, count == 1 ? "" : "s");
}

const char *report_commitments(const Horizon *horizon, int count)
{
    int starts = 0, stops = 0;
    Buffer text = {.arena = horizon->arena};
    EACH (const int, r, horizon->committed)
        for (int t = horizon->initial[*r].status == UNIT_UNKNOWN; t < count; t++) {
            bool was_on = t ? horizon->slots[t - 1].on[*r] : horizon->initial[*r].status == UNIT_ON;
            starts += horizon->slots[t].on[*r] && !was_on;
            stops += was_on && !horizon->slots[t].on[*r];
        }
    if (starts)
        buffer_add(&text, counted(text.arena, starts, "start"));
    if (stops)
        buffer_join(&text, ", ", counted(text.arena, stops, "stop"));
    return text.bytes;
}

void report_mitigation(RunContext *context, const Horizon *horizon)
{
    bool *mitigated = NEW(context->scratch, bool, horizon->grid->resources.count);
    int count = 0;
    for (int t = 0; t < horizon->binding_count; t++)
        EACH (const Mitigation, each, horizon->slots[t].mitigations) {
            count += !mitigated[each->resource];
            mitigated[each->resource] = true;
        }
    report_step(context, horizon_span(horizon), STEP_CLEARED, "%s mitigated",
                count ? counted(context->scratch, count, "bid") : "no bid");
}
