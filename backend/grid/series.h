/* A quantity over time. Each value holds until the next. */
#pragma once

#include "common/calendar.h"

typedef struct {
    Instant time;
    double value;
} Point;

/* In order of time. */
typedef LIST(Point) Series;

/* The mean over a window that is not empty. `before` holds until the first point. */
double series_mean(const Series *series, Window window, double before);
