/* Shedding firm load to relieve a line (7.7.1). The ratio of 7.7.11.4.2 is for a resource deficiency, and
 * does not apply: the load goes where it helps the line, and nowhere else. */
#pragma once

#include "backend/operations/desk.h"

/* A bus sheds only if each MW takes at least this much off the line. */
#define LEAST_SHED_EFFECTIVENESS 0.05

/* A line that is to be relieved. */
typedef struct {
    int limit;
    const char *name;
    double flow_mw;              /* in its own direction, once the orders so far are carried out */
    const double *effectiveness; /* by bus: the MW that one MW shed there takes off the flow */
} LineNeed;

/* Buses whose effectiveness is the same to three decimals. */
typedef struct {
    double effectiveness;
    LIST(int) buses;
    LIST(Tenths) rooms; /* what more each can shed */
    Tenths room;        /* their sum */
} ShedTier;

typedef LIST(ShedTier) ShedTiers;

/* Returns the buses that can relieve the line, the most effective first. */
ShedTiers line_shed_tiers(const Desk *desk, Arena *arena, const LineNeed *need, Instant now);

/* Returns the least load whose shedding takes `relief_mw` off the line, or INFINITY if all of it takes less.
 */
double line_shed_needed_mw(ShedTiers tiers, double relief_mw);

/* Each tier sheds all that it can before the next sheds any, and within a tier the buses share by what they
 * can shed. Fails if no load helps, if there is too little of it, or if the flow would turn round. */
bool line_shed_plan(const Desk *desk, Arena *arena, const LineNeed *need, ShedTiers tiers, double mw,
                    Change *change, Error *error);

/* 7.7.1: each area in the change must be in a transmission emergency. */
bool line_shed_allowed(const Desk *desk, const Change *change, Instant now, Error *error);

/* Which of the load that is out for lines is meant. */
typedef struct {
    int area;         /* or ALL_AREAS */
    const char *line; /* the name of a branch or a path, or NULL for any */
} FeederChoice;

/* Adds up to `total` to a change that restores load. What was shed last, and so helps least, comes back
 * first. Returns the part of `total` that was not out. */
Tenths line_shed_bring_back(const Desk *desk, Arena *arena, Tenths total, FeederChoice choice,
                            Change *change);

/* Restores load that was shed for one line, or all of it if `mw` is INFINITY. */
bool line_shed_restore(const Desk *desk, Arena *arena, double mw, FeederChoice choice, Change *change,
                       Error *error);
