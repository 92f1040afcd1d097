/* What real time is expected to self-schedule beyond the day-ahead market, from days of the same kind
 * (31.5.3.1.5). */
#pragma once

#include "backend/market/horizon.h"

/* The days that it looks at. They end before the day on which the market runs, since that is still being bid.
 */
Window similar_days_span(const Case *grid, Day day);

/* The mean of a resource's real-time self-schedules in this hour, less `scheduled_mw`; 0 if it made none. It
 * is below zero only for one that bid nothing beyond them. */
double similar_days_extra_mw(const Horizon *horizon, const Slot *slot, int resource, double scheduled_mw);
