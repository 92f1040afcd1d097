#include "backend/operations/overrides.h"

#include "backend/market/similar_days.h"
#include "backend/market/timeline.h"
#include "backend/market/unit_overrides.h"
#include "backend/operations/drifts.h"
#include "backend/operations/market_order.h"
#include "backend/operations/removal.h"
#include "backend/operations/rotation.h"

/* A unit that has been out must then be started, so the markets are without it for longer. */
static Window market_effect(const Desk *desk, const Record *record)
{
    Window window = record_effect(desk, record);
    const Resource *unit =
        record->kind == RECORD_OUTAGE ? &desk->grid->resources.items[record->resource] : NULL;
    if (unit && resource_is_committed(unit) && window.to != NEVER && !record->cancelled)
        window.to +=
            (Instant)(resource_start(unit, (double)(window.to - window.from) / MINUTE).minutes * MINUTE);
    return window;
}

/* 7.7.15.2.2: a bid that was made again after a removal counts. What is left of the removal goes hour by
 * hour. */
static void add_removal(const Desk *desk, const Record *removal, Window horizon, Arena *arena,
                        Overrides *overrides)
{
    Window rest = removal->window;
    for (Instant hour = hour_start(later(rest.from, horizon.from)); hour < earlier(rest.to, horizon.to);
         hour += HOUR) {
        bool made_again = removal_was_answered(desk, removal, (Window){hour, hour + HOUR});
        if (made_again && rest.from < hour)
            record_add_overrides(removal, (Window){rest.from, hour}, arena, overrides);
        if (made_again && isfinite(removal->removal.up_to_mw) && removal->removal.product == PRODUCT_ENERGY)
            PUSH(arena, *overrides,
                 (Override){OVERRIDE_BID_TOP,
                            {hour, hour + HOUR},
                            removal->resource,
                            .max_mw = removal->removal.up_to_mw});
        rest.from = made_again ? hour + HOUR : rest.from;
    }
    if (rest.from < rest.to)
        record_add_overrides(removal, rest, arena, overrides);
}

bool record_is_noticed(const Desk *desk, const Record *record, Market market, Instant start)
{
    const Tariff *tariff = &desk->grid->tariff;
    return record->kind != RECORD_STUCK ||
           market_publication(tariff, market, start) >=
               record->window.from + (Instant)tariff->non_compliant_intervals * market_length(MARKET_RTD);
}

/* What is out changes with each rotation. */
static void add_shed(const Desk *desk, Window horizon, Arena *arena, Overrides *overrides)
{
    Rotation rotation = rotation_at(desk, arena, horizon.from);
    for (Window part = {.to = horizon.from}; part.to < horizon.to;) {
        part = (Window){part.to, earlier(rotation_next(&rotation), horizon.to)};
        for (int a = 0; a < desk->grid->areas.count; a++)
            if (rotation.ordered[a])
                PUSH(arena, *overrides,
                     (Override){OVERRIDE_SHED, part, .area = a, .mw = rotation_out_mw(&rotation, a)});
        rotation_advance(&rotation, part.to);
    }
}

static void add_voices(const Desk *desk, const Record *silence, Arena *arena, Overrides *overrides)
{
    EACH (const Submission, each, desk->bids)
        if (each->seq > silence->seq && each->part == PRODUCT_ENERGY && each->bid.market == BID_MARKET_RTM)
            PUSH(arena, *overrides, (Override){OVERRIDE_VOICE, each->bid.window, each->owner});
}

/* A disruption reaches the day-ahead market if it holds when that is to run. */
static Window day_ahead_effect(const Desk *desk, const Record *record, Window horizon)
{
    Window window = market_effect(desk, record);
    if (!record_has_trait(record->kind, TRAIT_WHOLE_DAY_AHEAD))
        return window;
    return window_holds(window,
                        order_publication(desk, MARKET_DAM, market_binding(MARKET_DAM, horizon.from).from))
               ? horizon
               : (Window){0};
}

Overrides desk_overrides(const Desk *desk, Arena *arena, Market market, Window horizon)
{
    Overrides overrides = {0};
    if (market != MARKET_DAM && desk->sheds.count)
        add_shed(desk, horizon, arena, &overrides);
    EACH (const Record, record, desk->records) {
        Window window =
            market == MARKET_DAM ? day_ahead_effect(desk, record, horizon) : market_effect(desk, record);
        /* What these activate outlasts them, by at most as long as FMM can run ahead. */
        bool lingers = record_has_trait(record->kind, TRAIT_LINGERS);
        if (!windows_overlap(window, (Window){horizon.from - 2 * HOUR * lingers, horizon.to}) ||
            !record_binds_market(record, market) || !record_is_noticed(desk, record, market, horizon.from))
            continue;
        if (record->kind == RECORD_REMOVAL)
            add_removal(desk, record, horizon, arena, &overrides);
        else
            record_add_overrides(record, window, arena, &overrides);
        if (record->kind == RECORD_COMMS_OUTAGE)
            add_voices(desk, record, arena, &overrides);
    }
    return overrides;
}

/* The case's lists are copied when the first change is made. */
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
        /* 30.4.1.1: a colder start keeps what it costs beyond a hot one. */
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
    return count + grid->deals.count + drifts_add(desk, arena, reach, grid);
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
