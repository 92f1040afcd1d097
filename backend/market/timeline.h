/* When each market runs, and how far it looks ahead. */
#pragma once

#include "backend/grid/tariff.h"
#include "common/calendar.h"
#include "common/vocabulary.h"

/* An hour, fifteen minutes (34.4) or five (34.5). */
Instant market_length(Market market);

/* The interval of this market that holds `time`. */
Window market_interval(Market market, Instant time);

/* The intervals that the run which holds `time` binds: a trading day, or else one. */
Window market_binding(Market market, Instant time);

/* When the result for the interval at `start` is published. Until then an action can still bind it. */
Instant market_publication(const Tariff *tariff, Market market, Instant start);

/* How many intervals the run for `start` covers. */
int market_horizon(Market market, Instant start);

/* Whether the FMM run for `start` is also HASP, for the next hour (34.2), and is followed by STUC (34.6). */
bool market_is_hourly(Instant start);

/* The fifteen-minute intervals of the STUC run that follows the FMM run for `start`. */
Window market_stuc_span(Instant start);

/* All that a run may look at. */
Window market_reach(Market market, Instant start);
