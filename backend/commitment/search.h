/* The search for whole commitments, shared by the files of this folder. */
#pragma once

#include "backend/commitment/commit.h"
#include "backend/commitment/relaxation.h"
#include "common/number.h"

typedef struct {
    Relaxation relaxation;
    const Fleet *fleet;
    Commitment *best;
    double best_value; /* its cost, with what it leaves unmet at the highest price */
    Error *error;
} Search;

/* How closely each step of the search solves the relaxation, as a share of the cost. */
#define STEP_TOLERANCE 1e-4

/* A share of being on that is not a rounding error. */
static inline bool is_fractional(double share)
{
    return share > 1e-6 && share < 1 - 1e-6;
}

static inline Forcing *search_forcings(const Search *search, int unit)
{
    return search->relaxation.mixes[unit].forcings;
}

/* The forcing that keeps a unit as the best commitment has it. */
static inline Forcing search_as_best(const Search *search, int unit, int period)
{
    return search->best->schedules[unit].on[period] ? FORCED_ON : FORCED_OFF;
}

/* commit.c: takes the relaxation's solution, in which every unit is wholly on or off, if it is the best yet.
 */
void search_offer(Search *search);

/* dive.c: rounds the solved relaxation to a commitment, and offers it. */
bool search_dive(Search *search);

/* improve.c: frees parts of the best commitment in turn and branches within each, until it costs no more than
 * `goal`, or the relaxation has done `work` in all, or nothing has been gained for long. */
bool search_improve(Search *search, double goal, int64_t work);
