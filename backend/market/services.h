/* What each resource offers of the ancillary services and of flexible ramp (8.3, 8.6, 27.10, 34.4.1). */
#pragma once

#include "backend/market/horizon.h"

/* Adds the interval's service offers to the problem. `start_cost` is by resource, in $/h, and may be NULL. A
 * unit that is off and has a start cost above zero offers as if it were on, at a price that covers the start.
 */
void services_add(const Horizon *horizon, const Slot *slot, const double *start_cost, DispatchInput *input);

/* Sets how much of an award is contingency only: all that is bought in real time, and all of a resource that
 * asks for it (34.4.1, 34.10). */
void services_designate(const Horizon *horizon, const Slot *slot, Award *award);
