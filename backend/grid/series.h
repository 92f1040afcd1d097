/* A quantity over time. Each value holds until the next. */
#pragma once

#include "common/calendar.h"
#include "common/vocabulary.h"

typedef struct {
    Instant time;
    double value;
} Point;

/* The points are in order of time. */
typedef LIST(Point) Series;

/* What will happen, and what was expected the day before. With no forecast, the day ahead sees the truth. */
typedef struct {
    Series actual, forecast;
} Profile;

/* Returns the series that a market uses. */
static inline const Series *profile_for(const Profile *profile, BidMarket market)
{
    return market == BID_MARKET_DAM && profile->forecast.count ? &profile->forecast : &profile->actual;
}

/* Returns how many points lie at or before `time`. */
int series_points_until(const Series *series, Instant time);

/* Returns the mean over a window, which must not be empty. The value is `before` until the first point. */
double series_mean(const Series *series, Window window, double before);
