/* Accepts or refuses submitted bids: checks that their market is open, that they are valid, and that they
 * keep to the operator's removals and to known derates. */
#include "backend/operations/bidding.h"

#include "backend/grid/deal_query.h"
#include "backend/market/timeline.h"
#include "backend/market/validation.h"
#include "backend/operations/market_order.h"
#include "backend/operations/reference.h"
#include "backend/operations/removal.h"
#include "common/dollars.h"

/* A timing waiver delays the close of bidding by as much as it delays the results (31.6.2). */
static Instant day_ahead_close(const Desk *desk, Day day)
{
    const Tariff *tariff = &desk->grid->tariff;
    Instant start = day_start(day), results = order_publication(desk, MARKET_DAM, start);
    Instant delay = results - market_publication(tariff, MARKET_DAM, start);
    return earlier(start - (Instant)tariff->dam_close_minutes * MINUTE + delay, results - 1);
}

Window bidding_open_hours(const Desk *desk, BidMarket market, Instant now)
{
    const Tariff *tariff = &desk->grid->tariff;
    Day today = trading_day(now), first = today + 1;
    Window open = {0, 0};
    if (market == BID_MARKET_DAM && desk->grid->uses.day_ahead) {
        while (day_ahead_close(desk, first) < now)
            first++;
        open = (Window){day_start(first), day_start(today + (Day)tariff->dam_open_days + 1)};
    } else if (market == BID_MARKET_RTM) {
        bool has_results = order_publication(desk, MARKET_DAM, day_start(today + 1)) <= now;
        open = (Window){hour_start(now + (Instant)tariff->rtm_close_minutes * MINUTE + HOUR - 1),
                        day_start(today + 1 + has_results)};
    }
    return (Window){open.from, earlier(open.to, case_span(desk->grid).to)};
}

const char *bidding_owner(const Case *grid, const Submission *bid)
{
    const Names *owners = submission_is_of_resource(bid) ? &grid->resource_names
                          : bid->part == PART_DEMAND     ? &grid->area_names
                                                         : &grid->node_names;
    return owners->list.items[bid->owner];
}

static const char *describe(Arena *arena, const Case *grid, const Submission *bid)
{
    return arena_printf(arena, "%s's %s %s bid", bidding_owner(grid, bid), bid_markets[bid->bid.market].word,
                        bid_parts[bid->part].word);
}

/* Sets a bid's window. A bid that names no day is for the first open day, and a bid that names no hour is for
 * every open hour of its day. */
static bool set_window(Bid *bid, Window open, Error *error)
{
    Day day = bid->day != EVERY_DAY ? bid->day : trading_day(bid->window.from ? bid->window.from : open.from);
    Window whole = {day_start(day), day_start(day + 1)};
    Instant hour = whole.from;
    while (bid->hour != EVERY_HOUR && hour < whole.to && hour_ending(hour) != bid->hour)
        hour += HOUR;
    if (hour == whole.to)
        return FAIL(error, "%s has no hour ending %d (30.5.1)", day_label(day).text, bid->hour);
    if (bid->hour != EVERY_HOUR)
        bid->window = (Window){hour, hour + HOUR};
    if (!bid->window.from)
        bid->window.from = open.from < whole.to ? later(whole.from, open.from) : whole.from;
    bid->window = (Window){hour_start(bid->window.from),
                           bid->window.to ? hour_start(bid->window.to + HOUR - 1) : whole.to};
    return bid->window.from < bid->window.to ||
           FAIL(error, "it ends at %s, before it starts (30.5.1)", time_label(bid->window.to).text);
}

static bool check_time(const Desk *desk, Bid *bid, Instant now, Error *error)
{
    Window open = bidding_open_hours(desk, bid->market, now);
    if (open.from >= open.to)
        return FAIL(error, "%s (30.5.1)",
                    bid->market == BID_MARKET_DAM && !desk->grid->uses.day_ahead
                        ? "this case has no day-ahead market"
                        : "that market has closed for all that is left of the case");
    if (!set_window(bid, open, error))
        return false;
    Instant close = bid->market == BID_MARKET_DAM
                        ? day_ahead_close(desk, trading_day(bid->window.from))
                        : bid->window.from - (Instant)desk->grid->tariff.rtm_close_minutes * MINUTE;
    if (bid->window.from < open.from)
        return FAIL(error, "the market for %s closed at %s; it is open from %s on (30.5.1)",
                    time_brief(bid->window.from, now).text, time_brief(close, now).text,
                    time_brief(open.from, now).text);
    return bid->window.to <= open.to ||
           FAIL(error, "that market is open only up to %s (30.5.1)", time_label(open.to).text);
}

static bool is_dispatched(const Desk *desk, int resource, Instant hour)
{
    EACH (const Record, record, desk->records)
        if (record->kind == RECORD_RMR && record->resource == resource &&
            windows_overlap(record->window, (Window){hour, hour + HOUR}))
            return true;
    return false;
}

static bool check_condition_2(const Desk *desk, const Submission *bid, Instant now, Error *error)
{
    for (Instant hour = bid->bid.window.from; hour < bid->bid.window.to; hour += HOUR)
        if (desk->grid->resources.items[bid->owner].rmr_condition == 2 &&
            !is_dispatched(desk, bid->owner, hour))
            return FAIL(
                error,
                "a Condition 2 unit bids only for hours of an RMR dispatch, and it has none at %s (41.5.1)",
                time_brief(hour, now).text);
    return true;
}

/* A resubmitted bid must keep to the conditions of its removal, and to the resource's known derates. */
static bool check_resubmission(const Desk *desk, const Submission *bid, Error *error)
{
    EACH (const Record, removal, desk->records) {
        if (removal->kind != RECORD_REMOVAL || !removal_covers(removal, bid))
            continue;
        if (removal->removal.resubmission == RESUBMIT_BARRED)
            return FAIL(error, "removal %d bars a new bid until %s (7.7.15.2.2)", removal->id,
                        time_label(removal->window.to).text);
        if (bid_top_mw(&bid->bid) > removal->removal.up_to_mw)
            return FAIL(error, "removal %d allows a new bid of up to %s MW (7.7.15.2.2)", removal->id,
                        number_mw(removal->removal.up_to_mw).text);
        EACH (const Record, derate, desk->records)
            if (derate->kind == RECORD_DERATE && derate->resource == removal->resource &&
                windows_overlap(derate->window, removal->window) &&
                windows_overlap(derate->window, bid->bid.window) &&
                bid_top_mw(&bid->bid) > derate->derate.max_mw)
                return FAIL(error, "it was removed, and is still above the %s MW of derate %d (7.7.15.2.3)",
                            number_mw(derate->derate.max_mw).text, derate->id);
    }
    return true;
}

/* 30.7.7: once an hour has closed with a ramp bid, later hours of that day must bid the same ramp. */
static bool check_one_ramp(const Desk *desk, const Submission *bid, Error *error)
{
    for (int i = desk->bids.count - 1; i >= 0; i--) {
        const Submission *each = &desk->bids.items[i];
        if (each->part == PART_RAMP && each->owner == bid->owner && each->bid.market == bid->bid.market &&
            each->bid.window.to == bid->bid.window.to && each->bid.window.from < bid->bid.window.from)
            return submission_figure(each) == submission_figure(bid) ||
                   FAIL(error,
                        "it must equal the %s MW a minute that was bid for earlier hours of the day (30.7.7)",
                        number_mw(submission_figure(each)).text);
    }
    return true;
}

/* Returns the resource's energy bid for an hour: from `newer`, else from earlier submissions, else from the
 * case. */
static const Bid *energy_bid(const Desk *desk, Submissions newer, const Submission *of, Instant hour)
{
    const Submissions lists[] = {newer, desk->bids};
    for (int list = 0; list < COUNT(lists); list++)
        for (int i = lists[list].count - 1; i >= 0; i--) {
            const Submission *each = &lists[list].items[i];
            if (each->part == PRODUCT_ENERGY && each->owner == of->owner &&
                each->bid.market == of->bid.market && window_holds(each->bid.window, hour))
                return &each->bid;
        }
    return bids_find(&desk->grid->resources.items[of->owner].bids, PRODUCT_ENERGY,
                     bid_hour(of->bid.market, hour));
}

/* 30.7.6.1: a real-time reserve bid needs an energy bid. An energy bid that is too short for the reserve is
 * extended. */
static bool cover_reserve(const Desk *desk, const Submission *bid, double deb, Change *change,
                          const Findings *findings, Error *error)
{
    const Resource *resource = &desk->grid->resources.items[bid->owner];
    int before = change->bids.count;
    for (Instant hour = bid->bid.window.from; hour < bid->bid.window.to; hour += HOUR) {
        const Bid *energy = energy_bid(desk, change->bids, bid, hour);
        if (!energy)
            return FAIL(error, "it has no energy bid for %s to go with it (30.7.6.1)", time_label(hour).text);
        double needed_mw =
            fmin(resource->pmax, bid_self_scheduled_mw(energy, resource->pmin) + bid_top_mw(&bid->bid));
        double price = fmax(deb, energy->steps.items[energy->steps.count - 1].price);
        if (needed_mw <= bid_top_mw(energy) || isinf(price) ||
            bid->bid.steps.items[bid->bid.steps.count - 1].priority)
            continue;
        Submission extended = {bid->owner,
                               PRODUCT_ENERGY,
                               {BID_MARKET_RTM, .steps = energy->steps, .window = {hour, hour + HOUR}},
                               true};
        OWN(findings->arena, extended.bid.steps);
        PUSH(findings->arena, extended.bid.steps, (BidStep){needed_mw, price});
        if (!check_resubmission(desk, &extended, error))
            return FAILED_AT(error, "it needs a longer energy bid", 0);
        PUSH(findings->arena, change->bids, extended);
    }
    if (change->bids.count > before)
        notes_add(findings->notes,
                  "%s's energy bid is too short for its %s, and is extended by a generated step (30.7.6.1).",
                  resource->name, bid_parts[bid->part].word);
    return true;
}

static void note_cap(const Desk *desk, const Submission *bid, double deb, const Findings *findings)
{
    double price = bid->bid.steps.items[bid->bid.steps.count - 1].price;
    double counted =
        validation_counted_price(&desk->grid->tariff, &desk->grid->resources.items[bid->owner], deb, price);
    if (isfinite(price) && counted < price)
        notes_add(findings->notes,
                  "%s of %s counts as %s (30.7.12); the rest may be claimed after the market (30.12).",
                  describe(findings->arena, desk->grid, bid), dollars_grouped(price, 2).text,
                  dollars_grouped(counted, 2).text);
}

static bool check_point_open(const Desk *desk, const Submission *bid, Error *error)
{
    Arena scratch = {0};
    const Resource *resource = &desk->grid->resources.items[bid->owner];
    const Deal *point =
        deals_intertie_limit(deals_at(&scratch, desk->deals, bid->bid.market, bid->bid.window.from),
                             desk->grid->areas.count + resource->bus);
    bool ok = !point || !intertie_is_closed(&point->intertie) ||
              FAIL(error, "its scheduling point is rated at 0 MW, by deal %d (30.8)", point->id);
    arena_free(&scratch);
    return ok;
}

static bool take(const Desk *desk, Submission bid, Instant now, Change *change, const Findings *findings,
                 Error *error)
{
    bool of_unit = submission_is_of_resource(&bid);
    bool is_reserve =
        bid.bid.market == BID_MARKET_RTM && (bid.part == PRODUCT_SPIN || bid.part == PRODUCT_NON_SPIN);
    if (!submission_is_virtual(&bid) && !check_time(desk, &bid.bid, now, error))
        return false;
    Levels defaults = of_unit ? reference_levels(desk, bid.owner, bid.bid.window) : (Levels){0};
    if (!validation_check(desk->grid, &bid, defaults, error) ||
        (of_unit && submission_is_curve(&bid) && !check_condition_2(desk, &bid, now, error)) ||
        (of_unit && !check_point_open(desk, &bid, error)) || !check_resubmission(desk, &bid, error) ||
        (bid.part == PART_RAMP && !check_one_ramp(desk, &bid, error)) ||
        (is_reserve && !desk->grid->resources.items[bid.owner].hourly_block &&
         !cover_reserve(desk, &bid, defaults.energy, change, findings, error)))
        return false;
    if (bid.part == PRODUCT_ENERGY)
        note_cap(desk, &bid, defaults.energy, findings);
    PUSH(findings->arena, change->bids, bid);
    return true;
}

Change bidding_submit(const Desk *desk, Submissions bids, Instant now, const Findings *findings)
{
    Change change = {CHANGE_BIDS};
    Error error;
    EACH (const Submission, bid, bids)
        if (!take(desk, *bid, now, &change, findings, &error))
            PUSH(findings->arena, *findings->problems,
                 (Problem){bid->line,
                           arena_printf(findings->arena, "%s: %s", describe(findings->arena, desk->grid, bid),
                                        error.message)});
    return change;
}
