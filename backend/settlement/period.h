/* The inputs to settling one hour: its published results, its meter readings, and the operator's records. */
#pragma once

#include "backend/operations/desk.h"
#include "backend/settlement/postings.h"

enum { HOUR_INTERVALS = 12, MOST_HOURS = 25 };

typedef struct {
    const Outcome *outcome; /* NULL if there is none */
    int64_t seq;            /* the last journal entry that its run saw */
} Result;

/* The five-minute intervals of one hour that are to be settled. */
typedef struct {
    Instant start; /* of the first */
    int count;
    Result dam, before;           /* `before` is RTD's last interval before the period */
    Result dam_before, dam_after; /* of the hours on either side, if there is a standard ramp */
    Result fmm[HOUR_INTERVALS], rtd[HOUR_INTERVALS];
    Readings readings[HOUR_INTERVALS];
    const double *before_mw; /* by resource: the meters of that last interval, or NULL */
} Period;

/* Returns, by resource, in how many of the intervals it deviated so as to raise its payments (11.17). */
unsigned char *period_deviations(Arena *arena, const Case *grid, const Period *period);

/* The accounts and totals that a day carries from hour to hour. The fields are private to this folder. */
typedef struct Ledger Ledger;

/* What settlement needs besides a period's results and readings. */
typedef struct {
    const Desk *desk;
    Corrections corrections;
    const unsigned char *deviations, *next_deviations; /* of this period and the next; either may be NULL */
    Trace *trace;                                      /* or NULL */
} Terms;
