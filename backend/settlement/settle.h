/* Settling a trading day (11), an hour at a time. It depends only on the case, the desk, the published
 * results and the meters, so any line can be worked out again with its formula. */
#pragma once

#include "backend/operations/desk.h"
#include "backend/settlement/past.h"

enum { HOUR_INTERVALS = 12, MOST_HOURS = 25 };

typedef struct {
    const Outcome *outcome; /* NULL if there is none */
    int64_t seq;            /* the last journal entry that its run saw */
} Result;

/* The five-minute intervals of one hour that are to be settled. */
typedef struct {
    Instant start; /* of the first */
    int count;
    Result dam, before;           /* the second is RTD's last interval before these */
    Result dam_before, dam_after; /* of the hours on either side, if there is a standard ramp */
    Result fmm[HOUR_INTERVALS], rtd[HOUR_INTERVALS];
    Readings readings[HOUR_INTERVALS];
    const double *before_mw; /* by resource: the meters of that last interval, or NULL */
} Period;

/* By resource: in how many of the intervals it deviated so as to raise its payments (11.17). */
unsigned char *period_deviations(Arena *arena, const Case *grid, const Period *period);

/* What a day carries from hour to hour. It is private to this folder. */
typedef struct Ledger Ledger;

Ledger *ledger_new(Arena *arena, const Case *grid, const Parties *parties, Day day);
Ledger *ledger_copy(Arena *arena, const Ledger *ledger);

typedef struct {
    const Desk *desk;
    Corrections corrections;
    const unsigned char *deviations, *next_deviations; /* of this period and the next; either may be NULL */
    Trace *trace;                                      /* or NULL */
} Terms;

Lines settle_period(Arena *arena, Ledger *ledger, const Period *period, Terms terms);

/* The lines of the day as a whole: bid cost recovery and the clearing of the CRR account, and what looks back
 * over other days. */
Lines settle_day(Arena *arena, const Ledger *ledger, const Past *past, Trace *trace);
