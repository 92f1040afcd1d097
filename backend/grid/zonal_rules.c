/* The rules of the zonal market's deals: the rows of balanced schedules, auctions and their bids. */
#include "backend/grid/auction.h"
#include "backend/grid/deal_check.h"
#include "backend/grid/limits.h"
#include "backend/grid/meters.h"

bool deal_check_schedule(DealCheck check)
{
    const ZonalSchedule *row = &check.deal->schedule;
    const Resource *resource = check.resource;
    if (row->seller != NO_ONE || row->buyer != NO_ONE)
        return (!resource && row->seller != NO_ONE && row->buyer != NO_ONE && row->seller != row->buyer &&
                row->mw >= 0) ||
               FAIL(check.error, "a trade names an area, a seller and another buyer (zonal 28)");
    return (resource ? row->mw == 0 || (row->mw >= resource->pmin && row->mw <= resource->pmax)
                     : row->mw >= 0) ||
           FAIL(check.error, "%s MW is beyond what %s can do (zonal 30.4.1.1)", number_mw(row->mw).text,
                meter_name(check.grid, row->meter));
}

bool deal_check_auction(DealCheck check)
{
    const FtrAuction *auction = &check.deal->auction;
    Limit limit = limit_numbered(check.grid, auction->line);
    double room_mw = auction->direction ? -limit.least_mw : limit.most_mw;
    DEALS (other, check.in_force, DEAL_RIGHT)
        if (other->right.line == auction->line && other->right.direction == auction->direction)
            room_mw -= other->right.mw;
    DEALS (other, check.in_force, DEAL_AUCTION)
        if (other->auction.line == auction->line && other->auction.direction == auction->direction &&
            !text_same(other->auction.name, auction->name))
            room_mw -= other->auction.offered_mw;
    if (!limit_is_interface(check.grid, auction->line))
        return FAIL(check.error, "%s is not an interface between zones (zonal 36.2.1)", limit_name(limit));
    if (auction->offered_mw != floor(auction->offered_mw) || auction->offered_mw > room_mw)
        return FAIL(check.error, "rights are whole MW, and %s has room for %s (zonal 36.3)",
                    limit_name(limit), number_mw(floor(room_mw)).text);
    double least_price = check.grid->tariff.least_auction_price;
    return (auction->opening_price >= least_price && check.deal->window.to != NEVER) ||
           FAIL(check.error,
                "an auction starts at $%g a MW-year or more, for rights with an end (zonal 36.4.2.1)",
                least_price);
}

bool deal_check_auction_bid(DealCheck check)
{
    const FtrBid *bid = &check.deal->auction_bid;
    const FtrAuction *auction = NULL;
    int round = (int)fmin(bid->round, 1000);
    DEALS (each, check.in_force, DEAL_AUCTION)
        auction = text_same(each->auction.name, bid->auction) ? &each->auction : auction;
    if (!auction || bid->mw != floor(bid->mw) || bid->round != round || round < 1)
        return FAIL(
            check.error,
            "a bid is for whole rights, in a round from 1 of an auction that stands (zonal 36.4.2.2)");
    DEALS (other, check.in_force, DEAL_AUCTION_BID)
        if (text_same(other->auction_bid.auction, bid->auction) &&
            (other->auction_bid.round > round ||
             (other->auction_bid.round == round && other->auction_bid.sc == bid->sc)))
            return FAIL(check.error,
                        other->auction_bid.round > round
                            ? "round %d is over (zonal 36.4.2.3)"
                            : "a bid in round %d cannot be changed (zonal 36.4.2.2)",
                        round);
    if (round > 1 && auction_demand_mw(check.in_force, auction, round - 1, NO_ONE) <= auction->offered_mw)
        return FAIL(
            check.error,
            "there is no round %d, as no more were asked for before it than are offered (zonal 36.4.2.3)",
            round);
    double most_mw =
        round > 1 ? auction_demand_mw(check.in_force, auction, round - 1, bid->sc) : auction->offered_mw;
    return bid->mw <= most_mw ||
           FAIL(check.error, "%s can ask for at most %s rights in this round (zonal 36.4.2.3)",
                sc_name(check.grid, bid->sc), number_mw(most_mw).text);
}
