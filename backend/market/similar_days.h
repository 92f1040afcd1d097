/* What real time is expected to self-schedule beyond the day-ahead market, from days of the same kind
 * (31.5.3.1.5). */
#pragma once

#include "backend/market/horizon.h"

/* Returns the days from which the estimate for `day` is made. They end before the day on which the market
 * runs, because that day is still being bid. */
Window similar_days_span(const Case *grid, Day day);

/* Returns the mean of a resource's real-time self-schedules in this hour, less `scheduled_mw`; 0 if it made
 * none. The result is negative only for a resource that bid nothing beyond its self-schedules. */
double similar_days_extra_mw(const Horizon *horizon, const Slot *slot, int resource, double scheduled_mw);
