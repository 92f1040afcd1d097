/* How load, wind and sun have come to differ from the case's series. */
#pragma once

#include "backend/operations/desk.h"

/* Gives a copy of the case the drifts and the submitted forecasts that reach a window. Returns a count that
 * any change to them raises, but for telemetry. */
int drifts_add(const Desk *desk, Arena *arena, Window window, Case *grid);

/* The desk's case with all of them. */
const Case *drifts_case(const Desk *desk, Arena *arena);
