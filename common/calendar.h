/* Instants, windows and trading days. Times are kept in UTC, and shown in the case's time zone. */
#pragma once

#include <stdint.h>

#include "common/error.h"
#include "common/number.h"

typedef int64_t Instant; /* seconds since 1970, UTC */
typedef int Day;         /* calendar days since 1970-01-01 */

#define NEVER INT64_MAX
#define MINUTE INT64_C(60)
#define HOUR INT64_C(3600)
#define FULL_DAY INT64_C(86400)

/* `from` is inclusive and `to` exclusive. */
typedef struct {
    Instant from, to;
} Window;

static inline bool window_holds(Window window, Instant time)
{
    return window.from <= time && time < window.to;
}

static inline bool windows_overlap(Window a, Window b)
{
    return a.from < b.to && b.from < a.to && a.from < a.to && b.from < b.to;
}

static inline Instant earlier(Instant a, Instant b)
{
    return a < b ? a : b;
}

static inline Instant later(Instant a, Instant b)
{
    return a > b ? a : b;
}

/* Returns the start of the interval of `length` seconds that holds `time`. */
static inline Instant interval_start(Instant time, Instant length)
{
    return time - (time % length + length) % length;
}

/* Makes `name` the zone of every local time in this process. Once threads run, it must not change the zone.
 */
bool calendar_use_zone(const char *name, Error *error);

/* Finds the Day of a date. Returns false if there is no such date. */
bool calendar_day(int year, int month, int day_of_month, Day *day);

/* Finds the instants at which local clocks show `seconds` after midnight on `day`, earliest first. Returns
 * how many there are: none in the hour that spring skips, and two in the hour that autumn repeats. */
int calendar_instants(Day day, Instant seconds, Instant found[2]);

Day trading_day(Instant time);
Instant day_start(Day day);
Instant hour_start(Instant time);
int local_year(Instant time);

/* Returns the hour ending, from 1 to 24 by the local clock. The repeated hour of the long day is 25. */
int hour_ending(Instant time);

Label day_label(Day day);         /* 2026-08-14 */
Label time_rfc3339(Instant time); /* 2026-08-14T18:30:00-07:00 */
Label time_label(Instant time);   /* 2026-08-14 18:30 */
Label zone_label(Instant time);   /* PDT */

/* Returns a time such as "18:30" if it is on the same trading day as `now`, and otherwise as time_label
 * does. */
Label time_brief(Instant time, Instant now);

/* Returns the seconds on a monotonic clock, for measuring how long something takes. */
double stopwatch(void);

/* Returns the first day of the month that `day` is in. */
Day month_start(Day day);
