/* Chooses the units to start for a coming shortfall. */
#include "backend/analysis/starts.h"

#include <stdlib.h>

#include "backend/analysis/capacity.h"
#include "backend/market/horizon.h"
#include "backend/market/timeline.h"
#include "backend/operations/instruction.h"

#define LEAST_MW 0.5

/* A need that runs past the end of the outlook is taken to last this long. */
#define OPEN_NEED (4 * HOUR)

/* Returns what a point lacks unless somebody starts more units. */
static double need_mw(const OutlookPoint *point)
{
    double counted_mw =
        point->source == SOURCE_ESTIMATE || outlook_short_mw(point) == 0 ? point->unstarted_mw : 0;
    return outlook_short_mw(point) + fmax(0, counted_mw - point->spare_mw);
}

/* Finds the first unbroken time of need, and returns its deepest point. Returns NULL if there is none. */
static const OutlookPoint *first_need(const Assessment *assessment, Window *window)
{
    const OutlookPoint *deepest = NULL, *end = assessment->outlook.items + assessment->outlook.count;
    for (const OutlookPoint *point = assessment->present + 1; point < end; point++) {
        if (deepest && point->window.from >= window->to + 30 * MINUTE)
            break;
        if (need_mw(point) < LEAST_MW)
            continue;
        *window = (Window){deepest ? window->from : point->window.from, point->window.to};
        deepest = !deepest || need_mw(point) > need_mw(deepest) ? point : deepest;
    }
    if (deepest && window->to == end[-1].window.to)
        window->to = later(window->to, window->from + OPEN_NEED);
    return deepest;
}

typedef struct {
    NeededStart start;
    double price; /* in $/MWh over the need, with its start and minimum load costs */
} Option;

static int by_price(const void *left, const void *right)
{
    const Option *a = left, *b = right;
    return a->price != b->price ? number_compare(a->price, b->price) : a->start.resource - b->start.resource;
}

static Option option_of(const Resource *unit, const UnitState *state, double mw, Window need, Instant now)
{
    Instruction order = {.min_mw = mw, .max_mw = INFINITY};
    Instant start = instruction_ready_at(unit, state, &order, now) - now;
    /* An order first binds the interval after the one that is being solved. */
    Instant lead = start + (Instant)instruction_ramp_minutes(unit, state, 0, &order) * MINUTE +
                   2 * market_length(MARKET_RTD);
    Instant arrives = market_interval(MARKET_RTD, now + lead).from;
    double hours = (double)(need.to - need.from) / HOUR, energy_price = isnan(unit->deb) ? 0 : unit->deb;
    return (Option){{unit->number,
                     later(now, need.from - lead),
                     {later(need.from, arrives), need.to},
                     mw,
                     arrives > need.from},
                    energy_price + (unit->start_cost / hours + unit->min_load_cost) / mw};
}

NeededStarts starts_needed(Arena *arena, const Assessment *assessment, const Desk *desk,
                           const Outcome *current)
{
    NeededStarts starts = {0};
    LIST(Option) options = {0};
    Window need = {0};
    const OutlookPoint *deepest = first_need(assessment, &need);
    if (!deepest)
        return starts;
    need.to = earlier(need.to, case_span(desk->grid).to);
    Window peak = market_interval(MARKET_RTD, deepest->window.from);
    CapacitySurvey survey = capacity_survey(arena, desk, peak, current->start);
    const UnitOverrides *overrides = unit_overrides_of(arena, survey.grid, &survey.overrides, peak, true);
    for (int r = 0; r < desk->grid->resources.count; r++) {
        const Resource *unit = &survey.grid->resources.items[r];
        const UnitOverrides *overridden = &overrides[r];
        if (!resource_is_committed(unit) || current->states[r].status != UNIT_OFF || overridden->out ||
            overridden->held || unit_is_instructed(overridden) ||
            (deepest->plan && plan_has_on(deepest->plan, survey.grid, r)))
            continue;
        bool bids = unit_overrides_bid(overridden, unit, PRODUCT_ENERGY, bid_hour(BID_MARKET_RTM, peak.from));
        double mw =
            floor(fmin(case_available(survey.grid, unit, BID_MARKET_RTM, peak), overridden->ceiling_mw));
        if ((bids && capacity_starts_in_real_time(unit)) || mw < fmax(unit->pmin, 1))
            continue;
        Option option = option_of(unit, &current->states[r], mw, need, assessment->now);
        if (option.start.needed.from < need.to)
            PUSH(arena, options, option);
    }
    if (options.count)
        qsort(options.items, (size_t)options.count, sizeof *options.items, by_price);
    double left_mw = need_mw(deepest);
    for (int i = 0; i < options.count && left_mw >= LEAST_MW; i++) {
        PUSH(arena, starts, options.items[i].start);
        left_mw -= options.items[i].start.mw;
    }
    return starts;
}
