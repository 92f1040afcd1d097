/* The kinds of alarm with their priorities, and the adding of one to a list. */
#include "backend/analysis/alarm_causes.h"

static const AlarmPriority usual_priorities[] = {
    [ALARM_MARKET] = ALARM_HIGH,         [ALARM_NETWORK] = ALARM_HIGH,
    [ALARM_APPROVAL] = ALARM_HIGH,       [ALARM_RELAY] = ALARM_HIGH,
    [ALARM_FREQUENCY] = ALARM_HIGH,      [ALARM_CUT_OFF] = ALARM_HIGH,
    [ALARM_UNMET] = ALARM_HIGH,          [ALARM_OVERLOAD] = ALARM_HIGH,
    [ALARM_OVERGENERATION] = ALARM_HIGH, [ALARM_RECOVERY] = ALARM_HIGH,
    [ALARM_RESERVE] = ALARM_MEDIUM,      [ALARM_SHORTFALL] = ALARM_MEDIUM,
    [ALARM_CONTINGENCY] = ALARM_MEDIUM,  [ALARM_NON_CONFORMING] = ALARM_MEDIUM,
    [ALARM_MISREAD] = ALARM_MEDIUM,      [ALARM_TRIP] = ALARM_MEDIUM,
    [ALARM_ROTATION] = ALARM_MEDIUM,     [ALARM_OLD_DATA] = ALARM_MEDIUM,
    [ALARM_PRICE] = ALARM_MEDIUM,        [ALARM_NO_READ_BACK] = ALARM_LOW,
    [ALARM_CONTRACT] = ALARM_LOW,
};

Alarm *alarm_add(AlarmList *list, AlarmKind kind, const char *subject, Instant since, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vprintf(list->arena, format, arguments);
    va_end(arguments);
    PUSH(list->arena, list->alarms,
         (Alarm){kind, subject, 0, since, text, .priority = usual_priorities[kind]});
    return &list->alarms.items[list->alarms.count - 1];
}

Instant alarm_since(const AlarmList *list, IntervalTest *test, int detail)
{
    const Run *past = &list->situation->past;
    Instant since = NEVER;
    for (int i = past->count - 1; i >= 0 && test(&past->items[i], detail); i--)
        since = past->items[i].start;
    return since;
}
