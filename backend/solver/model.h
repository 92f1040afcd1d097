/* The working state of dispatch_solve, shared by the files of this folder.
 *
 * The LP that is solved is a small part of the whole. It holds only the bid steps near the margin, the awards
 * that prices have called for, and the limits on flows, ramps and energy that were seen to be violated.
 * Intervals that no row joins are solved apart. Each round adds what the last solution shows to be missing,
 * until nothing is. */
#pragma once

#include "backend/solver/dispatch.h"
#include "backend/solver/lp.h"

#define MW_TOLERANCE 1e-6
#define PRICE_TOLERANCE 1e-6
#define UNLIMITED_MW 1e9

/* Demand is raised by this much, so that where it ends exactly at the top of a step the price is that of the
 * next MW. It is too small to show in a published result. */
#define NEXT_MW 1e-5

/* How far an advisory interval's true flows may be from the LP's, and beyond their limits. */
#define ADVISORY_FLOW_MW 0.5

/* A guess is rounded, so it is at a bound if it is this near. */
#define GUESS_TOLERANCE 1e-3

enum { NO_NODE = -1 };

/* A quantity in one interval that is priced in steps: an output, an award, or the amount that a row is missed
 * by. Of its steps, those from `first` up to `last` lie within its range. Those from `open_from` up to
 * `open_to` are columns of the LP; those below are full and those above are empty. */
typedef struct Position {
    const BidStep *steps;
    struct Term *terms;     /* its part in links */
    double low_mw, high_mw; /* an output's are its offer's, narrowed to what its ramp can reach */
    double mw;
    double base_mw;     /* in the interval's base flows */
    double settled_lmp; /* the last price that its steps were right for */
    int node;           /* where it is injected: a bus, or the bus count plus an area */
    int first, last, open_from, open_to;
    int basic_step; /* or -1 */
    bool active;    /* it has had an open step, so it may have left its first place */
    bool ramp_held; /* the ramp limit from the interval before is a link */
    bool budgeted;  /* a budget is a link, and all its steps stay open */
    bool mixed;     /* the last solution has it take in and give out at once */
} Position;

/* A row over a few positions. */
typedef struct {
    struct Term *terms;
    double least, most, dual;
    LpStatus status;
    int back; /* how many intervals before its own it reaches */
    int row;  /* in the LP that is being built */
} Link;

typedef struct Term {
    Link *link;
    Position *position;
    double weight, weight_below_zero;
    struct Term *next_of_link, *next_of_position;
} Term;

/* The rows that tie a resource's awards to each other and to its output. */
typedef enum { HEADROOM, FOOTROOM, REACH, CAPACITY_ROW_COUNT } CapacityRow;

/* A service offer that the LP has some use for. An award that has not been called for has no open step. */
typedef struct {
    const ServiceOffer *offer;
    Position *output;
    Position awards[SERVICE_COUNT];
    Link *rows[CAPACITY_ROW_COUNT]; /* NULL until it is needed */
} Holding;

/* A row that can be relaxed either way at a penalty. */
typedef struct {
    LpStatus status;
    LpStatus up_status, down_status; /* of the columns that add to the row and take from it */
    double up_mw, down_mw, dual;
    double activity; /* of a flow row: the flow that the LP expects, before it is relaxed */
} SoftRow;

/* A flow limit that has been a row in some interval. */
typedef struct {
    int limit;
    FlowTerms terms;
    const double *shift_factors; /* by bus, against the reference bus */
    LIST(int) counted;           /* the buses whose shift factors are large enough */
    int number;                  /* among the model's */

    /* For the load reference that it was last used with. */
    const double *share, *reference, *spread;
} Monitor;

typedef struct Counting {
    const Monitor *monitor;
    struct Counting *next;
} Counting;

typedef struct {
    LIST(Monitor *) all;
    Counting **at_bus; /* by bus: those that count it, if it has a movable resource */
    bool *has_movable; /* by bus */
} Monitors;

typedef struct {
    const Monitor *monitor;
    const double *reference; /* by island: the shift factor of its load */
    const double *spread; /* the counted flow from one MW spread over each island's load, then each area's */
    SoftRow row;
    double least_mw, most_mw;
    double ease_mw; /* added to the limit, to break a tie */
} FlowRow;

typedef struct {
    Link *plain, *with_awards;
} GroupRows;

typedef struct {
    const DispatchInput *input;
    Position *positions;     /* in the order of the model's movable resources */
    double *fixed_mw;        /* by resource: the output of the others */
    LIST(Position *) active; /* those of the positions that are */
    LIST(Position *) extras; /* all other positions; every step of each is open */
    LIST(Link *) links;      /* those that end in this interval */

    SoftRow *balance; /* by island: up is shortage, down is surplus */
    double shortage_cost, surplus_cost;
    LIST(FlowRow) limits;
    Position *reductions; /* by area, or NULL */
    Position *at_nodes;   /* by node offer */
    Holding **holdings;   /* by service offer; NULL while it is left out */
    LIST(Holding *) held; /* those that are not */
    GroupRows *groups;
    Link **requirements;
    Position **shortfalls; /* by requirement */

    const double *share; /* by bus: its part of its island's load; intervals with equal ones share them */
    const double *loss_factor;       /* by bus; zero without losses */
    const double *loss_base_flow_mw; /* by branch; NULL without losses */
    double *area_delivery; /* by area and island: what one MW of the area's reduction adds to the balance */
    double load_mw;

    /* The base is the last solution that true flows were found for. Rows are written as changes from it. */
    double *injection_mw;               /* by bus */
    double *flow_mw;                    /* by branch */
    double *needed_mw, *base_relief_mw; /* by island: what supply then misses, and shortage less surplus */
    bool wants_base;                    /* for flows_set_bases */
    bool checked;                       /* the base was compared with every limit */

    double *lmp;     /* by bus */
    bool repriced;   /* since the last time that no step was called for */
    bool ramps_seen; /* every ramp from the interval before has been checked once */
    bool joined;     /* to the interval before, by a link */
    bool solved;
} Period;

typedef struct {
    const DispatchProblem *problem;
    const Network *network;
    const Case *grid;
    Arena *arena;
    Period *periods;
    LIST(int) movable; /* the resources that have room to move, awards or a budget in some interval */
    int *place_of;     /* by resource: its place among them, or -1 */
    Monitors *monitors;
    bool *budget_held;
    double *by_bus;       /* scratch */
    LoadFlow *load_flows; /* scratch, by interval */
} Model;

/* Where step `step` starts, which is where the one below ends. */
static inline double position_edge(const Position *position, int step)
{
    if (step <= position->first)
        return position->low_mw;
    return step >= position->last ? position->high_mw : position->steps[step - 1].mw;
}

static inline Position *model_position(const Model *model, const Period *period, int resource)
{
    return &period->positions[model->place_of[resource]];
}

static inline bool period_is_binding(const Model *model, const Period *period)
{
    return period - model->periods < model->problem->binding_count;
}

/* Whether its rounds are worth saving at some other cost. */
static inline bool model_is_large(const Model *model)
{
    return model->movable.count > 400;
}

/* What a step or an award must gain, in $/MWh, to be called for. */
static inline double model_least_gain(const Model *model)
{
    return model->problem->binding_count ? PRICE_TOLERANCE : 0.25;
}

/* What one MW at a bus that counts adds to a row's flow. */
static inline double flow_row_factor(const Model *model, const FlowRow *limit, int bus)
{
    return limit->monitor->shift_factors[bus] - limit->reference[model->network->island_of[bus]];
}

/* What a bus's weight is in its area's demand. */
static inline double model_area_weight(const Model *model, int bus)
{
    double load_mw = model->grid->areas.items[model->grid->buses.items[bus].area].load_mw;
    return load_mw > 0 ? model->grid->buses.items[bus].load_mw / load_mw : 0;
}

/* model.c */

Model model_new(const DispatchProblem *problem, Arena *arena);

/* Finds the steps that lie within a position's range, and puts it at the bottom with none open. */
void position_fit(Position *position);

/* Opens the steps between two outputs. */
void position_open(Position *position, double from_mw, double to_mw);

/* For an output whose steps may have been opened. */
void period_activate(const Model *model, Period *period, Position *position);

/* Puts a position at a guess, and opens the step that this lies in. */
void position_place(Position *position, double mw);

/* What one more MW of it earns: the LMP at its bus, if it has one, and the duals of its links. */
double position_price(const Period *period, const Position *position);

/* A position from zero to the top of the steps, at no node. Opening it makes every step a column. */
Position position_extra(const BidStep *steps, int count);
void period_open_extra(const Model *model, Period *period, Position *extra);
Position *period_add_extra(const Model *model, Period *period, const BidStep *steps, int count);

/* A link that ends in `period` and begins `back` intervals earlier. Those intervals must be solved again. */
Link *period_add_link(const Model *model, Period *period, int back, double least, double most);
Term *link_add(const Model *model, Link *link, Position *position, double weight);

/* The sum of its terms at the present solution. */
double link_activity(const Link *link);

static inline double term_value(const Term *term, double mw)
{
    return mw * (mw < 0 ? term->weight_below_zero : term->weight);
}

/* ramps.c */

/* Finds the movable resources, and sets every position's range. */
void ramps_narrow(Model *model);

/* Holds the ramp limits between some intervals that are violated, or with `tight` those that are just met.
 * Says if there were any. */
bool ramps_hold(const Model *model, Period *periods, int count, bool tight);

/* budgets.c: the same for the budgets that lie within some intervals. */
bool budgets_hold(const Model *model, Period *periods, int count, bool tight);

/* groups.c: holds an interval's groups; and puts the shadow prices of scheduling points into their LMPs. */
void groups_hold(const Model *model, Period *period);
void groups_price(const Period *period, Arena *arena, DispatchResult *result);

/* awards.c */

/* Adds an interval's requirements, and the awards that it is likely to have. `before` may be NULL. */
void awards_start(const Model *model, Period *period, const Period *before);

/* Adds about `most` of the service offers that the prices call for, and says if there were any. */
bool awards_open_attractive(const Model *model, Period *period, int most);

/* Holds the capacity rows that are violated, and says if there were any. */
bool awards_hold_violated(const Model *model, Period *period);

/* A resource's holding, which is added if it was left out. NULL if it offers no service. */
Holding *awards_holding(const Model *model, Period *period, int resource);

Awards awards_read(const Model *model, const Period *period, Arena *arena);

/* steps.c */

/* Chooses an interval's first columns by its guess, or else by merit order, given the interval before or
 * NULL. */
void steps_start(const Model *model, Period *period, const Period *before);

/* Opens about `most` of the steps that the prices call for, and says if there were any. */
bool steps_open_attractive(const Model *model, Period *period, int most);

/* Closes the steps that are far from the margin. The last solution must meet every link. */
void steps_trim(const Period *period);

/* limits.c */

/* Chooses an interval's first flow rows. */
void limits_start(const Model *model, Period *period, const Period *before);

/* Adds the `most` worst violations of the base, with the limits that it comes near, and says if there were
 * any. */
bool limits_add_violated(const Model *model, Period *period, int most);

/* The row of a limit, which is added if there is none. */
FlowRow *limits_hold(const Model *model, Period *period, int limit);

/* flows.c */

/* Takes the present outputs as the base, in those of the intervals that want one. */
void flows_set_bases(const Model *model, Period *periods, int count);

/* Whether any output has left the base. */
bool flows_are_stale(const Model *model, const Period *period);

/* Whether the base's losses, or the flow on a row, are noticeably other than the LP expected. */
bool flows_have_drifted(const Model *model, const Period *period);

/* The flow to publish for a row: the LP's, unless it has drifted. */
double flows_of_row(const Model *model, const Period *period, const FlowRow *limit);

/* Sets the LMPs from the last solution. */
void flows_price(const Model *model, const Period *period);

/* losses.c */

/* Sets every interval's loss factors. */
void losses_linearise(const Model *model);

/* As loss_error_mw in DispatchResult. */
double losses_error_mw(const Model *model, const Period *period);

/* pricing.c: takes an interval's MW from the scheduling run and readies its pricing run; then takes its
 * prices. */
void pricing_begin(const Model *model, Period *period, Arena *arena, DispatchResult *result);
void pricing_finish(const Model *model, const Period *period, Arena *arena, DispatchResult *result);

/* ties.c: readies the pricing run of an interval whose prices are not unique. */
void ties_break(const Model *model, Period *period);

/* block.c: solves the LP of `count` joined intervals as it stands, and updates their outputs and prices. */
bool block_solve(const Model *model, Period *periods, int count, Error *error);
