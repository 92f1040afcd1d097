/* The hours, starts and energy of each instruction so far. They are worked out from RTD's published intervals
 * as they end, once. */
#pragma once

#include "backend/engine/results.h"
#include "backend/operations/desk.h"

typedef struct {
    Instant through; /* the end of the intervals that are counted; 0 before the first */
    double hours;    /* for which it bound a unit that was running, or held one off */
    int starts;
    double mwh; /* that was delivered under an RMR dispatch */
} Tally;

/* A zeroed one is empty. */
typedef struct {
    Arena arena;
    LIST(Tally) by_record;
} Tallies;

/* `instruction` is one of the desk's own records. */
bool tallies_get(Tallies *tallies, const Desk *desk, Results *rtd, const Record *order, Instant now,
                 Tally *tally, Error *error);
