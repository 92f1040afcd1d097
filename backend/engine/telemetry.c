#include "backend/engine/telemetry.h"

bool telemetry_targets(Results *rtd, Instant time, Targets *targets, Error *error)
{
    targets->before = targets->current = results_current(rtd, later(time, rtd->published.from), error);
    if (targets->current && targets->current->start > rtd->published.from)
        targets->before = results_current(rtd, targets->current->start - 1, error);
    return targets->before;
}

bool telemetry_truth(Results *rtd, const Desk *desk, Arena *arena, Instant time, Snapshot *snapshot,
                     Error *error)
{
    Targets targets;
    if (!telemetry_targets(rtd, time, &targets, error))
        return false;
    *snapshot = response_at(desk, arena, targets, time);
    return true;
}

Instant telemetry_time(const Desk *desk, Instant now)
{
    Instant time = now;
    EACH (const Record, record, desk->records)
        if (record->kind == RECORD_FREEZE && window_holds(record->window, now))
            time = earlier(time, record->window.from - 1);
    return time;
}
