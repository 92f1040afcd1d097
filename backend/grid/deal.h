/* Deals: what coordinators hold or have agreed beside their bids, and the operator's terms for it. A case
 * brings some, and commands add more. Each is one row of a table in gridcon-deals(5). */
#pragma once

#include "backend/grid/bid.h"
#include "common/deal_words.h"

enum { NO_ONE = -1 };

/* What a kind does not have is NO_ONE, NAN or NULL. */
typedef struct {
    DealKind kind;
    int id;
    const char *name;
    int sc, other_sc, by;   /* coordinators: its holder or seller, its buyer, and the one that submitted it */
    int node, other_node;   /* where it is, or its source and its sink */
    int meter, other_meter; /* likewise */
    int line;               /* the number of a branch's or a path's limit */
    int type, direction;    /* among its kind's words; 1 for the line's reverse */
    int region;
    int market; /* a BidMarket */
    double mw, price, share, figure;
    BidSteps steps;
    Window window;
    int first_hour, last_hour; /* the hours ending in which it holds; 0 for all */
    Words texts;               /* as it was written, by column */
    int64_t seq;               /* of the journal entry that brought it; 0 in a case */
} Deal;

typedef LIST(Deal) Deals;

/* Whether it is an amount on the statement of its first day, and has no market. */
static inline bool deal_is_amount(const Deal *deal)
{
    return deal->kind == DEAL_DEFAULT || deal->kind == DEAL_CLAIM;
}

/* Whether it runs from one whole hour to another. */
static inline bool deal_is_hourly(const Deal *deal)
{
    return deal->kind != DEAL_TAG && deal->kind != DEAL_RERATE && deal->kind != DEAL_INTERTIE &&
           deal->kind != DEAL_CALL && deal->kind != DEAL_DESIGNATION && !deal_is_amount(deal);
}

/* Whether it rates a scheduling point at zero both ways. */
static inline bool deal_closes_point(const Deal *deal)
{
    return deal->kind == DEAL_INTERTIE && deal->mw == 0 && !(deal->share > 0);
}

/* Loops over those of one kind. */
#define DEALS(deal, deals, which)                                                                            \
    EACH (const Deal, deal, deals)                                                                           \
        if ((deal)->kind == (which))

/* Its window, as far as it has not been ended. */
Window deal_window(Deals all, const Deal *deal);

/* That time, or the next hour after it that is one of the deal's hours. */
Instant deal_next_hour(const Deal *deal, Instant time);

/* Those that hold in a market at a time. Of two for the same thing, the later stands. */
Deals deals_at(Arena *arena, Deals all, BidMarket market, Instant time);

/* The one of a kind for a meter, and of a type unless that is NO_ONE; or NULL. */
const Deal *deals_find(Deals deals, DealKind kind, int meter, int type);

/* The one of a kind for a node or a line, where the other is NO_ONE; or NULL. */
const Deal *deals_find_at(Deals deals, DealKind kind, int node, int line);

static inline bool deals_elect(Deals deals, int meter, Election election)
{
    return deals.count && deals_find(deals, DEAL_ELECTION, meter, (int)election);
}

/* 28.1.5: a trade counts if it stands for both sides, or once the other side has submitted the same. Of such
 * a pair the seller's counts. */
bool deals_match_trade(Deals deals, const Deal *trade);

/* Whether the operator has suspended a virtual bid. */
bool deals_suspend(Deals deals, const Deal *bid);

/* The market whose close is its deadline; BID_MARKET_BOTH if it has none. */
BidMarket deal_gate(const Deal *deal, bool has_day_ahead);

/* Gives a bid in an auction the window of the rights. Any other deal is left as it is. */
void deal_follow_auction(Deals all, Deal *deal);

Deal deal_copy(Arena *arena, const Deal *deal);
