/* Reads the range of intervals that a query asks for, and adds the rows of each published interval in it. */
#include "backend/handlers/markets/interval_rows.h"

#include "backend/market/timeline.h"

enum { MOST_ROWS = 1000000 };

/* Reads --from and --to. With neither, the range is the current interval. With --advisory and no --to, it
 * reaches as far as the last run looked ahead. */
static bool read_range(const Call *call, Market market, Window *range)
{
    bool has_from = request_text(call->request, "from"), has_to = request_text(call->request, "to");
    Window span = case_span(call->grid);
    *range = market_interval(market, earlier(call->now, span.to - 1));
    if (has_to)
        range->from = span.from;
    if (has_from || request_text(call->request, "advisory"))
        range->to = NEVER;
    if (!call_time(call, "from", &range->from) || !call_time(call, "to", &range->to))
        return false;
    if (has_from && range->to < range->from)
        return FAIL(call->error, "--to (%s) is before --from (%s)", time_label(range->to).text,
                    time_label(range->from).text);
    range->from = range->from < range->to ? market_interval(market, range->from).from : range->to;
    return true;
}

static bool check_size(const Call *call, Market market, Window range, int rows_each)
{
    Instant rows = (range.to - range.from) / market_length(market) * rows_each;
    return rows <= MOST_ROWS ||
           FAIL(call->error, "that is %s rows, and the limit is %s; ask for a shorter range, or for one name",
                number_mw((double)rows).text, number_mw(MOST_ROWS).text);
}

static const char *status_of(const Results *results, const Outcome *outcome)
{
    static const char *const modes[BASIS_COUNT] = {
        [BASIS_CLEARED] = "binding", [BASIS_CONTINGENCY] = "contingency", [BASIS_DISTURBANCE] = "disturbance",
        [BASIS_MANUAL] = "manual",   [BASIS_SUSPENDED] = "suspended",     [BASIS_HELD] = "held"};
    if (outcome->start >= results->published.to)
        return "advisory";
    return basis_is_fallback(outcome->basis) ? "fallback" : modes[outcome->basis];
}

static bool add_zero_rows(const Call *call, Window range, Interval interval, IntervalRows layout)
{
    Window span = case_span(call->grid);
    Outcome zeros = outcome_new(call->arena, call->grid, 0);
    range = (Window){later(range.from, span.from), earlier(range.to, span.to)};
    if (!layout.zeros) {
        notes_add(call->notes, "There are no day-ahead results: the case has day_ahead = no.");
        return true;
    }
    if (!check_size(call, MARKET_DAM, range, interval.end - interval.first))
        return false;
    for (Instant start = range.from; start < range.to; start += HOUR)
        layout.add_rows(call, &(Interval){MARKET_DAM, &zeros, cell_time(call->arena, start),
                                          cell_text("binding"), interval.first, interval.end});
    return true;
}

bool interval_rows_add(const Call *call, IntervalRows layout)
{
    return interval_rows_add_market(call, (Market)request_choice(call->request, "market"), layout);
}

bool interval_rows_add_market(const Call *call, Market market, IntervalRows layout)
{
    Interval interval = {market, .first = max_int(0, layout.only),
                         .end = layout.only < 0 ? layout.count : layout.only + 1};
    Window range;
    if (!read_range(call, market, &range))
        return false;
    if (market == MARKET_DAM && !call->grid->uses.day_ahead)
        return add_zero_rows(call, range, interval, layout);
    Results *results = engine_results(call->engine, market);
    Window span = results_span(results, request_text(call->request, "advisory"));
    range = (Window){later(range.from, span.from), earlier(range.to, span.to)};
    if (range.from >= range.to)
        notes_add(call->notes, "Nothing is published for that range; the results run from %s to %s.",
                  time_label(span.from).text, time_label(span.to).text);
    if (!check_size(call, market, range, interval.end - interval.first))
        return false;
    for (Instant start = range.from; start < range.to; start += market_length(market)) {
        interval.outcome = results_at(results, start, call->error);
        if (!interval.outcome)
            return false;
        bool aborted = market == MARKET_DAM && interval.outcome->basis == BASIS_NONE;
        if (aborted && (start == range.from || start == day_start(trading_day(start))))
            notes_add(call->notes, "The day-ahead market did not clear for %s (31.6.3).",
                      day_label(trading_day(start)).text);
        interval.start = cell_time(call->arena, start);
        interval.status = cell_text(aborted ? "aborted" : status_of(results, interval.outcome));
        const Outcome *corrected = corrections_price(
            call->arena, call->grid, layout.prices ? call->desk->corrections : (Corrections){0}, market,
            interval.outcome);
        interval.status = corrected == interval.outcome ? interval.status : cell_text("corrected");
        interval.outcome = corrected;
        if (!aborted || layout.zeros)
            layout.add_rows(call, &interval);
    }
    return true;
}
