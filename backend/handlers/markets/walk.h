/* Going through the published intervals that a query asks for. */
#pragma once

#include "backend/handlers/call.h"

/* One interval, with the cells that each of its rows starts and ends with. */
typedef struct {
    Market market;
    const Outcome *outcome;
    Cell start, status;
    int first, end; /* the nodes or resources that were asked for */
} Interval;

typedef void AddRows(const Call *call, const Interval *interval);

typedef struct {
    AddRows *add_rows;
    int only, count; /* one of `count` nodes or resources, or -1 for all */
    bool zeros;      /* a day with no day-ahead market has rows of zero, in place of none */
    bool prices;     /* it shows prices, and so their corrections */
} Walk;

/* The first takes its market from the request. */
bool walk_intervals(const Call *call, Walk walk);
bool walk_market(const Call *call, Market market, Walk walk);
