/* Shedding and restoring firm load (7.7.1, 7.7.11.4.2). */
#pragma once

#include "backend/market/outcome.h"
#include "backend/operations/desk.h"

/* Splits `total` in proportion to the weights, by largest remainder, with a tie going to the first. No share
 * exceeds its cap: the other shares take the excess. Returns the amount that could not be placed. */
Tenths curtailment_split(Tenths total, const double *weights, const Tenths *caps, int count, Tenths *shares);

/* Returns an area's load in the current interval, before any is shed. */
double curtailment_area_load(const Desk *desk, int area, Instant now);

/* Returns an area's load, less what the area has been ordered to shed. */
double curtailment_served_mw(const Desk *desk, int area, Instant now);

/* Returns how much more an area can shed: the load that it still serves, up to the size of its blocks. */
Tenths curtailment_room(const Desk *desk, int area, Instant now);

/* An area's deficiency: by how much its peak load in the coming hour exceeds its resource adequacy capacity
 * (40.7). A figure that the operator has set takes precedence. `mw` is NAN if there is neither. */
typedef struct {
    double peak_mw, computed_mw, mw;
    const Annotation *override; /* the operator's figure, or NULL */
} Deficiency;

Deficiency curtailment_deficiency(const Desk *desk, int area, Instant now);

/* 7.7.11.4.2: each deficient area sheds in the ratio of its deficiency to the total deficiency. If no area is
 * deficient, the shares follow the load that is still served. What an area cannot shed goes to the other
 * deficient areas, and then to all areas by load. */
bool curtailment_plan(const Desk *desk, Arena *arena, double mw, const double *deficiency_mw, Instant now,
                      Change *change, Error *error);

/* Plans load shed for a transmission emergency, in which one area sheds the whole amount. */
bool curtailment_plan_local(const Desk *desk, Arena *arena, double mw, int area, Instant now, Change *change,
                            Error *error);

/* 7.7.1: firm load is shed only in a System Emergency, and in one area alone only in a transmission
 * emergency. */
bool curtailment_allowed(const Desk *desk, Instant now, int area, Error *error);

/* Restores load to one area, or with ALL_AREAS to each area in proportion to the load that it has out. Load
 * that was shed to relieve a line comes back only after all the rest. */
bool curtailment_restore(const Desk *desk, Arena *arena, double mw, int area, Change *change, Error *error);

/* Converts an amount that was asked for, which must come to at least 0.1 MW. */
bool curtailment_tenths(double mw, Tenths *tenths, Error *error);

/* Returns what an area has been ordered to shed, less the part that is at particular buses for a line. */
Tenths curtailment_area_wide(const Desk *desk, int area);
