/* The dynamic response of the simulated grid. Units ramp and lag, load and wind miss their forecasts,
 * utilities take minutes to shed, and regulation and frequency take up the difference. There is no stored
 * state: each moment follows from the seed, the desk and two intervals of RTD. */
#pragma once

#include "backend/simulator/ideal_grid.h"

typedef struct {
    Instant time;
    double *mw; /* by meter */
    double load_mw, shed_mw;
    double ace_mw, frequency_hz; /* NAN if they are not known */
} Snapshot;

/* RTD's results for the present interval and the one before. In the first interval both are the same. */
typedef struct {
    const Outcome *before, *current;
} Targets;

/* Returns the grid's state at `now`. This also serves an ideal grid, whose only imbalance is what RTD left
 * unmet or has not yet seen. */
Snapshot response_at(const Desk *desk, Arena *arena, Targets targets, Instant now);

/* Returns the meter readings for the current interval, as the mean of one sample a minute. */
Readings response_readings(const Desk *desk, Arena *arena, Targets targets);
