/* Adds up the bid cost of a preview's base case or changed case, and picks the interval that best shows how
 * they differ. */
#include "backend/analysis/comparison.h"

#include "backend/market/priorities.h"
#include "backend/market/timeline.h"
#include "backend/operations/amended_case.h"

#define NEARLY 0.9

/* Returns the bid cost of an output in $/h. A self-schedule costs nothing, and energy beyond the bid costs
 * the default energy bid. */
static double energy_cost(const Tariff *tariff, const Resource *unit, BidHour hour, double mw)
{
    const Bid *bid = bids_find(&unit->bids, PRODUCT_ENERGY, hour);
    double idle_mw = fmax(0, unit->pmin), bottom_mw = unit->pmin, cost = 0, price = 0;
    for (int s = 0; bid && s < bid->steps.count; bottom_mw = bid->steps.items[s++].mw) {
        const BidStep *step = &bid->steps.items[s];
        price =
            step->priority ? 0 : clamp(step->price, tariff->energy_bid_floor, priority_bid_cap(tariff, unit));
        cost += price * (clamp(mw, bottom_mw, step->mw) - clamp(idle_mw, bottom_mw, step->mw));
    }
    return cost + (isnan(unit->deb) ? price : unit->deb) * fmax(0, mw - fmax(bottom_mw, idle_mw));
}

static double cost_of(const Case *grid, Market market, const Outcome *outcome, const Outcome *before)
{
    BidHour hour = bid_hour(market == MARKET_DAM ? BID_MARKET_DAM : BID_MARKET_RTM, outcome->start);
    double rate = 0, starts = 0;
    for (int r = 0; r < grid->resources.count; r++) {
        const Resource *unit = &grid->resources.items[r];
        const UnitState *state = &outcome->states[r];
        rate += state->status != UNIT_ON
                    ? 0
                    : unit->min_load_cost +
                          (outcome->mw[r] == 0 ? 0 : energy_cost(&grid->tariff, unit, hour, outcome->mw[r]));
        if (state->status == UNIT_ON && state->since == outcome->start)
            starts += resource_start(unit, before && before->states[r].since
                                               ? (double)(state->since - before->states[r].since) / MINUTE
                                               : INFINITY)
                          .cost;
    }
    return rate * (double)market_length(market) / HOUR + starts;
}

Totals comparison_totals(const Desk *desk, Market market, Run run, Window window)
{
    Arena scratch = {0};
    Totals totals = {0};
    const Case *grid = NULL;
    EACH (const Outcome, outcome, run) {
        if (!windows_overlap(market_interval(market, outcome->start), window))
            continue;
        if (!grid || outcome->start == hour_start(outcome->start))
            grid = desk_case(desk, &scratch, market, outcome->start);
        totals.cost += cost_of(grid, market, outcome, outcome > run.items ? outcome - 1 : NULL);
        totals.worst_shortage_mw = fmax(totals.worst_shortage_mw, outcome->shortage_mw);
    }
    arena_free(&scratch);
    return (Totals){round(100 * totals.cost) / 100, .worst_shortage_mw = totals.worst_shortage_mw};
}

static double distance_mw(const Case *grid, const Outcome *a, const Outcome *b)
{
    double mw = fabs(a->shortage_mw - b->shortage_mw) + fabs(a->reserve_mw - b->reserve_mw);
    for (int r = 0; r < grid->resources.count; r++)
        mw += fabs(a->mw[r] - b->mw[r]) + fabs(outcome_ruc_award(a, r).mw - outcome_ruc_award(b, r).mw);
    return mw;
}

/* The two cases drift apart over time by themselves, so in real time only the first half hour is searched,
 * unless they do not differ in it. */
int comparison_focus(const Case *grid, Market market, Run before, Run after, Window window)
{
    double farthest_mw = -1;
    int focus = -1;
    for (int t = 0; t < min_int(before.count, after.count); t++) {
        Instant start = after.items[t].start;
        bool settled = market != MARKET_DAM && farthest_mw >= 1 &&
                       start >= later(window.from, after.items[0].start) + HOUR / 2;
        if (settled || !windows_overlap(market_interval(market, start), window))
            continue;
        double mw = distance_mw(grid, &before.items[t], &after.items[t]);
        if (NEARLY * mw > farthest_mw + 0.05) {
            farthest_mw = mw;
            focus = t;
        }
    }
    return focus;
}
