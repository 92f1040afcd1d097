/* The working state of dispatch_solve, shared by the files of this folder.
 *
 * The LP that is solved is a small part of the whole. It holds only the bid steps near the margin, the flow
 * limits that were seen to be violated, and the ramp limits that were. Intervals that no ramp limit joins are
 * solved apart. Each round adds what the last solution shows to be missing, until nothing is. */
#pragma once

#include "backend/solver/dispatch.h"
#include "backend/solver/lp.h"

#define MW_TOLERANCE 1e-6
#define PRICE_TOLERANCE 1e-6

/* One resource in one interval. Of its steps, those from `first` up to `last` lie within its range. Those
 * from `open_from` up to `open_to` are columns of the LP; those below are full and those above are empty. */
typedef struct {
    const BidStep *steps;
    double low_mw, high_mw; /* its offer, narrowed to what its ramp can reach */
    double mw;
    double base_mw; /* its output in the interval's base flows */
    int first, last, open_from, open_to;
    int basic_step; /* or -1 */
    bool ramp_held; /* the ramp limit from the interval before is a row of the LP */
    LpStatus ramp_status;
} Position;

/* A row that can be relaxed either way at a penalty. */
typedef struct {
    LpStatus status;
    LpStatus up_status, down_status; /* of the columns that add to the row and take from it */
    double up_mw, down_mw, dual;
} SoftRow;

/* A flow limit that has been a row in some interval. */
typedef struct {
    int limit;
    double least_mw, most_mw;
    FlowTerms terms;
    double *shift_factors; /* by resource */
} Monitor;

typedef LIST(const Monitor *) Monitors;

typedef struct {
    const Monitor *monitor;
    SoftRow row;
    double ease_mw; /* added to the limit, to break a tie */
} FlowRow;

typedef struct {
    const double *demand_mw;
    Position *positions; /* by resource */
    SoftRow *balance;    /* by island: up is shortage, down is surplus */
    LIST(FlowRow) limits;
    double *share;             /* by bus: its part of its island's load */
    double *share_flow_mw;     /* by branch: the flow from one MW injected in those parts */
    double *loss_factor;       /* by bus; zero without losses */
    double *loss_offset_mw;    /* by island: losses are this plus each bus's factor times its injection */
    double loss_correction_mw; /* what has been added to the offsets */
    double *base_flow_mw;      /* by branch, with each resource at its base_mw */
    double *base_needed_mw;    /* by island: what is then missing from the balance */
    double *flow_mw;           /* by branch */
    double *lmp;               /* by bus */
    double *start_lmp;         /* by bus: the guess that the first steps were chosen by */
    double shortage_cost, surplus_cost;
    bool joined; /* to the interval before, by a ramp row */
    bool solved;
} Period;

typedef struct {
    const DispatchProblem *problem;
    const Case *grid;
    Arena *arena;
    Period *periods;
    LIST(int) movable; /* the resources that have room to move in some interval */
    Monitors *monitors;
    double *by_bus; /* scratch */
} Model;

/* Where step `step` starts, which is where the one below ends. */
static inline double position_edge(const Position *position, int step)
{
    if (step <= position->first)
        return position->low_mw;
    return step >= position->last ? position->high_mw : position->steps[step - 1].mw;
}

static inline int model_bus(const Model *model, int resource)
{
    return model->grid->resources.items[resource].bus;
}

static inline double model_ramp_mw(const Model *model, int resource)
{
    return model->grid->resources.items[resource].ramp_mw_per_min * model->problem->minutes;
}

/* ramps.c */

/* Sets every position's range. */
void ramps_narrow(Model *model);

/* Holds the ramp limits that are violated between some intervals, and says if there were any. */
bool ramps_hold_violated(const Model *model, Period *periods, int count);

/* steps.c */

/* Chooses an interval's first columns by merit order, given the interval before or NULL. */
void steps_start(const Model *model, Period *period, const Period *before);

/* Opens about `most` of the steps that the prices call for, and says if there were any. */
bool steps_open_attractive(const Model *model, const Period *period, int most);

/* Closes the steps that are far from the margin, in an interval that is solved alone. */
void steps_trim(const Model *model, const Period *period);

/* limits.c */

/* Chooses an interval's first flow rows. */
void limits_start(const Model *model, Period *period, const Period *before);

/* Adds the `most` worst violations, and says if there were any. */
bool limits_add_violated(const Model *model, Period *period, int most);

/* The row of a limit, which is added if there is none. */
FlowRow *limits_hold(const Model *model, Period *period, int limit);

/* flows.c */

/* Takes the present outputs as the base. */
void flows_set_base(const Model *model, Period *period);

/* Set the flows, and the LMPs, from the last solution. */
void flows_update(const Model *model, const Period *period);
void flows_price(const Model *model, const Period *period);

/* losses.c, only for a problem with losses */

/* Sets the factors and offsets. */
void losses_linearise(const Model *model);

/* Takes the losses that some injections cause out of them. */
void losses_withdraw(const Model *model, const Period *period, Arena *scratch, double *injection_mw);

/* Adds the loss part to prices that lack it. */
void losses_price(const Model *model, const Period *period, Arena *scratch);

/* Moves the offsets to the true losses of the interval's flows, and says if they were noticeably off. */
bool losses_correct(const Model *model, Period *period);

/* ties.c: readies the pricing run of an interval whose prices are not unique. */
void ties_break(const Model *model, Period *period);

/* block.c: solves the LP of `count` joined intervals as it stands, and updates their outputs and prices. */
bool block_solve(const Model *model, Period *periods, int count, Error *error);
