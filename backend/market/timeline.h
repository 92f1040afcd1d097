/* When each market runs, and how far it looks ahead. */
#pragma once

#include "backend/grid/tariff.h"
#include "common/calendar.h"
#include "common/vocabulary.h"

/* HASP schedules an hour as part of the FMM run for the interval that starts this long before it (34.2). */
#define HASP_LEAD (30 * MINUTE)

/* Returns the length of a market's interval: an hour, fifteen minutes (34.4) or five minutes (34.5). */
Instant market_length(Market market);

/* Returns the interval of this market that holds `time`. */
Window market_interval(Market market, Instant time);

/* Returns the binding intervals of the run that holds `time`: a whole trading day, or in real time one
 * interval. */
Window market_binding(Market market, Instant time);

/* Returns when the result for the interval at `start` is published. Until then an operator's action can still
 * change it. */
Instant market_publication(const Tariff *tariff, Market market, Instant start);

/* Returns how many intervals the run for `start` covers. */
int market_horizon(Market market, Instant start);

/* Whether the FMM run for `start` is also HASP, for the next hour (34.2), and is followed by STUC (34.6). */
bool market_is_hourly(Instant start);

/* Returns the span of the STUC run that follows the FMM run for `start`. */
Window market_stuc_span(Instant start);

/* Returns the whole span of time that the run for `start` may look at. */
Window market_reach(Market market, Instant start);
