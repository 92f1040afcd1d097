/* Least-cost dispatch over consecutive intervals on the DC network, with its prices.
 *
 *   minimise    the bid cost of all energy, plus penalties
 *   subject to  supply + shortage - surplus = demand + losses   in each island and interval
 *               |flow| <= limit + relaxation              for each flow limit and interval
 *               |output - output before| <= ramp          for each resource and interval
 *
 * Shortage and surplus are spread over the island's load. There is always a solution, and the same problem
 * always gives the same one. */
#pragma once

#include <math.h>

#include "backend/grid/network.h"

/* What one resource offers in one interval. */
typedef struct {
    double low_mw, high_mw; /* it moves into this range as fast as its ramp allows */
    double ceiling_mw;      /* it cannot be above this, whatever its ramp; at least high_mw */
    const BidStep *steps;   /* reach at least high_mw, unless low_mw equals it */
    int step_count;
} Offer;

typedef struct {
    const Offer *offers;     /* by resource */
    const double *demand_mw; /* by bus */
} DispatchInput;

typedef struct {
    double flow_limit, balance;           /* what the scheduling run pays to relax each, in $/MWh */
    double shortage_price, surplus_price; /* the price of energy where balance was relaxed */
} Penalties;

typedef struct {
    const Network *network;
    const DispatchInput *intervals;
    int interval_count;
    double minutes;           /* the length of an interval */
    const double *initial_mw; /* by resource, in the interval before; NULL if there was none */
    Penalties penalties;
    LIST(int) likely_limits; /* those that are expected to bind; they only save time */
    const double
        *loss_base_mw; /* by resource: losses are made linear around this dispatch; NULL for no losses */
} DispatchProblem;

/* A flow limit that binds or was relaxed. */
typedef struct {
    int limit;                /* its number, as in grid/limits.h */
    double flow_mw, limit_mw; /* the limit is that in the flow's direction */
    double shadow_price;      /* what one more MW of limit would save, in $/MWh */
} Constraint;

typedef LIST(Constraint) Constraints;

static inline bool constraint_is_relaxed(const Constraint *constraint)
{
    return fabs(constraint->flow_mw) > constraint->limit_mw + 1e-3;
}

typedef struct {
    double *mw;           /* by resource */
    double *lmp, *energy; /* by bus; `energy` is the load-weighted LMP of the bus's island (27.1.1.1) */
    double *loss;         /* by bus: that part of the LMP */
    double shortage_mw, surplus_mw;
    double
        loss_correction_mw; /* in the first interval, how far the linear losses fell short of the true ones */
    Constraints constraints; /* in the case's order */
} DispatchResult;

/* Fills one result for each interval. */
bool dispatch_solve(const DispatchProblem *problem, Arena *arena, DispatchResult *results, Error *error);
