#include "backend/market/storage.h"
#include "backend/market/timeline.h"
#include "backend/runs/disruption.h"
#include "backend/runs/steps.h"
#include "backend/runs/zonal.h"

static void carry(const RunInput *input, const Outcome *before, Publication *publication)
{
    const Case *grid = input->network->grid;
    Outcome outcome = outcome_copy(&publication->arena, grid, before);
    for (int r = 0; r < grid->resources.count; r++)
        storage_advance(&grid->resources.items[r], outcome.mw[r],
                        (double)market_length(input->market) / MINUTE, &outcome.states[r]);
    outcome.start = input->start;
    outcome.basis = BASIS_CARRIED;
    PUSH(&publication->arena, publication->run, outcome);
}

void run_fallback(const RunInput *input, Publication *publication)
{
    const Case *grid = input->network->grid;
    const Run *previous = history_latest(input->history, (Track)input->market);
    Run *run = &publication->run;
    Window binding = market_binding(input->market, input->start);
    *run = (Run){0};
    publication->binding_count = (int)((binding.to - binding.from) / market_length(input->market));
    for (int t = 1; input->market == MARKET_FMM && t < previous->count; t++)
        PUSH(&publication->arena, *run, outcome_copy(&publication->arena, grid, &previous->items[t]));
    if (run->count)
        run->items[0].basis = BASIS_ADVISORY;
    else if (input->market != MARKET_DAM && run_before(input))
        carry(input, run_before(input), publication);
    while (run->count < publication->binding_count) {
        Outcome nothing =
            outcome_new(&publication->arena, grid, input->start + run->count * market_length(input->market));
        nothing.basis = BASIS_NONE;
        PUSH(&publication->arena, *run, nothing);
    }
}

static bool is_aborted(const RunInput *input)
{
    EACH (const Override, override, input->overrides)
        if (override->kind == OVERRIDE_ABORT && window_holds(override->window, input->start))
            return input->market == MARKET_DAM;
    return false;
}

static bool is_faulted(Running *running, Window span)
{
    const RunInput *input = running->input;
    const Case *grid = input->network->grid;
    EACH (const Override, fault, input->overrides) {
        int r = fault->resource;
        if (fault->kind != OVERRIDE_FAULT || !windows_overlap(fault->window, span) ||
            (r != ALL_RESOURCES &&
             !unit_overrides_bid(
                 &unit_overrides_of(running->scratch, grid, &input->overrides, span, true)[r],
                 &grid->resources.items[r], PRODUCT_ENERGY,
                 bid_hour(input->market == MARKET_DAM ? BID_MARKET_DAM : BID_MARKET_RTM, span.from))))
            continue;
        running->process = input->market == MARKET_DAM   ? PROCESS_IFM
                           : input->market == MARKET_FMM ? PROCESS_FMM
                                                         : PROCESS_RTD;
        error_set(&running->error, ERROR_REFUSED, "%s",
                  r == ALL_RESOURCES ? "the run was missed" : "no solution, because of a bid; see: suspects");
        return true;
    }
    return false;
}

Publication run_market(const RunInput *input)
{
    static bool (*const runners[MARKET_COUNT])(Running *) = {
        [MARKET_DAM] = run_day_ahead, [MARKET_FMM] = run_fmm, [MARKET_RTD] = run_rtd};
    static const char *const instead[] = {[BASIS_ADVISORY] = "the last advisory result stands (34.4)",
                                          [BASIS_CARRIED] = "the interval before stands (34.5.3)",
                                          [BASIS_NONE] = "nothing is published"};
    Arena scratch = {0};
    Publication publication = {input->published, .binding_count = 1};
    Running running = {&scratch, input, &publication, PROCESS_IFM, stopwatch()};
    Window span = market_binding(input->market, input->start);
    if (is_aborted(input) ||
        (input->market == MARKET_DAM && disruption_holds(input, OVERRIDE_SUSPENDED, input->start))) {
        run_fallback(input, &publication);
        report_step(&running, span, STEP_ABORTED, "the day is left to the real-time market (31.6.3)");
    } else if (input->market != MARKET_RTD && disruption_holds(input, OVERRIDE_COMMS_OUTAGE, input->start)) {
        running.process = input->market == MARKET_DAM ? PROCESS_IFM : PROCESS_FMM;
        disruption_repeat(input, &publication);
        report_step(&running, span, STEP_SKIPPED,
                    "communications are out; the last schedules stand (7.7.14.2.2)");
    } else if (is_faulted(&running, span) || !(input->network->grid->uses.zonal && input->market != MARKET_RTD
                                                   ? run_zonal
                                                   : runners[input->market])(&running)) {
        run_fallback(input, &publication);
        report_step(&running, span, STEP_FAILED, "%s; %s", running.error.message,
                    instead[publication.run.count ? publication.run.items[0].basis : BASIS_NONE]);
    }
    disruption_price(input, &publication);
    arena_free(&scratch);
    return publication;
}

const Report *publication_failure(const Publication *publication)
{
    EACH (const Report, report, publication->reports)
        if (report->status == STEP_FAILED)
            return report;
    return NULL;
}

static bool overrides_same(const Override *a, const Override *b)
{
    return a->kind == b->kind && a->window.from == b->window.from && a->window.to == b->window.to &&
           a->resource == b->resource && a->area == b->area && a->min_mw == b->min_mw &&
           a->max_mw == b->max_mw && (a->mw == b->mw || (isnan(a->mw) && isnan(b->mw))) &&
           a->product == b->product && a->issued == b->issued && a->limit == b->limit &&
           a->advisory == b->advisory;
}

bool run_inputs_same(const RunInput *a, const RunInput *b)
{
    bool same = a->published == b->published && a->amendments == b->amendments &&
                a->overrides.count == b->overrides.count;
    for (int i = 0; same && i < a->overrides.count; i++)
        same = overrides_same(&a->overrides.items[i], &b->overrides.items[i]);
    for (int l = 0; same && l < a->network->grid->branches.count; l++)
        same =
            a->network->grid->branches.items[l].in_service == b->network->grid->branches.items[l].in_service;
    return same;
}

void publication_keep(Publication *publication, Market market, History *history)
{
    history_keep(history, (Track)market, publication->run, &publication->arena);
    if (publication->outlook.count)
        history_keep(history, TRACK_STUC, publication->outlook, &publication->outlook_arena);
    publication_free(publication);
}

void publication_free(Publication *publication)
{
    arena_free(&publication->arena);
    arena_free(&publication->outlook_arena);
    *publication = (Publication){0};
}
