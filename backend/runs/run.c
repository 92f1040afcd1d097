/* Chooses what a market run does: it is aborted, skipped, failed by a simulated fault, or solved. Whenever it
 * is not solved, the fallback result is published instead. */
#include "backend/runs/run.h"

#include "backend/market/timeline.h"
#include "backend/runs/disruption.h"
#include "backend/runs/steps.h"
#include "backend/runs/zonal.h"

static bool is_aborted(const RunInput *input)
{
    EACH (const Override, override, input->overrides)
        if (override->kind == OVERRIDE_ABORT && window_holds(override->window, input->start))
            return input->market == MARKET_DAM;
    return false;
}

static bool is_faulted(RunContext *context, Window span)
{
    const RunInput *input = context->input;
    const Case *grid = input->network->grid;
    EACH (const Override, fault, input->overrides) {
        int r = fault->resource;
        if (fault->kind != OVERRIDE_FAULT || !windows_overlap(fault->window, span) ||
            (r != ALL_RESOURCES &&
             !unit_overrides_bid(
                 &unit_overrides_of(context->scratch, grid, &input->overrides, span, true)[r],
                 &grid->resources.items[r], PRODUCT_ENERGY,
                 bid_hour(input->market == MARKET_DAM ? BID_MARKET_DAM : BID_MARKET_RTM, span.from))))
            continue;
        context->process = input->market == MARKET_DAM   ? PROCESS_IFM
                           : input->market == MARKET_FMM ? PROCESS_FMM
                                                         : PROCESS_RTD;
        error_set(&context->error, ERROR_REFUSED, "%s",
                  r == ALL_RESOURCES ? "the run was missed" : "no solution, because of a bid; see: suspects");
        return true;
    }
    return false;
}

Publication run_market(const RunInput *input)
{
    static bool (*const runners[MARKET_COUNT])(RunContext *) = {
        [MARKET_DAM] = run_day_ahead, [MARKET_FMM] = run_fmm, [MARKET_RTD] = run_rtd};
    static const char *const instead[] = {[BASIS_ADVISORY] = "the last advisory result stands (34.4)",
                                          [BASIS_CARRIED] = "the interval before stands (34.5.3)",
                                          [BASIS_NONE] = "nothing is published"};
    Arena scratch = {0};
    Publication publication = {input->published, .binding_count = 1};
    RunContext context = {&scratch, input, &publication, PROCESS_IFM, stopwatch()};
    Window span = market_binding(input->market, input->start);
    if (is_aborted(input) ||
        (input->market == MARKET_DAM && disruption_holds(input, OVERRIDE_SUSPENDED, input->start))) {
        run_fallback(input, &publication);
        report_step(&context, span, STEP_ABORTED, "the day is left to the real-time market (31.6.3)");
    } else if (input->market != MARKET_RTD && disruption_holds(input, OVERRIDE_COMMS_OUTAGE, input->start)) {
        context.process = input->market == MARKET_DAM ? PROCESS_IFM : PROCESS_FMM;
        disruption_repeat(input, &publication);
        report_step(&context, span, STEP_SKIPPED,
                    "communications are out; the last schedules stand (7.7.14.2.2)");
    } else if (is_faulted(&context, span) || !(input->network->grid->uses.zonal && input->market != MARKET_RTD
                                                   ? run_zonal
                                                   : runners[input->market])(&context)) {
        run_fallback(input, &publication);
        report_step(&context, span, STEP_FAILED, "%s; %s", context.error.message,
                    instead[publication.run.count ? publication.run.items[0].basis : BASIS_NONE]);
    }
    disruption_price(input, &publication);
    arena_free(&scratch);
    return publication;
}

static bool overrides_same(const Override *a, const Override *b)
{
    return a->kind == b->kind && a->window.from == b->window.from && a->window.to == b->window.to &&
           a->resource == b->resource && a->area == b->area && a->min_mw == b->min_mw &&
           a->max_mw == b->max_mw && (a->mw == b->mw || (isnan(a->mw) && isnan(b->mw))) &&
           a->product == b->product && a->issued == b->issued && a->limit == b->limit &&
           a->advisory == b->advisory && a->derates == b->derates && a->contingency == b->contingency;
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
