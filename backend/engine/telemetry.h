/* Gives the state of the grid at a moment, and the moment that the desk's telemetry shows. */
#pragma once

#include "backend/engine/results.h"
#include "backend/simulator/response.h"

/* Finds RTD's targets for the interval that holds `time` and for the one before. They last as long as a
 * result of results_at. */
bool telemetry_targets(Results *rtd, Instant time, Targets *targets, Error *error);

/* Finds the true state of the grid at `time`, whether or not the desk's telemetry is frozen. */
bool telemetry_truth(Results *rtd, const Desk *desk, Arena *arena, Instant time, Snapshot *snapshot,
                     Error *error);

/* Returns the moment that the desk's telemetry shows. That is `now`, unless the telemetry is frozen. */
Instant telemetry_time(const Desk *desk, Instant now);
