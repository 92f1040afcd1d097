/* Dispatches a market run's horizon for a given commitment, with or without the units that could start. */
#pragma once

#include "backend/market/horizon.h"

/* How a dispatch treats a unit that is off but free to start. */
typedef enum {
    CLEAR_FIXED,   /* it stays off */
    CLEAR_RELAXED, /* it offers any output from zero, at prices that cover its commitment costs */
    /* as CLEAR_RELAXED with those costs marked up, so that it is dispatched only where badly needed */
    CLEAR_TOP_UP
} ClearMode;

/* Gathers the offers and requirements of a run that commits units. Each rule outranks those applied before
 * it. */
void clearing_prepare(const Horizon *horizon);

/* Solves the dispatch. The solution is left in horizon->results, and as each interval's next warm start. */
bool clearing_solve(Horizon *horizon, ClearMode mode, Error *error);

/* Whether a unit that is off but free to start would cover its costs at the last solution's LMP. */
bool clearing_would_call(const Horizon *horizon, int t, int resource);

/* After a CLEAR_RELAXED or CLEAR_TOP_UP solve, turns each unit on in the intervals where it was given energy
 * or an award that needs it on. Returns whether any was turned on. */
bool clearing_take_called(const Horizon *horizon);

/* The first returns the last solution's penalty cost, in dollars, for all that it relaxed or cut. The second
 * returns its whole cost, and is valid only after a CLEAR_FIXED solve. */
double clearing_penalties(const Horizon *horizon);
double clearing_cost(const Horizon *horizon);
