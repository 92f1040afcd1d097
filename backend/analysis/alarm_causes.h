/* What the files that raise alarms share. */
#pragma once

#include "backend/analysis/alarms.h"

typedef struct {
    Arena *arena;
    const Situation *situation;
    const Desk *desk;
    const Case *grid;
    Instant now;
    Alarms alarms;
} AlarmList;

/* Adds an alarm with its kind's usual priority. The result is good until the next one is added. */
Alarm *alarm_add(AlarmList *list, AlarmKind kind, const char *subject, Instant since, const char *format, ...)
    __attribute__((format(printf, 5, 6)));

/* A condition of an interval. `detail` tells the test what to look for, such as the number of a limit. */
typedef bool IntervalTest(const Outcome *outcome, int detail);

/* Returns the start of the unbroken run of intervals, up to the current one, that pass a test. Returns NEVER
 * if the current one fails it. */
Instant alarm_since(const AlarmList *list, IntervalTest *test, int detail);

/* alarm_causes_grid.c: balance, frequency, the network, trips, the outlook and prices. */
void alarms_of_grid(AlarmList *list);

/* alarm_causes_desk.c: instructions, contracts, rotations, approvals, market runs and telemetry. */
void alarms_of_desk(AlarmList *list);
