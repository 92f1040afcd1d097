/* Validates a deal against the rules that all kinds share and then its own kind's, and checks that the zonal
 * market's schedules balance. */
#include "backend/grid/deal_rules.h"

#include "backend/grid/deal_query.h"
#include "backend/grid/meters.h"

static bool check_market(const Case *grid, const Deal *deal, Error *error)
{
    const DealTraits *traits = &deal_traits[deal->kind];
    bool is_zonal = grid->uses.zonal;
    if (traits->design == (is_zonal ? FOR_NODAL : FOR_ZONAL))
        return FAIL(error, "%s are for the %s market, and this case's is %s", deal_kinds[deal->kind].word,
                    is_zonal ? "nodal" : "zonal", is_zonal ? "zonal" : "nodal");
    bool needs_day_ahead =
        deal->market == BID_MARKET_DAM || (traits->needs_day_ahead && traits->needs_day_ahead(deal));
    return grid->uses.day_ahead || !needs_day_ahead ||
           FAIL(error, "that needs the day-ahead market, and this case has day_ahead = no");
}

static bool check_window(const Deal *deal, Instant start, Error *error)
{
    Window window = deal->window;
    bool is_whole_hours = (!window.from || window.from == hour_start(window.from)) &&
                          (window.to == NEVER || window.to == hour_start(window.to));
    if (deal_is_hourly(deal) && !is_whole_hours)
        return FAIL(error, "%s run from one whole hour to another", deal_kinds[deal->kind].word);
    return !deal->first_hour || start < window.to ||
           FAIL(error, "none of its hours lies between from and to");
}

bool deal_check(const Case *grid, Deals earlier_deals, const Deal *deal, Error *error)
{
    const DealTraits *traits = &deal_traits[deal->kind];
    Arena scratch = {0};
    Instant start = deal_next_hour(deal, later(deal->window.from, case_span(grid).from));
    int meter = deal_meter(deal);
    DealCheck check = {grid, deals_at(&scratch, earlier_deals, BID_MARKET_RTM, start), deal,
                       meter == NO_ONE ? NULL : meter_resource(grid, meter), error};
    bool ok = check_market(grid, deal, error) && check_window(deal, start, error) &&
              (!traits->check || traits->check(check));
    arena_free(&scratch);
    return ok;
}

double deal_scheduled_mw(const Case *grid, const ZonalSchedule *row, int sc)
{
    if (schedule_is_trade(row))
        return row->mw * ((sc == row->buyer) - (sc == row->seller));
    return meter_sc(grid, row->meter) != sc ? 0 : meter_resource(grid, row->meter) ? row->mw : -row->mw;
}

static bool check_hour(const Case *grid, Deals all, BidMarket market, Instant hour, Error *error)
{
    Arena scratch = {0};
    Deals rows = deals_at(&scratch, all, market, hour);
    bool ok = true;
    for (int sc = 0; ok && sc < grid->sc_names.list.count; sc++) {
        double mw = 0;
        DEALS (deal, rows, DEAL_SCHEDULE)
            mw += deal_scheduled_mw(grid, &deal->schedule, sc);
        ok = fabs(mw) <= grid->tariff.balance_tolerance_mw ||
             FAIL(error,
                  "the %s schedule of %s for %s is %s MW %s; it must balance to within %g MW (zonal 30.4.1)",
                  market == BID_MARKET_DAM ? "day-ahead" : "hour-ahead", sc_name(grid, sc),
                  time_label(hour).text, number_mw(fabs(mw)).text, mw < 0 ? "short" : "long",
                  grid->tariff.balance_tolerance_mw);
    }
    arena_free(&scratch);
    return ok;
}

/* Schedules repeat from day to day until a row begins or ends, so only the two days after each such change
 * are checked. */
bool deals_check_balance(const Case *grid, Deals all, Window changed, Error *error)
{
    Window span = {later(changed.from, case_span(grid).from), earlier(changed.to, case_span(grid).to)};
    for (Instant hour = span.from, until = hour + 2 * FULL_DAY; grid->uses.zonal && hour < span.to;
         hour += HOUR) {
        EACH (const Deal, deal, all)
            until = deal->window.from == hour || deal->window.to == hour ? hour + 2 * FULL_DAY : until;
        if (hour < until && !(check_hour(grid, all, BID_MARKET_DAM, hour, error) &&
                              check_hour(grid, all, BID_MARKET_RTM, hour, error)))
            return false;
    }
    return true;
}
