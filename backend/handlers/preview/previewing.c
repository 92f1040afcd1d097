/* Makes a preview: has the engine run the base case and the changed case, and reports how they differ. */
#include "backend/handlers/preview/previewing.h"

#include "backend/analysis/materiality.h"
#include "backend/engine/preview_money.h"
#include "backend/engine/preview_security.h"
#include "backend/handlers/network/lines.h"
#include "backend/market/timeline.h"
#include "backend/simulator/trip_times.h"

/* Returns the intervals that the change reaches, as far as both cases have them. */
static Window span_of(const Preview *preview, int focus)
{
    Market market = preview->market;
    Run run = preview->after.run;
    Instant last = run.items[min_int(preview->before.run.count, run.count) - 1].start;
    Window span = {later(market_interval(market, preview->window.from).from, run.items[0].start),
                   market_interval(market, earlier(preview->window.to - 1, last)).to};
    return span.from < span.to ? span : market_interval(market, run.items[focus].start);
}

static Sums sums_of(const Call *call, const Preview *preview, const RunPair *runs)
{
    Parties *parties = NEW(call->arena, Parties, 1);
    *parties = parties_of(call->arena, call->grid);
    PreviewMoney owed = preview_money(call->arena, preview, parties, runs->span);
    Sums sums = {comparison_totals(&preview->before.desk, runs->market, runs->before, runs->span),
                 comparison_totals(&preview->after.desk, runs->market, runs->after, runs->span), parties,
                 owed.before.cents, owed.after.cents};
    sums.before.uplift = (double)owed.before.uplift_cents / 100;
    sums.after.uplift = (double)owed.after.uplift_cents / 100;
    return sums;
}

static const char *caption_of(const Call *call, const Preview *preview, int focus)
{
    static const char *const meanings[] = {
        [PREVIEW_BINDING] = "as RTD will publish them if all else stays",
        [PREVIEW_ADVISORY] = "as RTD sees them ahead",
        [PREVIEW_ESTIMATE] = "an estimate, as that is beyond RTD's sight",
        [PREVIEW_DAY_AHEAD] = "as the day-ahead market would clear them now",
    };
    return arena_printf(call->arena, "MW and prices are for %s, %s.",
                        time_brief(preview->after.run.items[focus].start, call->now).text,
                        meanings[preview_horizon(preview, focus)]);
}

/* A preview in which nothing is wrong in either case says so, because silence could mean that nobody looked.
 */
static void add_calm(Findings *findings, const RunPair *runs)
{
    const double *figures = findings->figures;
    if (findings_have(findings, FINDING_WARNING) || findings_have(findings, FINDING_STILL) ||
        figures[KEY_FIGURE_UNMET_MW] + figures[KEY_FIGURE_RESERVE_SHORT_MW] +
                figures[KEY_FIGURE_OVERLOAD_MW] >=
            0.5)
        return;
    findings_add(findings, FINDING_STILL, "Up to %s load is met%s, and at %s no line is overloaded.",
                 time_brief(runs->span.to, findings->now).text,
                 runs->after.items[runs->focus].required_mw > 0 ? " and reserve is whole" : "",
                 time_brief(runs->after.items[runs->focus].start, runs->span.to - 1).text);
}

static void compare_cases(Call *call, const Preview *preview, Instant at, LineOverloads present,
                          Findings *findings)
{
    RunPair runs = {call->grid, preview->market, preview->before.run, preview->after.run};
    runs.focus = comparison_focus(call->grid, runs.market, runs.before, runs.after,
                                  at != NEVER ? (Window){at, at + 1} : preview->window);
    if (runs.focus < 0)
        return;
    runs.span = span_of(preview, runs.focus);
    Sums sums = sums_of(call, preview, &runs);
    double added_excess_mw = effects_tabulate(call, preview, &runs, &sums);
    if (call->advise && runs.market == MARKET_RTD)
        call->advise(
            call, &(CaseResult){sums.before, sums.after, added_excess_mw, runs.before.items[runs.focus].mw});
    findings_add(findings, FINDING_CAPTION, "%s", caption_of(call, preview, runs.focus));
    if (request_text(call->request, "effects"))
        return;
    findings_of_balance(findings, &runs);
    preview_security(findings, preview, &runs, present);
    findings_of_units(findings, &runs, call_changes(call));
    add_calm(findings, &runs);
    findings_of_cost(findings, &runs, sums.before, sums.after);
}

static bool read_interval(const Call *call, Instant *at)
{
    Window open = {engine_published(call->engine, MARKET_RTD).to, case_span(call->grid).to};
    return call_time(call, "at", at) &&
           (*at == NEVER || window_holds(open, *at) ||
            FAIL(call->error,
                 "--at: a preview shows an interval of the case that is not yet published, from %s on",
                 time_brief(open.from, call->now).text));
}

static bool read_overloads(const Call *call, LineOverloads *overloads)
{
    FlowsNow flows;
    if (!case_responds(call->grid, call->now))
        return true;
    if (!call_flows_now(call, &flows))
        return false;
    *overloads = situation_overloads(call->arena, &flows.state, flows.flow_mw, flows.current, 0);
    return trip_times_find(call->engine, telemetry_time(call->desk, call->now), *overloads, call->error);
}

/* An action that can put customers in the dark is confirmed by typing. */
static const char *confirm_word_of(const Call *call, const Findings *findings)
{
    if (call->request->command->confirm_word)
        return call->request->command->confirm_word;
    if (call->confirm_word)
        return call->confirm_word;
    bool does_harm = findings->adds_unmet_load || findings->blacks_out ||
                     findings->figures[KEY_FIGURE_ADDED_OVERLOAD_MW] > LEAST_EXCESS_MW;
    if (findings->figures[KEY_FIGURE_SHED_MW] < 0 && does_harm)
        return "restore";
    return findings->blacks_out ? "proceed" : NULL;
}

/* A client that knows nothing of summaries reads the notes, so they get what the study found as well. */
static void note_findings(Notes *notes, const Findings *findings, int count)
{
    for (const Finding *each = findings->list.items; count > 0; each++, count--)
        if (each->kind == FINDING_WARNING || each->kind == FINDING_COST || each->kind == FINDING_CAPTION)
            notes_add(notes, "%s%s", each->kind == FINDING_WARNING ? "WARNING: " : "", each->text);
}

bool previewing_show(Call *call)
{
    Reply *reply = call->reply;
    const char *expected = request_text(call->request, "expect");
    const char *state = confirmation_state(call->engine, call->arena);
    Findings findings = {.arena = call->arena, .now = call->now};
    Fingerprint earlier_one = {0};
    Instant at = NEVER;
    LineOverloads present = {0};
    Preview preview;
    if (!read_interval(call, &at) || !read_overloads(call, &present) ||
        (expected && !fingerprint_read(call->arena, expected, &earlier_one, call->error)))
        return false;
    reply->state = confirmation_state_to_see(call);
    if (preview_begin(&preview, call->engine, call_changes(call), at)) {
        compare_cases(call, &preview, at, present, &findings);
        preview_end(&preview, call->engine);
    }
    int studied = findings.list.count;
    summary_add_call(&findings, call);
    note_findings(call->notes, &findings, studied);
    if (request_text(call->request, "effects")) {
        effects_make_the_table(call);
        return true;
    }
    if (expected)
        materiality_compare(&findings, &earlier_one);
    summary_tabulate(&reply->summary, &findings);
    reply->fingerprint = fingerprint_write(call->arena, state, &findings);
    reply->confirm_word = confirm_word_of(call, &findings);
    return true;
}
