/* What schedules and auctions must meet in the zonal market. */
#include "backend/grid/auction.h"
#include "backend/grid/deal_check.h"
#include "backend/grid/deal_rules.h"
#include "backend/grid/limits.h"
#include "backend/grid/meters.h"

bool zonal_check_schedule(Check check)
{
    const Deal *row = check.deal;
    const Resource *resource = check.resource;
    if (row->sc != NO_ONE || row->other_sc != NO_ONE)
        return (!resource && row->sc != NO_ONE && row->other_sc != NO_ONE && row->sc != row->other_sc &&
                row->mw >= 0) ||
               FAIL(check.error, "a trade names an area, a seller and another buyer (zonal 28)");
    return (resource ? row->mw == 0 || (row->mw >= resource->pmin && row->mw <= resource->pmax)
                     : row->mw >= 0) ||
           FAIL(check.error, "%s MW is beyond what %s can do (zonal 30.4.1.1)", number_mw(row->mw).text,
                meter_name(check.grid, row->meter));
}

bool zonal_check_auction(Check check)
{
    const Deal *auction = check.deal;
    Limit limit = limit_numbered(check.grid, auction->line);
    double room_mw = auction->direction ? -limit.least_mw : limit.most_mw;
    EACH (const Deal, other, check.standing)
        if (other->line == auction->line && other->direction == auction->direction &&
            (other->kind == DEAL_RIGHT ||
             (other->kind == DEAL_AUCTION && !text_same(other->name, auction->name))))
            room_mw -= other->mw;
    if (!limit_is_interface(check.grid, auction->line))
        return FAIL(check.error, "%s is not an interface between zones (zonal 36.2.1)", limit_name(limit));
    if (auction->mw != floor(auction->mw) || auction->mw > room_mw)
        return FAIL(check.error, "rights are whole MW, and %s has room for %s (zonal 36.3)",
                    limit_name(limit), number_mw(floor(room_mw)).text);
    return (auction->price >= 100 && auction->window.to != NEVER) ||
           FAIL(check.error,
                "an auction starts at $100 a MW-year or more, for rights with an end (zonal 36.4.2.1)");
}

bool zonal_check_auction_bid(Check check)
{
    const Deal *bid = check.deal, *auction = NULL;
    int round = (int)fmin(bid->figure, 1000);
    DEALS (each, check.standing, DEAL_AUCTION)
        auction = text_same(each->name, bid->name) ? each : auction;
    if (!auction || bid->mw != floor(bid->mw) || bid->figure != round || round < 1)
        return FAIL(
            check.error,
            "a bid is for whole rights, in a round from 1 of an auction that stands (zonal 36.4.2.2)");
    DEALS (other, check.standing, DEAL_AUCTION_BID)
        if (text_same(other->name, bid->name) &&
            (other->figure > round || (other->figure == round && other->sc == bid->sc)))
            return FAIL(check.error,
                        other->figure > round ? "round %d is over (zonal 36.4.2.3)"
                                              : "a bid in round %d cannot be changed (zonal 36.4.2.2)",
                        round);
    if (round > 1 && auction_demand_mw(check.standing, auction, round - 1, NO_ONE) <= auction->mw)
        return FAIL(
            check.error,
            "there is no round %d, as no more were asked for before it than are offered (zonal 36.4.2.3)",
            round);
    double most_mw = round > 1 ? auction_demand_mw(check.standing, auction, round - 1, bid->sc) : auction->mw;
    return bid->mw <= most_mw ||
           FAIL(check.error, "%s can ask for at most %s rights in this round (zonal 36.4.2.3)",
                sc_name(check.grid, bid->sc), number_mw(most_mw).text);
}

double deal_scheduled_mw(const Case *grid, const Deal *row, int sc)
{
    if (row->sc != NO_ONE)
        return row->mw * ((sc == row->other_sc) - (sc == row->sc));
    return meter_sc(grid, row->meter) != sc ? 0 : meter_resource(grid, row->meter) ? row->mw : -row->mw;
}

static bool check_hour(const Case *grid, Deals all, BidMarket market, Instant hour, Error *error)
{
    Arena scratch = {0};
    Deals rows = deals_at(&scratch, all, market, hour);
    bool ok = true;
    for (int sc = 0; ok && sc < grid->sc_names.list.count; sc++) {
        double mw = 0;
        DEALS (row, rows, DEAL_SCHEDULE)
            mw += deal_scheduled_mw(grid, row, sc);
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

/* Nothing changes but by the hour of the day, and where a row begins or ends. So the two days after each of
 * those stand for all. */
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
