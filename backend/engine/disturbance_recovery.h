/* Tracks the recovery from each disturbance: by default, of balance in 15 minutes and of reserve in 90 more
 * (BAL-002). */
#pragma once

#include "backend/analysis/situation.h"
#include "backend/engine/results.h"
#include "backend/operations/outage.h"

/* Finds the two recoveries of each unit that tripped within `began` and lost at least disturbance_least_mw.
 */
bool disturbance_recoveries(Arena *arena, const Desk *desk, Results *rtd, Window began, Instant now,
                            DisturbanceRecoveries *found, Error *error);
