/* How far load, wind and sun have moved from the case's series. */
#pragma once

#include "backend/operations/desk.h"

/* Adds to a copy of the case the deviations and the submitted forecasts that overlap a window. Returns a
 * count that rises whenever any of them changes, except by telemetry. */
int forecast_deviations_add(const Desk *desk, Arena *arena, Window window, Case *grid);

/* Returns a copy of the desk's case with every deviation and submitted forecast. */
const Case *forecast_deviations_case(const Desk *desk, Arena *arena);
