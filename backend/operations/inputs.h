/* What the outside tells the desk of the grid: telemetry, and forecasts. Only the latest word is kept. */
#pragma once

#include "backend/grid/meters.h"

/* A meter's MW at a time, or from a time on. */
typedef struct {
    int meter;
    BidMarket market; /* of a forecast */
    Point point;
} Input;

typedef LIST(Input) Inputs;

/* The last value of a forecast holds for this long, and then the case's own series does again. */
#define FORECAST_HOLDS HOUR

/* By meter. A reading that is older than the one there is changes nothing. */
void inputs_take_telemetry(Point *latest, Inputs readings);

/* By meter. They come by series, in order of time, and replace all that a series has from their first on. A
 * series with no capacity is another desk's, and is copied first. */
void inputs_take_forecasts(Arena *arena, Profile *forecasts, Inputs values);
