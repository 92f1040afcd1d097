/* When the simulated protection will open each branch that is overloaded now. */
#pragma once

#include "backend/analysis/situation.h"
#include "backend/engine/engine.h"

/* Sets `trips_at` of each overload that protection acts on, supposing that its flow stays as it is. The flows
 * are those of `time`, which is the time of the desk's telemetry. */
bool trip_times_find(Engine *engine, Instant time, LineOverloads overloads, Error *error);
