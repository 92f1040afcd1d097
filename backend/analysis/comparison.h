/* What a course of the markets comes to over some intervals, to be set beside another. */
#pragma once

#include "backend/market/outcome.h"
#include "backend/operations/desk.h"

typedef struct {
    double cost;   /* of the energy bids that are taken, of minimum load and of starts, in dollars */
    double uplift; /* of instructions; it takes a settlement, and is left at zero here */
    double worst_shortage_mw;
} Totals;

/* Over the intervals of `run` that overlap the window. */
Totals comparison_totals(const Desk *desk, Market market, Run run, Window window);

/* Of the intervals that overlap the window, the first in which the two runs are nearly as far apart as they
 * get. -1 if there is none. */
int comparison_focus(const Case *grid, Market market, Run before, Run after, Window window);
