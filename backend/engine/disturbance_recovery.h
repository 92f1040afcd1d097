/* The recovery from each disturbance: of balance in 15 minutes, and of reserve in 90 more (BAL-002). */
#pragma once

#include "backend/engine/results.h"
#include "backend/operations/desk.h"

typedef struct {
    const Record *trip;
    double lost_mw;
    bool of_reserve;  /* else of balance */
    Instant due, met; /* the second is NEVER until it is */
} DisturbanceRecovery;

typedef LIST(DisturbanceRecovery) DisturbanceRecoveries;

static inline bool record_is_trip(const Record *record)
{
    return record_is_outage(record->kind) && record->outage.cause == CAUSE_TRIP && !record->cancelled;
}

/* Two for each unit that tripped within `began` and lost at least disturbance_least_mw. */
bool disturbance_recoveries(Arena *arena, const Desk *desk, Results *rtd, Window began, Instant now,
                            DisturbanceRecoveries *found, Error *error);
