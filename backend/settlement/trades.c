/* Trades between coordinators. The seller is charged and the buyer paid, as the energy passes from one's
 * schedule to the other's. */
#include "backend/settlement/deal_charges.h"

double trades_obligation_mwh(const Hour *hour, TradeProduct product, int sc)
{
    Deals deals = hour_deals(hour);
    double mw = 0;
    DEALS (deal, deals, DEAL_TRADE)
        if (deal->trade.product == product && deals_match_trade(deals, deal))
            mw += deal->trade.mw * ((sc == deal->trade.seller) - (sc == deal->trade.buyer));
    return mw * hour->length;
}

static double price_at(const Hour *hour, const Deal *deal, int node)
{
    return deal->market == BID_MARKET_DAM ? hour->dam.outcome->lmp[node]
                                          : hour_mean_lmp(hour, hour->fmm, node);
}

/* Returns the price of an area's trading hub: its generators' prices, weighted by their capacity. */
static double hub_price(const Hour *hour, const Deal *deal, int area)
{
    double sum = 0, capacity_mw = 0;
    for (int r = 0; r < hour->grid->resources.count; r++) {
        const Resource *unit = &hour->grid->resources.items[r];
        double mw =
            case_area_of(hour->grid, r) == area && !resource_is_intertie(unit) ? fmax(0, unit->pmax) : 0;
        sum += mw > 0 ? mw * price_at(hour, deal, meter_node(hour->grid, r)) : 0;
        capacity_mw += mw;
    }
    return capacity_mw > 0 ? sum / capacity_mw : price_at(hour, deal, area);
}

/* 28.1.6.3: returns the share of a physical trade that the resource's schedule supports. A coordinator can
 * resell no more than it bought. */
static double confirmed_share(const Hour *hour, Deals deals, const Deal *deal)
{
    int r = deal->trade.resource, owner = hour->ledger->parties->of_meter[r];
    double first_sold_mw = 0, sold_mw = 0, bought_mw = 0,
           scheduled_mw =
               deal->market == BID_MARKET_DAM ? hour->dam.outcome->mw[r] : hour_mean_mw(hour, hour->fmm, r);
    DEALS (other, deals, DEAL_TRADE)
        if (other->trade.resource == r && other->market == deal->market && deals_match_trade(deals, other)) {
            first_sold_mw += other->trade.seller == owner ? other->trade.mw : 0;
            sold_mw += other->trade.seller == deal->trade.seller ? other->trade.mw : 0;
            bought_mw += other->trade.buyer == deal->trade.seller ? other->trade.mw : 0;
        }
    double share = first_sold_mw > 0 ? clamp(scheduled_mw / first_sold_mw, 0, 1) : 0;
    return deal->trade.seller == owner || sold_mw == 0 ? share : fmin(1, share * bought_mw / sold_mw);
}

static void post(const Hour *hour, const Deal *deal, double mw, double price, const char *how)
{
    for (int sign = 1; sign >= -1; sign -= 2)
        postings_add(hour->postings,
                     line_for(hour->start, sign > 0 ? deal->trade.seller : deal->trade.buyer, CHARGE_TRADE,
                              sign * mw * hour->length, price),
                     sign * mw * hour->length * price,
                     FORMULA(how, sign * mw, deal->id, hour->length, price));
}

void trades_settle(const Hour *hour)
{
    Deals deals = hour_deals(hour);
    DEALS (deal, deals, DEAL_TRADE) {
        if (deal->trade.product != TRADE_ENERGY || !deals_match_trade(deals, deal))
            continue;
        if (deal->trade.resource == NO_ONE) {
            post(hour, deal, deal->trade.mw, price_at(hour, deal, deal->trade.node),
                 "# MW of deal # x # h x the LAP's price of $");
            continue;
        }
        int node = meter_node(hour->grid, deal->trade.resource);
        double share = confirmed_share(hour, deals, deal);
        post(hour, deal, share * deal->trade.mw,
             deals_elect(deals, deal->trade.resource, ELECT_PIRP) ? hour_mean_lmp(hour, hour->rtd, node)
                                                                  : price_at(hour, deal, node),
             "# MW of deal # that the resource's schedule bears out x # h x its price of $");
        post(hour, deal, (1 - share) * deal->trade.mw, hub_price(hour, deal, case_area_at(hour->grid, node)),
             "# MW of deal # beyond the resource's schedule x # h x the hub's price of $");
    }
}
