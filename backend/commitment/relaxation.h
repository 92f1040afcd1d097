/* The convex hull relaxation of a commitment problem, solved by column generation.
 *
 * Each unit runs a weighted mix of whole schedules, called its proposals. A small LP, the master, picks the
 * weights that meet demand and reserve, and its duals are prices. At those prices the planner proposes a
 * better schedule for each unit, and their profits give a bound that no commitment can beat. The prices are
 * kept in a box around the best so far, which stops them from swinging (boxstep stabilisation). Where all
 * schedules in a unit's mix are on in the same periods, the mix is itself a schedule that the unit can
 * run. */
#pragma once

#include <stdint.h>

#include "backend/commitment/planner.h"
#include "backend/solver/lp.h"

typedef struct {
    Schedule schedule;
    double cost, weight;
    LpStatus status;
    int idle_rounds;
    bool allowed; /* it obeys the present forcings */
} Proposal;

typedef struct {
    LIST(Proposal) proposals;
    int allocated;     /* proposals whose schedules have memory; those past the count are spare */
    Forcing *forcings; /* by period */
} Mix;

/* A row of the master: demand in each period, then reserve in each period. */
typedef struct {
    double centre, width; /* of the box that its price is kept in */
    double bought_mw;     /* from outside at the box's edge; negative if sold */
    LpStatus status, buy_status, sell_status;
    LpStatus *step_statuses; /* of the other supply */
} PricedRow;

typedef struct {
    Arena *arena;
    const Fleet *fleet;
    Planner planner;
    Mix *mixes; /* by unit */
    PricedRow *rows;
    double *prices;                        /* by row */
    double price_scale;                    /* a typical price of energy */
    double shortage_price, scarcity_price; /* at which demand and reserve are left unmet */
    double cost;                           /* of the mixes, with what was bought */
    double bound;                          /* under the present forcings */
    int64_t work;                          /* so far: unit-periods planned, and the size of each master */
} Relaxation;

Relaxation relaxation_new(Arena *arena, const Fleet *fleet);

/* Solves the relaxation under the present forcings. Stops when cost and bound are within `tolerance` of each
 * other, as a share, or when the bound reaches `cutoff`. The bound is INFINITY if a unit cannot meet its
 * forcings. */
bool relaxation_solve(Relaxation *relaxation, double tolerance, double cutoff, Error *error);

/* Returns a unit's commitment in a period, from 0 to 1: the weight of its proposals that are on then. */
double relaxation_share_on(const Relaxation *relaxation, int unit, int period);

/* master.c: solves the master over the allowed proposals. Sets weights, prices and the cost. */
bool master_solve(Relaxation *relaxation, Error *error);

/* The highest and lowest price that a row can have at all: the penalties for leaving it unmet. */
static inline double relaxation_ceiling(const Relaxation *relaxation, int row)
{
    return row < relaxation->fleet->periods ? relaxation->shortage_price : relaxation->scarcity_price;
}

static inline double relaxation_floor(const Relaxation *relaxation, int row)
{
    return row < relaxation->fleet->periods ? -relaxation->shortage_price : 0;
}

/* The lowest and highest price that a row's box allows at present. */
double master_lowest_price(const Relaxation *relaxation, int row);
double master_highest_price(const Relaxation *relaxation, int row);
