/* The hours, starts and energy that each instruction has used so far. Each RTD interval is counted once, when
 * it has ended. */
#pragma once

#include "backend/engine/results.h"
#include "backend/operations/desk.h"

typedef struct {
    Instant through; /* the end of the intervals that are counted; 0 before the first */
    double hours;    /* for which it bound a unit that was running, or held one off */
    int starts;
    double mwh; /* that was delivered under an RMR dispatch */
} InstructionUsage;

/* The usage that has been counted so far, by record. A zeroed struct is empty. */
typedef struct {
    Arena arena;
    LIST(InstructionUsage) by_record;
} UsageCache;

/* Brings an instruction's usage up to `now`, and returns it. `order` must point into the desk's own
 * records. */
bool instruction_usage(UsageCache *usage_cache, const Desk *desk, Results *rtd, const Record *order,
                       Instant now, InstructionUsage *usage, Error *error);
