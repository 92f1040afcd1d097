/* The state of the search for a commitment in which every unit is wholly on or off. The files of this folder
 * share it. */
#pragma once

#include "backend/commitment/commit.h"
#include "backend/commitment/relaxation.h"
#include "common/number.h"

typedef struct {
    Relaxation relaxation;
    const Fleet *fleet;
    Commitment *best;
    double best_value; /* the cost of `best`, plus the penalty for what it leaves unmet */
    Error *error;
} Search;

/* How closely each step of the search solves the relaxation, as a share of the cost. */
#define STEP_TOLERANCE 1e-4

/* Whether a commitment lies between 0 and 1 by more than a rounding error. */
static inline bool is_fractional(double share)
{
    return share > 1e-6 && share < 1 - 1e-6;
}

static inline Forcing *search_forcings(const Search *search, int unit)
{
    return search->relaxation.mixes[unit].forcings;
}

/* Returns the forcing that fixes a unit on or off in a period as the best commitment has it. */
static inline Forcing search_best_forcing(const Search *search, int unit, int period)
{
    return search->best->schedules[unit].on[period] ? FORCED_ON : FORCED_OFF;
}

/* commit.c: keeps the relaxation's solution if it is the cheapest so far. Every unit in it must be wholly on
 * or off. */
void search_keep_if_best(Search *search);

/* rounding.c: rounds the solved relaxation to a commitment, and keeps that if it is the best so far. */
bool search_round_up(Search *search);

/* improve.c: searches neighbourhoods of the best commitment in turn. Stops when the cost is no more than
 * `goal`, when the relaxation has done `work` in all, or after many neighbourhoods without a gain. */
bool search_improve(Search *search, double goal, int64_t work);
