/* A quantity over time. Each value holds until the next. */
#pragma once

#include "common/calendar.h"
#include "common/vocabulary.h"

typedef struct {
    Instant time;
    double value;
} Point;

/* In order of time. */
typedef LIST(Point) Series;

/* What will happen, and what was expected the day before. With no forecast, the day ahead sees the truth. */
typedef struct {
    Series actual, forecast;
} Profile;

/* The series that a market goes by. */
static inline const Series *profile_for(const Profile *profile, BidMarket market)
{
    return market == BID_MARKET_DAM && profile->forecast.count ? &profile->forecast : &profile->actual;
}

/* How many points lie at or before `time`. */
int series_points_until(const Series *series, Instant time);

/* The mean over a window that is not empty. `before` holds until the first point. */
double series_mean(const Series *series, Window window, double before);
