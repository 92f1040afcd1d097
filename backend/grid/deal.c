#include "backend/grid/deal.h"

#include "common/text.h"

Window deal_window(Deals all, const Deal *deal)
{
    Window window = deal->window;
    DEALS (end, all, DEAL_END)
        if (end->figure == deal->id)
            window.to = later(window.from, earlier(window.to, end->window.from));
    return window;
}

Instant deal_next_hour(const Deal *deal, Instant time)
{
    for (int i = 0; i < 48 && deal->first_hour &&
                    (hour_ending(time) < deal->first_hour || hour_ending(time) > deal->last_hour);
         i++)
        time = hour_start(time) + HOUR;
    return time;
}

static bool same_thing(const Deal *a, const Deal *b)
{
    if (a->kind != b->kind || deal_is_amount(a))
        return false;
    if (a->kind == DEAL_RIGHT || a->kind == DEAL_CRR || a->kind == DEAL_AUCTION || a->kind == DEAL_TRADE)
        return text_same(a->name, b->name) && a->by == b->by;
    if (a->kind == DEAL_AUCTION_BID)
        return text_same(a->name, b->name) && a->sc == b->sc && a->figure == b->figure;
    if (a->kind == DEAL_UNSCHEDULED)
        return a->line == b->line;
    return a->meter == b->meter && a->node == b->node && a->line == b->line && a->region == b->region &&
           a->direction == b->direction && a->sc == b->sc && a->other_sc == b->other_sc &&
           (a->type == b->type || a->kind == DEAL_TAG || a->kind == DEAL_DESIGNATION);
}

static bool holds(Deals all, const Deal *deal, BidMarket market, Instant time, int hour)
{
    bool is_for_market = deal->market == NO_ONE || deal->market == (int)market || deal->kind == DEAL_TRADE ||
                         (market == BID_MARKET_RTM && deal->market == BID_MARKET_DAM);
    return deal->kind != DEAL_END && is_for_market && window_holds(deal->window, time) &&
           (!deal->first_hour || (hour >= deal->first_hour && hour <= deal->last_hour)) &&
           window_holds(deal_window(all, deal), time);
}

Deals deals_at(Arena *arena, Deals all, BidMarket market, Instant time)
{
    Deals found = {0};
    int hour = all.count ? hour_ending(time) : 0;
    EACH (const Deal, deal, all) {
        int place = 0;
        if (!holds(all, deal, market, time, hour == 25 ? 2 : hour))
            continue;
        while (place < found.count && !same_thing(&found.items[place], deal))
            place++;
        if (place < found.count)
            found.items[place] = *deal;
        else
            PUSH(arena, found, *deal);
    }
    return found;
}

const Deal *deals_find(Deals deals, DealKind kind, int meter, int type)
{
    DEALS (deal, deals, kind)
        if (deal->meter == meter && (type == NO_ONE || deal->type == type))
            return deal;
    return NULL;
}

const Deal *deals_find_at(Deals deals, DealKind kind, int node, int line)
{
    DEALS (deal, deals, kind)
        if (deal->node == node && deal->line == line)
            return deal;
    return NULL;
}

bool deals_match_trade(Deals deals, const Deal *trade)
{
    DEALS (other, deals, DEAL_TRADE)
        if (trade->by == trade->sc && other->by == trade->other_sc && text_same(other->name, trade->name) &&
            other->sc == trade->sc && other->other_sc == trade->other_sc && other->mw == trade->mw &&
            other->type == trade->type && other->market == trade->market && other->node == trade->node &&
            other->meter == trade->meter)
            return true;
    return trade->by == NO_ONE;
}

bool deals_suspend(Deals deals, const Deal *bid)
{
    DEALS (order, deals, DEAL_SUSPENSION)
        if ((order->sc == NO_ONE || order->sc == bid->sc) &&
            (order->node == NO_ONE || order->node == bid->node))
            return true;
    return false;
}

BidMarket deal_gate(const Deal *deal, bool has_day_ahead)
{
    if (deal_is_amount(deal) || deal->kind == DEAL_DESIGNATION)
        return BID_MARKET_BOTH;
    bool is_real_time = deal->market == BID_MARKET_RTM || deal->kind == DEAL_TAG ||
                        deal->kind == DEAL_MARGIN || deal->kind == DEAL_RERATE ||
                        deal->kind == DEAL_INTERTIE || deal->kind == DEAL_CALL ||
                        deal->kind == DEAL_HASP_ABORT || deal->kind == DEAL_UNSCHEDULED ||
                        (deal->kind == DEAL_TRADE && deal->type != TRADE_ENERGY);
    return is_real_time || !has_day_ahead ? BID_MARKET_RTM : BID_MARKET_DAM;
}

void deal_follow_auction(Deals all, Deal *deal)
{
    DEALS (auction, all, DEAL_AUCTION)
        if (deal->kind == DEAL_AUCTION_BID && text_same(auction->name, deal->name))
            deal->window = auction->window;
}

Deal deal_copy(Arena *arena, const Deal *deal)
{
    Deal copy = *deal;
    copy.name = deal->name ? arena_text(arena, deal->name) : NULL;
    OWN(arena, copy.steps);
    OWN(arena, copy.texts);
    EACH (const char *, text, copy.texts)
        *text = arena_text(arena, *text);
    return copy;
}
