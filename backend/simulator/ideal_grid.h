/* The ideal grid. Each unit follows its dispatch at once, unless it is out, derated or stuck. */
#pragma once

#include "backend/market/outcome.h"
#include "backend/operations/desk.h"

/* Changes the outputs of those units. */
void ideal_grid_apply_outages(const Desk *desk, Instant now, double *mw);

/* By resource: what it gives now, when RTD's interval for now is `current`. */
double *ideal_grid_outputs(const Desk *desk, Arena *arena, const Outcome *current, Instant now);

/* What the meters show for RTD's interval at `start`. Load is what was served, whatever the operator added to
 * its forecast. `seen` is the desk as that run saw it. */
Readings ideal_grid_readings(const Desk *desk, const Desk *seen, Arena *arena, const Outcome *rtd,
                             Instant start);
