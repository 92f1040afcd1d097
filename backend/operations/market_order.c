/* Checks the operator's orders to the markets themselves, and works out when each run is due. */
#include "backend/operations/market_order.h"

#include "backend/market/timeline.h"

Instant order_publication(const Desk *desk, Market market, Instant start)
{
    Instant usual = market_publication(&desk->grid->tariff, market, start), time = usual;
    for (int i = 0; market == MARKET_DAM && i < desk->records.count; i++) {
        const Record *record = &desk->records.items[i];
        if (record->kind == RECORD_WAIVER && record->window.from == usual && !record->amended)
            time = record->window.to;
    }
    return time;
}

/* Runs that are published at the same time cannot build on each other, so RTD does not wait for FMM unless
 * both runs start at the same interval. */
Instant order_next_run(const Desk *desk, const Instant starts[MARKET_COUNT], Market *market)
{
    Instant next = NEVER, end = case_span(desk->grid).to;
    for (Market each = MARKET_DAM; each <= MARKET_RTD; each++) {
        Instant due = order_publication(desk, each, starts[each]);
        if (starts[each] < end && (due < next || (due == next && starts[each] < starts[*market]))) {
            next = due;
            *market = each;
        }
    }
    return next;
}

bool order_is_pending(const Desk *desk, const Record *record, Instant day)
{
    Instant from =
        record->kind == RECORD_WAIVER ? market_publication(&desk->grid->tariff, MARKET_DAM, day) : day;
    return record_has_trait(record->kind, TRAIT_DAY_AHEAD_ORDER) && !record->ended &&
           record->window.from == from;
}

/* Real time needs the day-ahead results in time for its first look at the day. */
static bool check_waiver(const Tariff *tariff, const Record *waiver, Instant day, Error *error)
{
    Instant latest = day - (Instant)(tariff->waiver_lead_minutes * MINUTE);
    if (waiver->window.to <= waiver->window.from || waiver->window.to > latest)
        return FAIL(
            error,
            "the results for %s are due at %s; a waiver can put them off until %s at the latest (31.6.1)",
            day_label(trading_day(day)).text, time_label(waiver->window.from).text, time_label(latest).text);
    return true;
}

bool order_day_ahead(const Desk *desk, Record order, Instant day, Instant now, Change *change, Error *error)
{
    if (!desk->grid->uses.day_ahead)
        return FAIL(error, "this case has no day-ahead market");
    if (day >= case_span(desk->grid).to)
        return FAIL(
            error,
            "the day-ahead market has run for every day of the case, and published results stand (31.6)");
    EACH (const Record, other, desk->records)
        if (other->kind == RECORD_ABORT && order_is_pending(desk, other, day))
            return FAIL(error, "the day-ahead market for %s is already aborted, by order %d (31.6.3)",
                        day_label(trading_day(day)).text, other->id);
    EACH (const Record, other, desk->records)
        if (order.kind == RECORD_WAIVER && other->kind == RECORD_WAIVER && order_is_pending(desk, other, day))
            order.replaces = other->id;
    if (order.kind == RECORD_WAIVER)
        order.window.from = market_publication(&desk->grid->tariff, MARKET_DAM, day);
    else
        order.window = market_binding(MARKET_DAM, day);
    return (order.kind != RECORD_WAIVER || check_waiver(&desk->grid->tariff, &order, day, error)) &&
           desk_open(desk, order, now, change, error);
}

bool order_cancel(const Desk *desk, int id, Instant day, Instant now, Change *change, Error *error)
{
    const Record *order = desk_find(desk, RECORD_ABORT, id);
    order = order ? order : desk_find(desk, RECORD_WAIVER, id);
    if (!order)
        return FAIL(error, "there is no waiver or abort %d; see: order list", id);
    if (!order->ended && !order_is_pending(desk, order, day))
        return FAIL(error, "the day-ahead market has already acted on order %d (31.6)", id);
    return desk_end(desk, order->kind, id, now, change, error);
}

bool order_dispatch(const Desk *desk, Record order, Instant start, Instant now, Change *change, Error *error)
{
    double least_mw = desk->grid->tariff.disturbance_least_mw;
    Instant end = case_span(desk->grid).to;
    if (start >= end)
        return FAIL(error, "RTD has published the last interval of the case");
    if (order.kind == RECORD_DISTURBANCE && order.dispatch.mw < least_mw)
        return FAIL(error,
                    "disturbance dispatch is for %s MW or more (34.5.2.2); for less, use: rtd contingency",
                    number_mw(least_mw).text);
    if (order.kind == RECORD_MANUAL && order.dispatch.mw == 0)
        return FAIL(
            error,
            "a dispatch of 0 MW changes nothing; give the MW to add, or below zero to take off (34.5.3)");
    order.window = (Window){start, start + (order.kind == RECORD_MANUAL ? 1 : 2) * market_length(MARKET_RTD)};
    EACH (const Record, other, desk->records)
        if (record_has_trait(other->kind, TRAIT_RTD_ORDER) && other->window.from == start && !other->ended)
            order.replaces = other->id;
    return desk_open(desk, order, now, change, error);
}
