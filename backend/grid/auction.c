#include "backend/grid/auction.h"

double auction_demand_mw(Deals deals, const Deal *auction, int round, int sc)
{
    double mw = 0;
    DEALS (bid, deals, DEAL_AUCTION_BID)
        if (text_same(bid->name, auction->name) && bid->figure == round && (sc == NO_ONE || bid->sc == sc))
            mw += bid->mw;
    return mw;
}

static int last_round(Deals deals, const Deal *auction)
{
    int last = 0;
    DEALS (bid, deals, DEAL_AUCTION_BID)
        if (text_same(bid->name, auction->name))
            last = max_int(last, (int)bid->figure);
    return last;
}

AuctionResult auction_result(Arena *arena, const Case *grid, Deals deals, const Deal *auction)
{
    int rounds = last_round(deals, auction), round = 1;
    while (round <= rounds && auction_demand_mw(deals, auction, round, NO_ONE) > auction->mw)
        round++;
    double asked_mw = auction_demand_mw(deals, auction, round, NO_ONE),
           before_mw = auction_demand_mw(deals, auction, round - 1, NO_ONE);
    AuctionResult result = {rounds, round <= rounds, .mw = NEW(arena, double, grid->sc_names.list.count)};
    bool is_left_over = result.is_closed && round > 1 && asked_mw < auction->mw;
    result.price = auction->price * pow(1 + grid->tariff.auction_price_step, round - 1 - is_left_over);
    for (int sc = 0; result.is_closed && sc < grid->sc_names.list.count; sc++) {
        double mw = auction_demand_mw(deals, auction, round, sc),
               given_up_mw = fmax(0, auction_demand_mw(deals, auction, round - 1, sc) - mw);
        result.sold_mw += result.mw[sc] =
            mw + (is_left_over ? floor(given_up_mw * (auction->mw - asked_mw) / (before_mw - asked_mw) + 1e-9)
                               : 0);
    }
    return result;
}
