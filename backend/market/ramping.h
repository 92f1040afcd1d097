/* Units whose ramp differs from one part of their range to another (30.7.7). */
#pragma once

#include "backend/market/horizon.h"

/* In real time, keeps each such unit to what it can reach from its initial output. That is exact for the
 * binding interval. The day-ahead market uses the unit's mean ramp. */
void ramping_follow_segments(const Horizon *horizon, const Slot *slot, Offer *offers);
