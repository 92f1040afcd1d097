/* Finds the state of the grid at a moment, from the simulated response to RTD's targets or from live
 * readings. */
#include "backend/engine/telemetry.h"

bool telemetry_targets(Results *rtd, Instant time, Targets *targets, Error *error)
{
    targets->before = targets->current = results_current(rtd, later(time, rtd->published.from), error);
    if (targets->current && targets->current->start > rtd->published.from)
        targets->before = results_current(rtd, targets->current->start - 1, error);
    return targets->before;
}

/* In live operation, a meter with no telemetry is taken to be as dispatched. */
static void take_readings(const Desk *desk, Snapshot *snapshot)
{
    snapshot->load_mw = 0;
    snapshot->ace_mw = snapshot->frequency_hz = NAN;
    for (int meter = 0; meter < meter_count(desk->grid); meter++) {
        snapshot->mw[meter] =
            desk->telemetry[meter].time ? desk->telemetry[meter].value : snapshot->mw[meter];
        snapshot->load_mw += meter < desk->grid->resources.count ? 0 : snapshot->mw[meter];
    }
}

bool telemetry_truth(Results *rtd, const Desk *desk, Arena *arena, Instant time, Snapshot *snapshot,
                     Error *error)
{
    Targets targets;
    if (!telemetry_targets(rtd, time, &targets, error))
        return false;
    *snapshot = response_at(desk, arena, targets, time);
    /* No reading comes to a study, so once its clock moves on, its meters follow the dispatch. */
    bool is_read = !desk->grid->study_from || time <= desk->grid->study_from;
    if (desk->grid->pattern_days && !case_responds(desk->grid, time) && is_read)
        take_readings(desk, snapshot);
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
