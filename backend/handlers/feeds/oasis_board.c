/* Adds OASIS nodes to the price board and the chart. A missing price stays empty, and is never filled with an
 * older one. */
#include "backend/handlers/feeds/oasis_board.h"

#include "backend/feeds/follower.h"
#include "backend/handlers/markets/trend.h"
#include "backend/market/timeline.h"
#include "backend/store/oasis_table.h"

static bool read_node(const Call *call, const char *node, Window window, Quotes quotes[MARKET_COUNT])
{
    for (Market market = 0; market < MARKET_COUNT; market++)
        if (!quotes_read(engine_store(call->engine), call->arena,
                         (QuoteQuery){OASIS_LMP, (int)market, node, {hour_start(window.from), window.to}},
                         1000, &quotes[market], call->error))
            return false;
    return true;
}

static const double *parts_at(Quotes quotes, Instant time)
{
    static const double none[] = {NAN, NAN, NAN, NAN, NAN};
    EACH (const Quote, quote, quotes)
        if (window_holds(quote->interval, time))
            return quote->values;
    return none;
}

static bool add_node(const Call *call, const char *node)
{
    Instant length = market_length(MARKET_RTD);
    Quotes quotes[MARKET_COUNT];
    double trend[TREND_INTERVALS];
    if (!read_node(call, node, (Window){call->now - TREND_INTERVALS * length, call->now + 1}, quotes))
        return false;
    for (int i = 0; i < TREND_INTERVALS; i++)
        trend[i] = parts_at(quotes[MARKET_RTD], call->now - (TREND_INTERVALS - 1 - i) * length)[OASIS_LMP];
    const double *fmm = parts_at(quotes[MARKET_FMM], call->now),
                 *rtd = parts_at(quotes[MARKET_RTD], call->now);
    TABLE_ADD(call->table, cell_text(node), cell_text("node"), cell_empty(), cell_number(fmm[OASIS_LMP]),
              cell_number(rtd[OASIS_LMP]), cell_number(rtd[OASIS_LMP] - trend[TREND_INTERVALS - 2]),
              cell_number(rtd[OASIS_ENERGY]), cell_number(rtd[OASIS_CONGESTION]),
              cell_number(rtd[OASIS_LOSS]), cell_number(fmm[OASIS_ENERGY]),
              cell_number(fmm[OASIS_CONGESTION]), cell_number(fmm[OASIS_LOSS]),
              cell_trend(call->arena, trend, TREND_INTERVALS, LEAST_TREND_SPAN),
              cell_number(parts_at(quotes[MARKET_DAM], call->now)[OASIS_LMP]), cell_text("oasis"));
    return true;
}

bool oasis_add_to_board(const Call *call)
{
    Words nodes = engine_follower(call->engine) ? engine_follower(call->engine)->nodes.list : (Words){0};
    bool ok =
        nodes.count || quotes_names(engine_store(call->engine), call->arena, OASIS_LMP,
                                    (Window){hour_start(call->now), call->now + 1}, &nodes, call->error);
    EACH (const char *, node, nodes)
        ok = ok && add_node(call, *node);
    return ok;
}

static Cell status_of(double price)
{
    return cell_text(isnan(price) ? "gap" : "binding");
}

bool oasis_add_to_chart(const Call *call, const char *node)
{
    Instant present = market_interval(MARKET_RTD, call->now).from;
    Window window = {present - CHART_HOURS * HOUR, present + 15 * MINUTE};
    Quotes quotes[MARKET_COUNT];
    if (!read_node(call, node, window, quotes))
        return false;
    bool has_any = quotes[MARKET_DAM].count + quotes[MARKET_FMM].count + quotes[MARKET_RTD].count > 0;
    for (Instant time = window.from; has_any && time < window.to; time += market_length(MARKET_RTD)) {
        double fmm = parts_at(quotes[MARKET_FMM], time)[OASIS_LMP],
               rtd = parts_at(quotes[MARKET_RTD], time)[OASIS_LMP];
        TABLE_ADD(call->table, cell_time(call->arena, time), cell_text(node), cell_number(fmm),
                  status_of(fmm), cell_number(rtd), status_of(rtd),
                  cell_number(parts_at(quotes[MARKET_DAM], time)[OASIS_LMP]), cell_text("oasis"));
    }
    return true;
}
