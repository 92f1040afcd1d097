/* What a market publishes for one interval. Every figure is a whole number of ten-thousandths, so that it is
 * stored exactly and the parts of a price add up. */
#pragma once

#include <math.h>

#include "backend/solver/dispatch.h"

#define UNITS_PER_ONE 1e4

/* The values are stored. */
typedef enum {
    BASIS_CLEARED,
    BASIS_ADVISORY, /* the run failed, and the last run's advisory result stands */
    BASIS_CARRIED,  /* the run failed, and the interval before stands */
    BASIS_NONE      /* the first run failed, so there is nothing to stand */
} Basis;

typedef struct {
    Instant start;
    Basis basis;
    double load_mw, shed_mw, adjustment_mw; /* as in Demand */
    double supply_mw, shortage_mw, surplus_mw;
    double reserve_mw, required_mw;
    double system_price;         /* the load-weighted LMP of all buses */
    double *lmp, *energy, *loss; /* by node; congestion is the rest */
    double *mw;                  /* by resource */
    double
        *loss_base_mw; /* by resource: what a binding interval's run made losses linear around; else zeros */
    Constraints constraints;
} Outcome;

/* The first interval is binding and the rest are advisory. */
typedef LIST(Outcome) Run;

static inline double published(double value)
{
    return round(value * UNITS_PER_ONE) / UNITS_PER_ONE + 0.0;
}

static inline double outcome_congestion(const Outcome *outcome, int node)
{
    return published(outcome->lmp[node] - outcome->energy[node] - outcome->loss[node]);
}

/* What is supplied beyond demand. A remainder below a kilowatt is rounding. */
static inline double outcome_loss_mw(const Outcome *outcome)
{
    double mw = outcome->supply_mw + outcome->shortage_mw - outcome->surplus_mw - outcome->load_mw -
                outcome->adjustment_mw;
    return fabs(mw) < 1e-3 ? 0 : published(mw);
}

int outcome_relaxed_count(const Outcome *outcome);

/* With every figure zero. */
Outcome outcome_new(Arena *arena, const Case *grid, Instant start);
Outcome outcome_copy(Arena *arena, const Case *grid, const Outcome *outcome);

/* Sets the node prices. A LAP's is the load-weighted mean of its buses' (27.2.2). */
void outcome_set_prices(Outcome *outcome, const Case *grid, const DispatchResult *result,
                        const double *demand_mw);
