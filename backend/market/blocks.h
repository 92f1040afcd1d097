/* Hourly block interties (34.2). HASP schedules one flat for the next hour, and later runs take that as
 * given, so it cannot set a real-time price (34.21.2.3). */
#pragma once

#include "backend/market/horizon.h"

/* Turns the offers of hours that have been scheduled into schedules, and keeps the others flat. */
void blocks_apply(const Horizon *horizon);

/* What FMM keeps as the schedule of a resource that it has cleared at `mw`. 0 for any but a block. */
double blocks_schedule(const Horizon *horizon, const Slot *slot, int resource, double mw);

/* A first run has to schedule its own hour. This fixes that hour at the last solution, and says if it did. */
bool blocks_fix_first_hour(const Horizon *horizon);
