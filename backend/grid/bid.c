/* Finds the bid that applies in an hour, and holds the words for priorities and services. */
#include "backend/grid/bid.h"

#include <math.h>

const Choice priorities[] = {
    [PRIORITY_NONE] = {"no"},
    [PRIORITY_RMR] = {"rmr"},
    [PRIORITY_TOR] = {"tor"},
    [PRIORITY_ETC] = {"etc"},
    [PRIORITY_MUST_TAKE] = {"must-take"},
    [PRIORITY_EXPORT] = {"priority-export"},
    [PRIORITY_SELF] = {"yes"},
    {0},
};

const Choice services[] = {
    [SERVICE_REG_UP] = {"reg-up"},     [SERVICE_SPIN] = {"spin"},           [SERVICE_NON_SPIN] = {"non-spin"},
    [SERVICE_REG_DOWN] = {"reg-down"}, [SERVICE_FLEX_RAMP] = {"flex-ramp"}, {0},
};

BidHour bid_hour(BidMarket market, Instant time)
{
    return (BidHour){market, trading_day(time), hour_ending(time), time};
}

const Bid *bids_find(const Bids *bids, Product product, BidHour when)
{
    const Bid *best = NULL;
    int best_rank = -1;
    EACH (const Bid, bid, *bids) {
        if (bid_was_submitted(bid)) {
            bool holds =
                bid->product == product && bid->market == when.market && window_holds(bid->window, when.time);
            best = holds ? bid : best;
            continue;
        }
        bool applies = bid->product == product &&
                       (bid->market == BID_MARKET_BOTH || bid->market == when.market) &&
                       (bid->day == EVERY_DAY || bid->day == when.day) &&
                       (bid->hour == EVERY_HOUR || bid->hour == when.hour);
        int rank =
            4 * (bid->day != EVERY_DAY) + 2 * (bid->hour != EVERY_HOUR) + (bid->market != BID_MARKET_BOTH);
        if (applies && rank > best_rank) {
            best = bid;
            best_rank = rank;
        }
    }
    return best;
}

double bid_self_scheduled_mw(const Bid *bid, double none_mw)
{
    for (int s = 0; bid && s < bid->steps.count && bid->steps.items[s].price == -INFINITY; s++)
        none_mw = bid->steps.items[s].mw;
    return none_mw;
}

Product service_product(Service service)
{
    static const Product products_of[] = {[SERVICE_REG_UP] = PRODUCT_REG_UP,
                                          [SERVICE_SPIN] = PRODUCT_SPIN,
                                          [SERVICE_NON_SPIN] = PRODUCT_NON_SPIN,
                                          [SERVICE_REG_DOWN] = PRODUCT_REG_DOWN,
                                          [SERVICE_FLEX_RAMP] = PRODUCT_ENERGY};
    return products_of[service];
}
