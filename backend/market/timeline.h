/* When each real-time market runs, and how far it looks ahead. */
#pragma once

#include "backend/grid/tariff.h"
#include "common/calendar.h"
#include "common/vocabulary.h"

/* An hour, fifteen minutes (34.4) or five (34.5). */
Instant market_length(Market market);

/* The interval of this market that holds `time`. */
Window market_interval(Market market, Instant time);

/* When the result for the interval at `start` is published. Until then an action can still bind it. */
Instant market_publication(const Tariff *tariff, Market market, Instant start);

/* How many intervals the run for `start` covers. The first is binding and the rest are advisory. */
int market_horizon(Market market, Instant start);
