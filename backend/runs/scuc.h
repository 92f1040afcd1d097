/* Security-constrained unit commitment (27.4.1): deciding the units that are free, and dispatching with them.
 *
 * 1. A relaxed dispatch, in which a free unit can be partly on, gives prices on the whole network.
 * 2. At those prices the search of `gridcond commit` picks whole schedules, on one bus.
 * 3. They are dispatched on the network. If more is relaxed or short than in the first dispatch, the units
 * that would mend it are added, for as long as that lowers the cost. */
#pragma once

#include "backend/market/horizon.h"

/* Commits and dispatches the horizon. The commitment is left in each slot's `on`, and the dispatch in
 * horizon->results. */
bool scuc_solve(Horizon *horizon, Error *error);
