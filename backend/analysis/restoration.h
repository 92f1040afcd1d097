/* How much load a restoration brings back. Blocks come back whole, so that can be more or less than the
 * order. */
#pragma once

#include "backend/operations/desk.h"

/* Returns the load that gets its power back through a change of the orders to shed. */
double restoration_step_mw(const Desk *desk, const Change *change, Instant now);

/* Returns the largest order to restore whose blocks come to no more than `carried_mw`, in whole MW unless it
 * is all that is shed. Returns 0 if no block is that small. */
double restoration_most_mw(const Desk *desk, double carried_mw, Instant now);
