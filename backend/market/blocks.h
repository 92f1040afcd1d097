/* Hourly block interties (34.2). HASP schedules one flat for the next hour, and later runs take that as
 * given, so it cannot set a real-time price (34.21.2.3). */
#pragma once

#include "backend/market/horizon.h"

/* Turns the offers of hours that have been scheduled into schedules, and keeps the others flat. */
void blocks_apply(const Horizon *horizon);

/* Returns the block schedule that FMM records for a resource that it has cleared at `mw`, or 0 if the
 * resource is not a block. */
double blocks_schedule(const Horizon *horizon, const Slot *slot, int resource, double mw);

/* A first run has no earlier HASP, so it schedules its own hour. This fixes that hour at the last solution,
 * and returns whether there was any block to fix. */
bool blocks_fix_first_hour(const Horizon *horizon);
