/* What is true of each kind of deal, in one row for each. Other code asks this table, and lists no kinds. The
 * one thing that is elsewhere is a kind's word, which the console needs too: see common/deal_words.h. */
#pragma once

#include "backend/grid/deal_check.h"

/* What a column's cell holds, and so the type of the field that it fills. */
typedef enum {
    AS_TEXT,
    AS_SC,
    AS_NODE,
    AS_METER,
    AS_LINE,
    AS_REGION,
    AS_CONFIGURATION, /* of the resource that an earlier column names */
    AS_CHOICE,
    AS_MARKET,
    AS_AMOUNT, /* a number that is not negative */
    AS_SIGNED,
    AS_STEPS
} DealColumnType;

enum {
    /* An empty cell gives NO_ONE, NAN, the system region or the first choice. */
    DEAL_OPTIONAL = 1,
    DEAL_ZERO_IF_EMPTY = 2,
    /* A later deal replaces an earlier one of its kind if they agree in every key column. */
    DEAL_KEY = 4
};

typedef struct {
    const char *name;
    DealColumnType as;
    size_t offset; /* of its field in Deal */
    int flags;
    const Choice *choices;
} DealColumn;

typedef enum { FOR_NODAL = 1, FOR_ZONAL, FOR_EITHER } MarketDesign;

typedef enum {
    SPAN_WHOLE_HOURS = 1,
    SPAN_ANY_TIME,
    SPAN_ONE_STATEMENT /* an amount on the statement of its first day. It replaces no other deal */
} DealSpan;

/* When `deal end` may end a deal. */
typedef enum { ENDS_ANY_TIME, ENDS_BEFORE_START, ENDS_NEVER } DealEnding;

enum { MOST_DEAL_COLUMNS = 10 };

typedef struct {
    /* A case's tables are read in this order, from 1. It fixes the ids of the case's deals, which databases
     * store, so a new kind takes the next number. */
    int read_order;
    const char *command; /* the command that enters one, or NULL if they come only in a file */
    MarketDesign design;
    DealSpan span;
    DealEnding ending;
    /* Returns the market whose close is the deal's deadline, or BID_MARKET_BOTH if it has none. */
    BidMarket (*gate)(const Deal *deal);
    bool closes_with_hasp;                     /* its deadline is the HASP run, which is earlier than FMM's */
    bool applies_in_both_markets;              /* whichever market its row names */
    bool (*needs_day_ahead)(const Deal *deal); /* NULL if it never does */
    bool (*check)(DealCheck check);            /* NULL if it has no rules of its own */
    DealColumn columns[MOST_DEAL_COLUMNS + 1]; /* those before from, to and hours. A NULL name ends them */
} DealTraits;

extern const DealTraits deal_traits[DEAL_END + 1];

#define EACH_DEAL_COLUMN(column, kind)                                                                       \
    for (const DealColumn *column = deal_traits[kind].columns; (column)->name; (column)++)
