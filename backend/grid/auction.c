/* Works out the rounds, the price and the awards of an auction of firm transmission rights. */
#include "backend/grid/auction.h"

double auction_demand_mw(Deals deals, const FtrAuction *auction, int round, int sc)
{
    double mw = 0;
    DEALS (deal, deals, DEAL_AUCTION_BID)
        if (text_same(deal->auction_bid.auction, auction->name) && deal->auction_bid.round == round &&
            (sc == NO_ONE || deal->auction_bid.sc == sc))
            mw += deal->auction_bid.mw;
    return mw;
}

static int last_round(Deals deals, const FtrAuction *auction)
{
    int last = 0;
    DEALS (deal, deals, DEAL_AUCTION_BID)
        if (text_same(deal->auction_bid.auction, auction->name))
            last = max_int(last, (int)deal->auction_bid.round);
    return last;
}

AuctionResult auction_result(Arena *arena, const Case *grid, Deals deals, const FtrAuction *auction)
{
    int rounds = last_round(deals, auction), round = 1;
    while (round <= rounds && auction_demand_mw(deals, auction, round, NO_ONE) > auction->offered_mw)
        round++;
    double asked_mw = auction_demand_mw(deals, auction, round, NO_ONE),
           before_mw = auction_demand_mw(deals, auction, round - 1, NO_ONE);
    AuctionResult result = {rounds, round <= rounds, .mw = NEW(arena, double, grid->sc_names.list.count)};
    bool is_left_over = result.is_closed && round > 1 && asked_mw < auction->offered_mw;
    result.price =
        auction->opening_price * pow(1 + grid->tariff.auction_price_step, round - 1 - is_left_over);
    for (int sc = 0; result.is_closed && sc < grid->sc_names.list.count; sc++) {
        double mw = auction_demand_mw(deals, auction, round, sc),
               given_up_mw = fmax(0, auction_demand_mw(deals, auction, round - 1, sc) - mw);
        result.sold_mw += result.mw[sc] =
            mw + (is_left_over
                      ? floor(given_up_mw * (auction->offered_mw - asked_mw) / (before_mw - asked_mw) + 1e-9)
                      : 0);
    }
    return result;
}
