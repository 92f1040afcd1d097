#include "backend/training/plant.h"

double *plant_outputs(const Desk *desk, Arena *arena, const Outcome *current, Instant now)
{
    double *mw = COPY(arena, current->mw, desk->grid->resources.count);
    EACH (const Record, record, desk->records)
        if (record->kind == RECORD_STUCK && window_holds(record->window, now))
            mw[record->resource] = record->mw;
    EACH (const Record, record, desk->records)
        if ((record->kind == RECORD_OUTAGE || record->kind == RECORD_DERATE) &&
            window_holds(record->window, now))
            mw[record->resource] =
                record->kind == RECORD_OUTAGE ? 0 : fmin(mw[record->resource], record->max_mw);
    return mw;
}
