/* The answers for a monitoring system: /health and /metrics. */
#pragma once

#include "backend/api/request_limits.h"
#include "backend/engine/engine.h"

/* Returns what is wrong, or NULL while the clock runs as it should and the database takes writes. A backend
 * that follows OASIS reports the failure of its last request instead. */
const char *monitor_fault(Engine *engine, Arena *arena);

/* Returns the metrics in the text format of Prometheus. */
const char *monitor_metrics(Engine *engine, const RequestLimits *limits, Arena *arena);
