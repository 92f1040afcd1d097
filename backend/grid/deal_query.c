/* Picks the deals that are in force, and reads and copies a deal of any kind by its columns. */
#include "backend/grid/deal_query.h"

#include "common/text.h"

static const void *field_of(const Deal *deal, const DealColumn *column)
{
    return (const char *)deal + column->offset;
}

BidMarket deal_gate(const Deal *deal, bool has_day_ahead)
{
    BidMarket gate = deal_traits[deal->kind].gate(deal);
    return gate == BID_MARKET_DAM && !has_day_ahead ? BID_MARKET_RTM : gate;
}

static int first_index(const Deal *deal, DealColumnType as)
{
    EACH_DEAL_COLUMN (column, deal->kind)
        if (column->as == as)
            return *(const int *)field_of(deal, column);
    return NO_ONE;
}

int deal_line(const Deal *deal)
{
    return first_index(deal, AS_LINE);
}

int deal_meter(const Deal *deal)
{
    return first_index(deal, AS_METER);
}

static bool agree_in(const Deal *a, const Deal *b, const DealColumn *column)
{
    const void *first = field_of(a, column), *second = field_of(b, column);
    if (column->as == AS_TEXT)
        return text_same(*(const char *const *)first, *(const char *const *)second);
    if (column->as == AS_AMOUNT || column->as == AS_SIGNED)
        return *(const double *)first == *(const double *)second;
    return *(const int *)first == *(const int *)second;
}

static bool replaces(const Deal *newer, const Deal *older)
{
    if (newer->kind != older->kind || deal_is_amount(newer))
        return false;
    EACH_DEAL_COLUMN (column, newer->kind)
        if ((column->flags & DEAL_KEY) && !agree_in(newer, older, column))
            return false;
    return true;
}

/* A deal for the day-ahead market carries on into real time. */
static bool applies(Deals all, const Deal *deal, BidMarket market, Instant time, int hour)
{
    bool is_for_market = deal->market == NO_ONE || deal->market == (int)market ||
                         deal_traits[deal->kind].applies_in_both_markets ||
                         (market == BID_MARKET_RTM && deal->market == BID_MARKET_DAM);
    return deal->kind != DEAL_END && is_for_market && window_holds(deal->window, time) &&
           (!deal->first_hour || (hour >= deal->first_hour && hour <= deal->last_hour)) &&
           window_holds(deal_window(all, deal), time);
}

/* Hour ending 25, the hour that repeats when the clocks go back, takes the deals of hour ending 2. */
Deals deals_at(Arena *arena, Deals all, BidMarket market, Instant time)
{
    Deals found = {0};
    int hour = all.count ? hour_ending(time) : 0;
    EACH (const Deal, deal, all) {
        int place = 0;
        if (!applies(all, deal, market, time, hour == 25 ? 2 : hour))
            continue;
        while (place < found.count && !replaces(deal, &found.items[place]))
            place++;
        if (place < found.count)
            found.items[place] = *deal;
        else
            PUSH(arena, found, *deal);
    }
    return found;
}

Deal deal_copy(Arena *arena, const Deal *deal)
{
    Deal copy = *deal;
    EACH_DEAL_COLUMN (column, deal->kind) {
        void *field = (char *)&copy + column->offset;
        if (column->as == AS_TEXT && *(const char **)field)
            *(const char **)field = arena_text(arena, *(const char **)field);
        else if (column->as == AS_STEPS)
            OWN(arena, *(BidSteps *)field);
    }
    OWN(arena, copy.texts);
    EACH (const char *, text, copy.texts)
        *text = arena_text(arena, *text);
    return copy;
}
