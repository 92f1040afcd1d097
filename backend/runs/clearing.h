/* Dispatching a horizon with the units that are on. */
#pragma once

#include "backend/market/horizon.h"

/* What becomes of a unit that is off and free to be on. */
typedef enum {
    CLEAR_FIXED,   /* it stays off */
    CLEAR_RELAXED, /* it offers any output from zero, at prices that cover being on */
    CLEAR_TOP_UP   /* the same at dearer prices, so that it is called only where it is badly needed */
} ClearMode;

/* Gathers the offers of a run that commits units, in the order in which each rule outranks the one before. */
void clearing_prepare(const Horizon *horizon);

/* Leaves the solution in the horizon, and as each interval's guess. */
bool clearing_solve(Horizon *horizon, ClearMode mode, Error *error);

/* Whether a unit that is off and free would earn its costs at the last solution's price. */
bool clearing_would_call(const Horizon *horizon, int t, int resource);

/* Turns on each unit where the last solution, which was not a fixed one, called on it. Says if there were
 * any. */
bool clearing_take_called(const Horizon *horizon);

/* Of the last solution, in dollars: all that it relaxed or cut; and, if it was a fixed one, its whole cost.
 */
double clearing_penalties(const Horizon *horizon);
double clearing_cost(const Horizon *horizon);
