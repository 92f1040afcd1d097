/* What a monitoring system asks: /health and /metrics. */
#pragma once

#include "backend/api/gate.h"
#include "backend/engine/engine.h"

/* NULL while the clock runs as it should and the database takes writes. */
const char *monitor_fault(Engine *engine, Arena *arena);

/* In the text format of Prometheus. */
const char *monitor_metrics(Engine *engine, const Gate *gate, Arena *arena);
