/* The life of an instruction (34.13): the operator issues it, the coordinator reads it back, the operator
 * confirms it, and the unit then follows it or fails to. */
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

/* What a coordinator read back. The resource and the end default to the instruction's own. */
typedef struct {
    const char *order; /* "150", "min 150", "start-up" or "shut-down" */
    int resource;
    Instant to;
} Heard;

/* Records a read-back, right or wrong. Fails if the text is not an order, or if the instruction is closed or
 * already confirmed. */
bool read_back_take(const Desk *desk, Arena *arena, const Record *order, Heard heard, Instant now,
                    Change *change, Error *error);

/* Confirms the last read-back, which must have been right. */
bool read_back_confirm(const Desk *desk, const Record *order, Instant now, Change *change, Error *error);

typedef enum {
    CONFORMANCE_WAITING, /* the instruction's window has not begun */
    CONFORMANCE_MOVING,  /* the unit is starting or ramping as dispatched */
    CONFORMANCE_FOLLOWING,
    CONFORMANCE_EXCUSED, /* the unit cannot follow, and reported why in time */
    CONFORMANCE_FAILING
} Conformance;
extern const Choice conformances[];

/* Returns the resource's tolerance band: by default 5 MW, or 3% of pmax if that is more. */
double conformance_band_mw(const Tariff *tariff, const Resource *resource);

/* A unit's output and dispatch at one moment. */
typedef struct {
    Instant now;
    double output_mw;
    const Outcome *current; /* RTD's interval for now */
    const Run *latest;      /* RTD's last run */
    double from_mw;         /* the dispatch target that the unit is ramping from */
} Observation;

Conformance conformance_of(const Desk *desk, const Record *order, Observation seen);
