/* Shedding and restoring firm load (7.7.1, 7.7.11.4.2). */
#pragma once

#include "backend/market/outcome.h"
#include "backend/operations/desk.h"

/* Splits `total` in proportion to the weights, by largest remainder; the first gets a tie. No share passes
 * its cap: the others take the excess. Returns what could not be placed. */
Tenths curtailment_split(Tenths total, const double *weights, const Tenths *caps, int count, Tenths *shares);

/* An area's load in the current interval, before any is shed. */
double curtailment_area_load(const Desk *desk, int area, Instant now);

/* The same, less what it has been ordered to shed. */
double curtailment_served_mw(const Desk *desk, int area, Instant now);

/* What more an area can shed: the load that it still serves, and no more than its blocks. */
Tenths curtailment_room(const Desk *desk, int area, Instant now);

/* By how much an area's highest load in the coming hour passes its resource adequacy capacity (40.7), unless
 * the operator has set a figure. NAN if there is neither. */
typedef struct {
    double peak_mw, computed_mw, mw;
    const Mark *override; /* or NULL */
} Deficiency;

Deficiency curtailment_deficiency(const Desk *desk, int area, Instant now);

/* 7.7.11.4.2: each deficient area sheds in the ratio of its deficiency to the total. With no deficiency, the
 * shares follow the load that is still served. What an area cannot shed goes to the other deficient ones, and
 * then to all by load. */
bool curtailment_plan(const Desk *desk, Arena *arena, double mw, const double *deficiency_mw, Instant now,
                      Change *change, Error *error);

/* For a transmission emergency: one area sheds it all. */
bool curtailment_plan_local(const Desk *desk, Arena *arena, double mw, int area, Instant now, Change *change,
                            Error *error);

/* 7.7.1: firm load is shed only in a System Emergency, and in one area alone only in a transmission
 * emergency. */
bool curtailment_allowed(const Desk *desk, Instant now, int area, Error *error);

/* The most load that a run leaves unmet in the half hour after its binding interval, if `shed_mw` is out. */
double curtailment_gap_mw(const Run *run, double shed_mw);

/* Each area gets load back in proportion to what it has out, unless one is named. */
bool curtailment_restore(const Desk *desk, Arena *arena, double mw, int area, Change *change, Error *error);
