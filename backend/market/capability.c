#include "backend/market/capability.h"

Capability capability_of(const Case *grid, Ratings ratings, Deals deals, int line, int direction,
                         Market market)
{
    Limit limit = limit_rated(grid, ratings, line);
    Capability capability = {direction ? -limit.least_mw : limit.most_mw};
    EACH (const Deal, deal, deals) {
        if (deal->line == line && deal->kind == DEAL_UNSCHEDULED)
            capability.unscheduled_mw = deal->direction == direction ? deal->mw : -deal->mw;
        if (deal->line != line || deal->direction != direction)
            continue;
        if (deal->kind == DEAL_MARGIN) {
            capability.reliability_margin_mw = deal->mw;
            capability.benefit_margin_mw = deal->figure;
        } else if (deal->kind == DEAL_RIGHT && (deal->type == RIGHT_TOR || market != MARKET_RTD)) {
            capability.unused_rights_mw += fmax(0, fmin(deal->mw, capability.total_mw) - deal->figure);
        }
    }
    return capability;
}

void capability_reserve(const Horizon *horizon, Slot *slot)
{
    Ratings rated = slot->ratings;
    Market market = horizon_is_rtd(horizon) ? MARKET_RTD : MARKET_FMM;
    EACH (const Deal, deal, slot->deals)
        if (deal->line != NO_ONE && deal->kind != DEAL_AUCTION)
            PUSH(horizon->arena, slot->ratings,
                 (Rating){deal->line,
                          -fmax(0, capability_left_mw(capability_of(horizon->grid, rated, slot->deals,
                                                                    deal->line, 1, market),
                                                      0)),
                          fmax(0, capability_left_mw(
                                      capability_of(horizon->grid, rated, slot->deals, deal->line, 0, market),
                                      0))});
}
