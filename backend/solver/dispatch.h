/* Least-cost dispatch of energy and services over consecutive intervals on the DC network, with its prices.
 *
 *   minimise    the bid cost of all energy and awards, plus penalties
 *   subject to  supply + shortage - surplus = demand + losses   in each island and interval
 *               |flow| <= limit + relaxation                    for each flow limit and interval
 *               |output - output before| <= ramp                for each resource and interval
 *               awards + shortfall >= requirement               for each region, service and interval
 *               output and awards fit each resource's capacity, and its energy over time
 *
 * Shortage and surplus are spread over the island's load. There is always a solution, and the same problem
 * always gives the same one. */
#pragma once

#include <math.h>

#include "backend/grid/limits.h"
#include "backend/grid/network.h"

/* What one resource offers in one interval. A step with a priority is a self-schedule, and its price is the
 * penalty for cutting it. */
typedef struct {
    double low_mw, high_mw; /* the resource moves into this range as fast as its ramp allows */
    double ceiling_mw;      /* never exceeded, whatever the ramp; at least high_mw */
    double ramp_mw;         /* the most it can move from the interval before */
    const BidStep *steps;   /* they reach at least high_mw, unless low_mw equals it */
    int step_count;
} Offer;

/* The cost in $/h of the steps between two outputs. */
double offer_cost(const Offer *offer, double from_mw, double to_mw);

/* What one resource offers of the ancillary services and flexible ramp in one interval. */
typedef struct {
    int resource;
    BidSteps steps[SERVICE_COUNT]; /* from zero */
    /* the most for output plus upward awards, and the least for output less regulation down */
    double top_mw, bottom_mw;
    double reach_mw; /* the most for regulation up, spin and non-spin together */
} ServiceOffer;

/* Bounds on a region's awards of a service, counting the higher services that can substitute for it. */
typedef struct {
    int region;
    Service service;
    double least_mw, most_mw;
    BidSteps scarcity; /* the price of falling short; reaches least_mw */
} Requirement;

/* An energy budget: bounds on the energy that a resource gives from interval `first` to `last`. Energy that
 * it takes in is multiplied by its efficiency. */
typedef struct {
    int resource, first, last;
    double least_mwh, most_mwh;
    double reserve_hours; /* the last interval's upward awards count as delivered for this long */
    double penalty;       /* $/MWh beyond either bound */
} Budget;

typedef struct {
    double flow_limit, balance;           /* what the scheduling run pays to relax each, in $/MWh */
    double shortage_price, surplus_price; /* what the pricing run pays for whatever was relaxed or cut */
} Penalties;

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
    int resource;
    double mw[SERVICE_COUNT];
    double contingency_only_mw; /* of its spin and non-spin; the market sets this */
} Award;

/* In the order of the resources. */
typedef LIST(Award) Awards;

/* Returns the resource's award, which is all zero if it has none. */
Award awards_find(Awards awards, int resource);

static inline double award_operating_mw(const Award *award)
{
    return award->mw[SERVICE_SPIN] + award->mw[SERVICE_NON_SPIN];
}

/* A warm start: an earlier solution of much the same interval. It saves time, and decides between solutions
 * of equal cost. */
typedef struct {
    const double *mw, *lmp; /* by resource and by bus; NULL if there is no guess */
    Constraints constraints;
    Awards awards;
} Guess;

/* A virtual bid: an offer at a node of the case, with no resource behind it. Negative MW are demand. */
typedef struct {
    int node;
    Offer offer;
} NodeOffer;

typedef LIST(NodeOffer) NodeOffers;

/* Resources whose outputs are bounded together. */
typedef struct {
    LIST(int) resources;
    double least_mw, most_mw, penalty;
    /* the scheduling point, or -1; with one, upward awards count too and its LMP carries the shadow price */
    int bus;
} Group;

typedef LIST(Group) Groups;

/* What a scheduling point's limit takes off its LMP: above zero for imports, and below for exports. */
typedef struct {
    int bus;
    double price;
} TiePrice;

typedef LIST(TiePrice) TiePrices;

typedef struct {
    const Offer *offers;     /* by resource */
    const double *demand_mw; /* by bus */
    Penalties penalties;
    const Offer *reductions;           /* by area: offers to take less than its demand; may be NULL */
    LIST(ServiceOffer) service_offers; /* in the order of the resources */
    LIST(Requirement) requirements;
    const double *loss_base_mw; /* by resource: loss factors are taken at this dispatch; NULL for no losses */
    Guess guess;
    Ratings ratings;
    NodeOffers node_offers; /* used only when `reductions` is given */
    Groups groups;
} DispatchInput;

typedef struct {
    const Network *network;
    const DispatchInput *intervals;
    int interval_count;
    double minutes;           /* the length of an interval */
    const double *initial_mw; /* by resource, in the interval before; NULL or NAN where there was none */
    LIST(Budget) budgets;
    double least_shift_factor; /* a bus with a smaller one neither relieves a limit nor is priced for it */
    /* How many intervals, from the first, are binding and have their flows and losses met closely. With 0 the
     * solution is a rough one for planning: a step that would save only cents a MWh may be passed over, a
     * ramp may be exceeded a little, and penalties stay in the prices. */
    int binding_count;
} DispatchProblem;

typedef struct {
    double shadow_price; /* negative when the requirement's maximum binds */
    double short_mw;
} RequirementResult;

typedef struct {
    double *mw;           /* by resource */
    double *lmp, *energy; /* by bus; `energy` is the load-weighted LMP of the bus's island (27.1.1.1) */
    double *loss;         /* by bus: the loss component of the LMP */
    double *reduced_mw;   /* by area */
    double *node_mw;      /* by node offer */
    double shortage_mw, surplus_mw;
    double cut_mw, cut_demand_mw; /* the self-scheduled supply and demand that were curtailed */
    double penalty_cost;          /* $/h, of all that was relaxed, short or cut */
    double other_cost;            /* $/h, of everything except the resources' energy offers */
    double
        loss_error_mw; /* how far losses that were linear about the base would fall short of the true ones */
    Constraints constraints; /* in the case's order */
    Awards awards;
    TiePrices ties;
    RequirementResult *requirements; /* in the input's order */
} DispatchResult;

static inline Guess guess_from_result(const DispatchResult *result)
{
    return (Guess){result->mw, result->lmp, result->constraints, result->awards};
}

/* Solves the problem and fills in one result for each interval. */
bool dispatch_solve(const DispatchProblem *problem, Arena *arena, DispatchResult *results, Error *error);
