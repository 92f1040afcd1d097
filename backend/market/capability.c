/* Works out a line's available transfer capability, and the limits that the markets may use (Appendix L). */
#include "backend/market/capability.h"

#include "backend/grid/deal_query.h"

Capability capability_of(const Case *grid, Ratings ratings, Deals deals, int line, int direction,
                         Market market)
{
    Limit limit = limit_rated(grid, ratings, line);
    Capability capability = {direction ? -limit.least_mw : limit.most_mw};
    DEALS (deal, deals, DEAL_UNSCHEDULED) {
        const UnscheduledFlow *flow = &deal->unscheduled;
        if (flow->line == line)
            capability.unscheduled_mw = flow->direction == direction ? flow->mw : -flow->mw;
    }
    DEALS (deal, deals, DEAL_MARGIN)
        if (deal->margin.line == line && deal->margin.direction == direction) {
            capability.reliability_margin_mw = deal->margin.trm_mw;
            capability.benefit_margin_mw = deal->margin.cbm_mw;
        }
    DEALS (deal, deals, DEAL_RIGHT) {
        const TransmissionRight *right = &deal->right;
        if (right->line == line && right->direction == direction &&
            (right->type == RIGHT_TOR || market != MARKET_RTD))
            capability.unused_rights_mw +=
                fmax(0, fmin(right->mw, capability.total_mw) - right->scheduled_mw);
    }
    return capability;
}

Ratings capability_reserve(Arena *arena, const Case *grid, Ratings rated, Deals deals, Market market)
{
    Ratings lowered = rated;
    EACH (const Deal, deal, deals) {
        int line = deal_line(deal);
        if (line == NO_ONE || deal->kind == DEAL_AUCTION)
            continue;
        double forward_mw = capability_left_mw(capability_of(grid, rated, deals, line, 0, market), 0),
               reverse_mw = capability_left_mw(capability_of(grid, rated, deals, line, 1, market), 0);
        PUSH(arena, lowered, (Rating){line, -fmax(0, reverse_mw), fmax(0, forward_mw)});
    }
    return lowered;
}
