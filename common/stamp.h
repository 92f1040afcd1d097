/* Reads dates and times as people and spreadsheets write them. */
#pragma once

#include "common/calendar.h"

/* What the text said, before any zone is applied. */
typedef struct {
    int day_count; /* 0: no date. 2: the text can mean either day, as 01/02/2026 does */
    Day days[2];
    bool has_time, has_offset;
    Instant seconds; /* after midnight; 24:00 is allowed */
    Instant offset;  /* east of UTC */
} Stamp;

/* Reads a date, a time of day, or both. Dates: 2026-08-14, 2026/8/14, 20260814, 14.08.2026, 8/14/26,
 * 14-Aug-2026, "Fri, August 14, 2026". Times: 18:30, 18:30:00.0, 6:30 PM, with or without Z or an offset. */
bool stamp_parse(const char *text, Stamp *stamp);

/* Finds the instants that the stamp can mean on `day`, and returns how many there are: 0, 1 or 2. */
int stamp_instants(const Stamp *stamp, Day day, Instant found[2]);

/* Reads a command's TIME: HH:MM on the trading day of `now`, a date and time, "now", or "+90m" or "+2h". */
bool time_parse(const char *text, Instant now, Instant *time, Error *error);
