/* Telemetry and forecasts that outside systems send to the desk. Only the latest values are kept. */
#pragma once

#include "backend/grid/meters.h"

/* A meter's MW: a reading at one time, or a forecast from that time on. */
typedef struct {
    int meter;
    BidMarket market; /* the market that a forecast is for */
    Point point;
} Input;

typedef LIST(Input) Inputs;

/* The last value of a forecast holds for this long. After that, the case's own series applies again. */
#define FORECAST_HOLDS HOUR

/* Updates `latest`, which is indexed by meter. A reading older than the stored one is skipped. */
void inputs_take_telemetry(Point *latest, Inputs readings);

/* Updates `forecasts`, which is indexed by meter. The values come grouped by series and in order of time, and
 * replace all that a series holds from their first time on. A series with no capacity belongs to another
 * desk, and is copied before it is changed. */
void inputs_take_forecasts(Arena *arena, Profile *forecasts, Inputs values);
