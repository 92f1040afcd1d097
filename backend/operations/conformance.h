/* The life of an instruction (34.13): it is issued, read back and confirmed, and then the unit follows it or
 * not. */
#pragma once

#include "backend/market/outcome.h"
#include "backend/operations/desk.h"

typedef enum {
    READ_BACK_AWAITED,
    READ_BACK_OVERDUE,
    READ_BACK_WRONG,
    READ_BACK_RIGHT,
    READ_BACK_CONFIRMED
} ReadBackStage;
extern const Choice read_back_stages[];

ReadBackStage read_back_stage(const Tariff *tariff, const Record *order, Instant now);

/* What a coordinator repeated. A resource or an end that was not named is the instruction's own. */
typedef struct {
    const char *order; /* "150", "min 150", "start-up" or "shut-down" */
    int resource;
    Instant to;
} Heard;

/* Records it, right or wrong. Fails only if it is no order at all, or the instruction is not open. */
bool read_back_take(const Desk *desk, Arena *arena, const Record *order, Heard heard, Instant now,
                    Change *change, Error *error);

/* Only a read-back that was right can be confirmed. */
bool read_back_confirm(const Desk *desk, const Record *order, Instant now, Change *change, Error *error);

typedef enum {
    CONFORMANCE_WAITING, /* its window has not begun */
    CONFORMANCE_MOVING,  /* the unit starts or ramps towards it as dispatched */
    CONFORMANCE_FOLLOWING,
    CONFORMANCE_EXCUSED, /* it cannot follow, and reported why in time */
    CONFORMANCE_FAILING
} Conformance;
extern const Choice conformances[];

/* The tolerance band: 5 MW, or 3% of pmax if that is more. */
double conformance_band_mw(const Tariff *tariff, const Resource *resource);

/* How a unit stands at one moment. */
typedef struct {
    Instant now;
    double output_mw;
    const Outcome *current; /* RTD's interval for now */
    const Run *latest;      /* RTD's last run */
    double from_mw;         /* the target that it is ramping from */
} Observation;

Conformance conformance_of(const Desk *desk, const Record *order, Observation seen);
