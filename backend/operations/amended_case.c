/* Copies the case for one market run, and amends the copy with what has been submitted or reported since the
 * case was read: bids, reference levels, derated ramps, deals and forecast deviations. */
#include "backend/operations/amended_case.h"

#include "backend/market/similar_days.h"
#include "backend/market/timeline.h"
#include "backend/market/unit_overrides.h"
#include "backend/operations/forecast_deviations.h"
#include "backend/operations/overrides.h"

/* Counts one more change. Before the first, copies the lists that the amended case shares with the original.
 */
static void begin_change(Arena *arena, Case *grid, int *count)
{
    if ((*count)++)
        return;
    OWN(arena, grid->resources);
    OWN(arena, grid->areas);
    EACH (Resource, resource, grid->resources)
        resource->bids.capacity = resource->bids.count;
    EACH (Area, area, grid->areas)
        area->demand.capacity = area->demand.count;
}

static void take_in(Arena *arena, const Submission *submission, Case *grid)
{
    if (submission->part == PART_DEMAND) {
        PUSH(arena, grid->areas.items[submission->owner].demand, submission->bid);
        return;
    }
    Resource *resource = &grid->resources.items[submission->owner];
    if (submission->part == PART_START_COST) {
        /* 30.4.1.1: a colder start keeps its extra cost over a hot start. */
        OWN(arena, resource->starts);
        EACH (Start, colder, resource->starts)
            colder->cost = fmax(0, colder->cost + submission_figure(submission) - resource->start_cost);
    }
    if (submission_is_curve(submission))
        PUSH(arena, resource->bids, submission->bid);
    else
        *(submission->part == PART_START_COST      ? &resource->start_cost
          : submission->part == PART_MIN_LOAD_COST ? &resource->min_load_cost
                                                   : &resource->ramp_mw_per_min) =
            submission_figure(submission);
}

int desk_amend(const Desk *desk, Arena *arena, Market market, Instant start, Case *grid)
{
    Window binding = market_binding(market, start), reach = market_reach(market, start);
    int count = 0;
    Window similar = market == MARKET_DAM && grid->tariff.ruc_similar_days >= 1
                         ? similar_days_span(grid, trading_day(start))
                         : (Window){0};
    EACH (const Submission, each, desk->bids)
        if (((each->bid.market == BID_MARKET_DAM) == (market == MARKET_DAM) &&
             windows_overlap(each->bid.window, submission_is_curve(each) ? reach : binding)) ||
            (each->bid.market == BID_MARKET_RTM && each->part == PRODUCT_ENERGY &&
             windows_overlap(each->bid.window, similar))) {
            begin_change(arena, grid, &count);
            take_in(arena, each, grid);
        }
    EACH (const Record, record, desk->records) {
        bool slows = record->kind == RECORD_DERATE && record->derate.ramp_mw_per_min > 0;
        bool raises = record->kind == RECORD_REFERENCE && !isnan(record->reference.energy);
        if (!(slows || raises) || !windows_overlap(record->window, binding))
            continue;
        begin_change(arena, grid, &count);
        Resource *resource = &grid->resources.items[record->resource];
        resource->ramp_mw_per_min = slows ? fmin(resource->ramp_mw_per_min, record->derate.ramp_mw_per_min)
                                          : resource->ramp_mw_per_min;
        resource->deb = raises ? record->reference.energy : resource->deb;
    }
    grid->deals = (Deals){0};
    EACH (const Deal, deal, desk->deals)
        if (windows_overlap(deal->window, (Window){day_start(trading_day(reach.from)), reach.to}))
            PUSH(arena, grid->deals, *deal);
    return count + grid->deals.count + forecast_deviations_add(desk, arena, reach, grid);
}

const Case *desk_case(const Desk *desk, Arena *arena, Market market, Instant start)
{
    Case *grid = COPY(arena, desk->grid, 1);
    desk_amend(desk, arena, market, start, grid);
    return grid;
}

const Bid *desk_energy_bid(const Desk *desk, const Case *grid, int resource, Window interval)
{
    Arena scratch = {0};
    Overrides overrides = desk_overrides(desk, &scratch, MARKET_RTD, interval);
    const Bid *bid = unit_overrides_bid(
        &unit_overrides_of(&scratch, grid, &overrides, interval, true)[resource],
        &grid->resources.items[resource], PRODUCT_ENERGY, bid_hour(BID_MARKET_RTM, interval.from));
    arena_free(&scratch);
    return bid;
}
