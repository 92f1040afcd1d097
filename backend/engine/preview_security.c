/* Runs the contingency analysis and the simulated relays on both cases of a preview, side by side. */
#include "backend/engine/preview_security.h"

#include <string.h>

#include "backend/analysis/loading.h"
#include "backend/analysis/shortlist.h"
#include "backend/analysis/solved_interval.h"
#include "backend/engine/parallel.h"
#include "backend/market/ratings.h"
#include "backend/market/timeline.h"
#include "backend/operations/overrides.h"
#include "backend/simulator/protection.h"
#include "backend/simulator/response.h"

/* The frequency is followed for this long from the start of the action. */
#define FREQUENCY_SIGHT HOUR

/* Each contingency costs a solve of the network. So the number that are studied, times the case's buses, is
 * at most this. */
enum { SCREENING_WORK = 1000000 };

GridState preview_grid_state(Arena *arena, const PreviewCase *study, const Outcome *outcome)
{
    Market market = study->preview->market;
    Window interval = market_interval(market, outcome->start);
    Overrides overrides = desk_overrides(&study->desk, arena, market, interval);
    const Network *network = topology_at(study->topology, &study->desk, arena, interval);
    return (GridState){network, ratings_of(arena, network->grid, &overrides, interval), outcome->mw,
                       outcome_demand(arena, network->grid, outcome)};
}

/* The study of one case. */
typedef struct {
    Arena arena;
    const PreviewCase *study;
    const RunPair *runs;
    Instant now;
    LineOverloads present; /* the overloads of this moment, with the times at which they trip */
    GridState state;       /* in the interval that is shown */
    bool screens;          /* the contingencies are to be analysed */
    Shortlist shortlist;
    bool has_relays;

    ContingencyAnalysis contingencies;
    Instant *trips_at; /* by branch; NEVER if it does not trip */
    Snapshot low;      /* the moment at which under-frequency relays act; its time is NEVER if they do not */
} Job;

/* An overload that lasts to the end of the runs is taken to go on for as long as the action does. */
static void find_trips(Job *job)
{
    const Desk *desk = &job->study->desk;
    int branches = desk->grid->branches.count;
    Instant lasts = (Instant)(desk->grid->tariff.overload_trip_minutes * MINUTE);
    Instant *due = NEW(&job->arena, Instant, branches);
    job->trips_at = NEW(&job->arena, Instant, branches);
    for (int l = 0; l < branches; l++)
        due[l] = job->trips_at[l] = NEVER;
    EACH (const LineOverload, overload, job->present)
        if (overload->limit < branches && job->study->preview->horizon == PREVIEW_BINDING) {
            due[overload->limit] = overload->trips_at;
            if (overload->trips_at < job->study->run.items[0].start)
                job->trips_at[overload->limit] = overload->trips_at;
        }
    for (int t = 0; t < job->study->run.count && job->study->run.items[t].start < job->runs->span.to; t++) {
        Arena scratch = {0};
        const Outcome *outcome = &job->study->run.items[t];
        GridState state = preview_grid_state(&scratch, job->study, outcome);
        const double *output_mw = ideal_grid_outputs(desk, &scratch, outcome, outcome->start);
        const double *excess_mw = protection_excess_mw(
            desk, &scratch, loading_flows(state.network, &scratch, output_mw, state.demand_mw),
            outcome->start);
        Instant end = outcome->start + market_length(MARKET_RTD);
        end = end < job->runs->span.to ? end : later(end, job->study->preview->window.to);
        for (int l = 0; l < branches; l++) {
            due[l] = excess_mw[l] > 0 ? earlier(due[l], outcome->start + lasts) : NEVER;
            job->trips_at[l] = due[l] < end ? earlier(job->trips_at[l], due[l]) : job->trips_at[l];
        }
        arena_free(&scratch);
    }
}

/* Returns RTD's interval for a time, from the case's own runs or from those already published, or NULL. */
static const Outcome *interval_at(const PreviewCase *study, Instant time)
{
    Instant first = study->run.items[0].start, t = (time - first) / market_length(MARKET_RTD);
    if (time < first)
        return history_at(study->began, TRACK_RTD, time);
    return t < study->run.count ? &study->run.items[t] : NULL;
}

static void find_low_frequency(Job *job)
{
    const Desk *desk = &job->study->desk;
    Instant from = later(job->now, job->study->preview->window.from);
    int low_minutes = 0;
    job->low.time = NEVER;
    for (Instant time = interval_start(from, MINUTE) + MINUTE; time < from + FREQUENCY_SIGHT;
         time += MINUTE) {
        const Outcome *current = interval_at(job->study, time);
        const Outcome *before = interval_at(job->study, time - market_length(MARKET_RTD));
        if (!current)
            continue;
        Arena scratch = {0};
        Snapshot snapshot = response_at(desk, &scratch, (Targets){before ? before : current, current}, time);
        arena_free(&scratch);
        snapshot.mw = NULL;
        low_minutes = snapshot.frequency_hz < desk->grid->tariff.relay_hz ? low_minutes + 1 : 0;
        if (low_minutes > (int)desk->grid->tariff.relay_minutes) {
            job->low = snapshot;
            return;
        }
    }
}

static void *study_case(void *context)
{
    Job *job = context;
    if (job->screens)
        job->contingencies = contingencies_analyse_some(&job->arena, &job->state, job->shortlist.is_chosen);
    if (job->has_relays) {
        find_trips(job);
        find_low_frequency(job);
    }
    return NULL;
}

static void add_trips(Findings *findings, const Job *before, const Job *after)
{
    const Case *grid = after->runs->grid;
    for (int l = 0; l < grid->branches.count; l++) {
        const char *name = grid->branches.items[l].name;
        Instant was = before->trips_at[l], is = after->trips_at[l];
        if (is < was)
            findings_warn(findings, arena_printf(findings->arena, "trip of %s", name),
                          "Protection would trip %s by %s, after %s minutes of overload.", name,
                          time_brief(is, findings->now).text,
                          number_mw(grid->tariff.overload_trip_minutes).text);
        else if (is == was && is != NEVER)
            findings_add(findings, FINDING_STILL, "Protection would still trip %s at %s.", name,
                         time_brief(is, findings->now).text);
        else if (is != NEVER)
            findings_add(findings, FINDING_STILL, "Protection would still trip %s, at %s in place of %s.",
                         name, time_brief(is, findings->now).text, time_brief(was, findings->now).text);
        else if (was != NEVER && after->state.network->grid->branches.items[l].in_service)
            findings_add(findings, FINDING_BETTER, "Protection no longer trips %s at %s.", name,
                         time_brief(was, findings->now).text);
    }
}

static void add_low_frequency(Findings *findings, const Job *before, const Job *after)
{
    if (after->low.time == NEVER) {
        if (before->low.time != NEVER)
            findings_add(findings, FINDING_BETTER, "Under-frequency relays no longer shed load at %s.",
                         time_brief(before->low.time, findings->now).text);
        return;
    }
    Label time = time_brief(after->low.time, findings->now);
    Label mw = number_mw(protection_shed_mw(&after->study->desk, after->low.load_mw, after->low.time));
    if (after->low.time >= before->low.time && !findings->adds_unmet_load) {
        findings_add(findings, FINDING_STILL, "Under-frequency relays would still shed about %s MW, at %s.",
                     mw.text, time.text);
        return;
    }
    findings_warn_of_blackout(
        findings, "under-frequency relays",
        arena_printf(
            findings->arena,
            "The frequency would fall to %.2f Hz, and under-frequency relays would shed about %s MW at %s.",
            after->low.frequency_hz, mw.text, time.text));
}

static bool same_figures(const double *a, const double *b, int count)
{
    return memcmp(a, b, (size_t)count * sizeof *a) == 0;
}

static bool same_state(const GridState *a, const GridState *b)
{
    const Case *grid = a->network->grid;
    bool same = ratings_same(a->ratings, b->ratings) &&
                same_figures(a->output_mw, b->output_mw, grid->resources.count) &&
                same_figures(a->demand_mw, b->demand_mw, grid->buses.count);
    for (int l = 0; same && l < grid->branches.count; l++)
        same = grid->branches.items[l].in_service == b->network->grid->branches.items[l].in_service;
    return same;
}

void preview_security(Findings *findings, const Preview *preview, const RunPair *runs, LineOverloads present)
{
    Job before = {.study = &preview->before, .runs = runs, .now = findings->now, .present = present};
    Job after = before;
    after.study = &preview->after;
    before.state = preview_grid_state(&before.arena, before.study, &runs->before.items[runs->focus]);
    after.state = preview_grid_state(&after.arena, after.study, &runs->after.items[runs->focus]);
    findings_of_overloads(findings, &before.state, &after.state, runs->after.items[runs->focus].start);
    if (after.state.network->island_count > before.state.network->island_count && findings->adds_unmet_load)
        findings_warn_of_blackout(findings, "load cut off",
                                  "This splits the network, and cuts load off from its supply.");
    before.screens = after.screens = !same_state(&before.state, &after.state);
    before.shortlist = after.shortlist = shortlist_contingencies(&before.arena, &before.state, &after.state,
                                                                 SCREENING_WORK / runs->grid->buses.count);
    if (after.screens && after.shortlist.is_chosen)
        findings_add(findings, FINDING_NOTE,
                     "Of %s contingencies, only the %d nearest the change were studied.",
                     number_mw(contingency_count(runs->grid)).text, after.shortlist.count);
    before.has_relays = after.has_relays =
        runs->market == MARKET_RTD && case_responds(runs->grid, runs->span.from);
    parallel_run(study_case, &before, &after);
    if (after.has_relays) {
        add_low_frequency(findings, &before, &after);
        add_trips(findings, &before, &after);
    }
    findings_of_contingencies(findings, runs->grid, &before.contingencies, &after.contingencies);
    arena_free(&before.arena);
    arena_free(&after.arena);
}
