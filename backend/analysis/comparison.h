/* Compares the results of a preview's base case with those of its changed case. */
#pragma once

#include "backend/market/outcome.h"
#include "backend/operations/desk.h"

typedef struct {
    double cost;   /* of the energy bids that are taken, of minimum load and of starts, in dollars */
    double uplift; /* of instructions; left at zero here, as it needs a settlement */
    double worst_shortage_mw;
} Totals;

/* Returns the totals of the intervals of `run` that overlap the window. */
Totals comparison_totals(const Desk *desk, Market market, Run run, Window window);

/* Returns the index of the first interval in the window in which the two runs differ nearly as much as they
 * ever do, or -1 if no interval overlaps the window. */
int comparison_focus(const Case *grid, Market market, Run before, Run after, Window window);
