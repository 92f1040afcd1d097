/* The protection of the simulated grid: overload trips and under-frequency load shedding. */
#pragma once

#include "backend/simulator/sender.h"

/* Trips a branch or sheds load if either is due. Call it once in each simulated minute. */
bool relays_act(Engine *engine, CommandSender *send, Error *error);

/* Returns, by branch, the MW by which its flow at `time` exceeds overload_trip_share of its limit, or NULL on
 * an error. It uses the engine's spare topology. */
const double *relays_overloads(Engine *engine, const Desk *desk, Arena *arena, Instant time, Error *error);
