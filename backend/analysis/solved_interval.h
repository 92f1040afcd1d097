/* One interval's result, together with the input of its run. Explanations and candidates are read from it. */
#pragma once

#include "backend/market/horizon.h"

/* The results that a run built on. Any may be NULL. */
typedef struct {
    const Outcome *before; /* of its own market */
    const Outcome *fmm, *dam;
} EarlierResults;

typedef struct {
    Arena *arena;
    const Network *network;
    const Case *grid;
    Market market;
    const Outcome *outcome, *before;
    const Horizon *horizon; /* of this interval alone, with the outcome as its solution */
    const Slot *slot;       /* the offers and overrides that were solved */
    Awards awards;          /* those that held capacity back */
    double *demand_mw;      /* by bus */
    bool run_failed; /* the engine sets this; a disruption can hide a failure from the outcome's basis */
} SolvedInterval;

/* `input` is that of the run, starting at the outcome's interval. Its history is not used. */
SolvedInterval solved_interval_new(Arena *arena, RunInput input, const Outcome *outcome,
                                   EarlierResults around);

static inline double solved_lmp(const SolvedInterval *solved, int resource)
{
    return solved->outcome->lmp[solved->grid->areas.count + solved->grid->resources.items[resource].bus];
}

/* These return the bid step that holds the next MW above an output, or the last MW below it. They return NULL
 * if the offer has none. */
const BidStep *solved_step_above(const SolvedInterval *solved, int resource, double mw);
const BidStep *solved_step_below(const SolvedInterval *solved, int resource, double mw);

/* Returns the demand that an interval cleared, by bus. */
double *outcome_demand(Arena *arena, const Case *grid, const Outcome *outcome);

/* Published figures are rounded, so two are the same if they are this near. */
#define SAME_MW 2e-3
#define SAME_PRICE 0.006
