/* What the grid is doing, and what the desk is shown of it. */
#pragma once

#include "backend/engine/results.h"
#include "backend/simulator/response.h"

/* They last as results_at's do. */
bool telemetry_targets(Results *rtd, Instant time, Targets *targets, Error *error);

/* As it is. */
bool telemetry_truth(Results *rtd, const Desk *desk, Arena *arena, Instant time, Snapshot *snapshot,
                     Error *error);

/* The moment that the desk's figures are of: now, unless they are frozen. */
Instant telemetry_time(const Desk *desk, Instant now);
