/* What each instruction has come to so far. It is worked out from RTD's published intervals as they end,
 * once. */
#pragma once

#include "backend/engine/results.h"
#include "backend/operations/desk.h"

typedef struct {
    Instant through; /* the end of the intervals that are counted; 0 before the first */
    double hours;    /* for which it bound a unit that was running, or held one off */
    int starts;
    double up_mwh, down_mwh; /* of an RMR dispatch, all that was delivered under it is up */
    int64_t uplift_cents;
} Tally;

/* A zeroed one is empty. */
typedef struct {
    Arena arena;
    LIST(Tally) by_record;
} Tallies;

/* `instruction` is one of the desk's own records. */
bool tallies_get(Tallies *tallies, const Desk *desk, Results *rtd, const Record *instruction, Instant now,
                 Tally *tally, Error *error);
