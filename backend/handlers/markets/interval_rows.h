/* Builds the table of a query that lists published results interval by interval. */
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
    bool prices;     /* the rows show prices, so price corrections apply */
} IntervalRows;

/* Both add the rows of every interval in the request's range. The first also takes its market from the
 * request. */
bool interval_rows_add(const Call *call, IntervalRows layout);
bool interval_rows_add_market(const Call *call, Market market, IntervalRows layout);
