/* Shedding and restoring firm load (7.7.1, 7.7.11.4.2). */
#pragma once

#include "backend/market/outcome.h"
#include "backend/operations/desk.h"

/* Splits `total` in proportion to the weights, by largest remainder; the first gets a tie. No share passes
 * its cap: the others take the excess. Returns what could not be placed. */
Tenths curtailment_split(Tenths total, const double *weights, const Tenths *caps, int count, Tenths *shares);

/* An area's load in the current interval, before any is shed. */
double curtailment_area_load(const Desk *desk, int area, Instant now);

/* 7.7.11.4.2: each deficient area sheds in the ratio of its deficiency to the total. With no deficiency, the
 * shares follow the load that is still served. */
bool curtailment_plan(const Desk *desk, Arena *arena, double mw, const double *deficiency_mw, Instant now,
                      Change *change, Error *error);

/* 7.7.1: firm load is shed only in a System Emergency. */
bool curtailment_allowed(const Desk *desk, Instant now, Error *error);

/* The most load that a run leaves unmet in the half hour after its binding interval, if `shed_mw` is out. */
double curtailment_gap_mw(const Run *run, double shed_mw);

/* Each area gets load back in proportion to what it has out. */
bool curtailment_restore(const Desk *desk, Arena *arena, double mw, Change *change, Error *error);
