/* The ideal grid. Each unit follows its dispatch at once, unless it is out, derated or stuck. */
#pragma once

#include "backend/market/outcome.h"
#include "backend/operations/desk.h"

/* Corrects `mw`, which is indexed by resource, for the units that are out, derated or stuck now. */
void ideal_grid_apply_outages(const Desk *desk, Instant now, double *mw);

/* Returns each resource's output now. `current` is RTD's result for the present interval. */
double *ideal_grid_outputs(const Desk *desk, Arena *arena, const Outcome *current, Instant now);

/* Returns the meter readings for RTD's interval at `start`. Metered load is the load that was served, without
 * the operator's forecast adjustments. `seen` is the desk as that run saw it. */
Readings ideal_grid_readings(const Desk *desk, const Desk *seen, Arena *arena, const Outcome *rtd,
                             Instant start);
