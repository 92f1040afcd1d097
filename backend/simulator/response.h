/* The grid that answers back: units ramp and lag, load and wind miss their forecasts, utilities take minutes
 * to shed, and regulation and frequency take up the difference. It has no state: a moment follows from the
 * seed, the desk and two intervals of RTD. */
#pragma once

#include "backend/simulator/ideal_grid.h"

#define NOMINAL_HZ 60.0
#define ALARMING_HZ 0.15

typedef struct {
    Instant time;
    double *mw; /* by meter */
    double load_mw, shed_mw;
    double ace_mw, frequency_hz; /* NAN if they are not known */
} Snapshot;

/* RTD's interval for a moment, and the one before it, or else the same again. */
typedef struct {
    const Outcome *before, *current;
} Targets;

/* Of an ideal grid too, whose imbalance is only what RTD left or has yet to see. */
Snapshot response_at(const Desk *desk, Arena *arena, Targets targets, Instant now);

/* What the meters show for the current interval. */
Readings response_readings(const Desk *desk, Arena *arena, Targets targets);
