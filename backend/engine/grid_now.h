/* The grid as the desk sees it at this moment, from which the flows on screen and the contingency list both
 * start. */
#pragma once

#include "backend/engine/engine.h"

typedef struct {
    Instant time;           /* now, unless the telemetry is frozen */
    const Outcome *current; /* RTD's interval for that time, which is good until the lock is released */
    Ratings ratings;
    const double *output_mw; /* by resource */
    const double *demand_mw; /* by bus */
} GridNow;

/* All but `current` is allocated from the arena. */
bool grid_now(Engine *engine, Arena *arena, GridNow *now, Error *error);
