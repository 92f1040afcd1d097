/* Questions that can be asked of a deal of any kind. Each is answered from the kind's row in deal_kinds.c. */
#pragma once

#include "backend/grid/deal_kinds.h"

/* Returns whether the deal is an amount on the statement of its first day, and belongs to no market. */
static inline bool deal_is_amount(const Deal *deal)
{
    return deal_traits[deal->kind].span == SPAN_ONE_STATEMENT;
}

/* Returns whether the deal must run from one whole hour to another. */
static inline bool deal_is_hourly(const Deal *deal)
{
    return deal_traits[deal->kind].span == SPAN_WHOLE_HOURS;
}

/* Returns the market whose close is the deal's deadline, or BID_MARKET_BOTH if it has none. */
BidMarket deal_gate(const Deal *deal, bool has_day_ahead);

/* Return the first line, or the first meter, that the deal's row names; NO_ONE if it names none. */
int deal_line(const Deal *deal);
int deal_meter(const Deal *deal);

/* Returns the deals that are in force in a market at a time. Of two for the same thing, the later one
 * replaces the earlier. */
Deals deals_at(Arena *arena, Deals all, BidMarket market, Instant time);

/* Returns a copy that owns its texts and its steps. */
Deal deal_copy(Arena *arena, const Deal *deal);
