/* The working state of dispatch_solve, shared by the files of this folder.
 *
 * The LP that CLP sees is a small part of the whole problem. It has only the bid steps near the margin, the
 * awards that would be profitable at the prices so far, and the limits on flows, ramps and energy that were
 * seen to be violated. Intervals that no row joins are solved apart. Each round adds what the last solution
 * shows to be missing, until nothing is.
 *
 * A step is "open" when it is a column of the LP, and a limit is "enforced" when it is a row. A "link" is any
 * row other than a power balance or a flow limit. A "block" is a run of intervals that links join. */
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

/* A guess holds rounded MW, so a value this near a bound is taken to be at the bound. */
#define GUESS_TOLERANCE 1e-3

enum { NO_NODE = -1 };

/* A variable of one interval that is priced in steps: an output, an award, or the amount by which a row is
 * relaxed. The steps from `first` up to `last` lie within its range. Those from `open_from` up to `open_to`
 * are columns of the LP; those below are full and those above are empty. */
typedef struct Position {
    const BidStep *steps;
    struct Term *terms;     /* its coefficients in links */
    double low_mw, high_mw; /* an output's are its offer's, narrowed to what its ramp can reach */
    double mw;
    double base_mw;     /* its value when the base flows were found */
    double settled_lmp; /* the last LMP at which no closed step was worth opening */
    double lmp_offset;  /* of an output: takes out of its LMP the limits that hold after its own loss */
    int node;           /* where it is injected: a bus, or the bus count plus an area */
    int first, last, open_from, open_to;
    int basic_step;     /* the step that is in the LP's basis, or -1 */
    bool active;        /* it has had an open step, so it may have moved from its starting value */
    bool ramp_enforced; /* the ramp limit from the interval before is a link */
    bool budgeted;      /* it is in a budget or a group, so all its steps stay open */
    bool mixed;         /* the last solution has it charge and discharge at once */
} Position;

/* A row that couples a few positions: a ramp, a budget, a group, a capacity row or a requirement. */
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
typedef enum { HEADROOM, FOOTROOM, RESERVE_RAMP, CAPACITY_ROW_COUNT } CapacityRow;

/* The awards of one service offer that is in the LP. An award that is not yet needed has no open step. */
typedef struct {
    const ServiceOffer *offer;
    Position *output;
    Position awards[SERVICE_COUNT];
    Link *rows[CAPACITY_ROW_COUNT]; /* NULL until it is needed */
} OfferAwards;

/* A row that can be relaxed either way at a penalty. */
typedef struct {
    LpStatus status;
    LpStatus up_status, down_status; /* of the columns that add to the row and take from it */
    double up_mw, down_mw, dual;
    double activity; /* of a flow row: the flow that the LP expects, before it is relaxed */
} SoftRow;

/* A flow limit that has been a row in some interval, with its PTDF. */
typedef struct {
    int limit;
    FlowTerms terms;
    const double *ptdf; /* by bus, against the reference bus */
    LIST(int) counted;  /* the buses whose shift factors pass the threshold */
    int number;         /* its index among the model's monitored limits */
    int lost_unit; /* the resource after whose loss it holds, or -1; that one's output does not move it */

    /* The load shares that it was last used with, and the `reference` and `spread` of a FlowRow for them. */
    const double *share, *reference, *spread;
} Monitor;

/* One entry in a bus's list of the monitored limits that count it. */
typedef struct BusMonitor {
    const Monitor *monitor;
    struct BusMonitor *next;
} BusMonitor;

/* The outage factors of a contingency that the operator enforces. They are NULL if it splits the network. */
typedef struct {
    int contingency;
    double *const *factors;
} KnownLodf;

typedef struct {
    LIST(Monitor *) all;
    BusMonitor **at_bus; /* by bus: the limits that count the bus, if it has a movable resource */
    bool *has_movable;   /* by bus */
    LIST(KnownLodf) lodfs;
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
    LIST(Position *) active; /* the positions that have had an open step */
    LIST(Position *) extras; /* awards, relaxations and other positions whose steps are all open */
    LIST(Link *) links;      /* those that end in this interval */

    SoftRow *balance; /* by island: up is shortage, down is surplus */
    double shortage_cost, surplus_cost;
    LIST(FlowRow) limits;
    Position *reductions;       /* by area, or NULL */
    Position *at_nodes;         /* by node offer */
    OfferAwards **offer_awards; /* by service offer; NULL while it is left out */
    LIST(OfferAwards *) held;   /* the entries of that array that are not NULL */
    GroupRows *groups;
    Link **requirements;
    Position **shortfalls; /* by requirement */

    /* by bus: its share of its island's load; intervals with equal shares use one array */
    const double *share;
    const double *loss_factor;       /* by bus; zero without losses */
    const double *loss_base_flow_mw; /* by branch; NULL without losses */
    double *area_delivery; /* by area and island: what one MW of the area's reduction adds to the balance */
    double load_mw;

    /* The base is the last solution that true flows were found for. Rows are written as changes from it. */
    double *injection_mw; /* by bus */
    double *flow_mw;      /* by branch */
    /* by island: the supply that the base lacks, and its shortage less its surplus */
    double *needed_mw, *base_relief_mw;
    bool wants_base; /* the next flows_set_bases is to update this interval */
    bool checked;    /* the base was compared with every limit */

    double *lmp;     /* by bus */
    bool repriced;   /* prices have changed since the closed steps were last found right */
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
    bool *budget_enforced;
    double *by_bus;       /* scratch */
    LoadFlow *load_flows; /* scratch, by interval */
} Model;

/* Returns the MW at which `step` starts, which is where the step below it ends. */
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

/* Whether the model is large enough that extra power flows are worth it to save rounds of the LP. */
static inline bool model_is_large(const Model *model)
{
    return model->movable.count > 400;
}

/* Returns the least profit, in $/MWh, for which a step or an award is added to the LP. */
static inline double model_least_gain(const Model *model)
{
    return model->problem->binding_count ? PRICE_TOLERANCE : 0.25;
}

/* Returns a bus's shift factor on a flow row, with its island's load as the slack. */
static inline double flow_row_factor(const Model *model, const FlowRow *limit, int bus)
{
    return limit->monitor->ptdf[bus] - limit->reference[model->network->island_of[bus]];
}

/* Returns the position of the unit after whose loss a limit holds, or NULL if there is none or it cannot
 * move. */
static inline Position *monitor_lost_position(const Model *model, const Period *period,
                                              const Monitor *monitor)
{
    return monitor->lost_unit >= 0 && model->place_of[monitor->lost_unit] >= 0
               ? model_position(model, period, monitor->lost_unit)
               : NULL;
}

/* Returns a bus's share of its area's load. */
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

/* Adds an output to its interval's `active` list, if it has an open step and is not listed yet. */
void period_activate(const Model *model, Period *period, Position *position);

/* Sets a position to a guessed value, and opens the step that the value lies in. */
void position_place(Position *position, double mw);

/* Returns what one more MW of a position earns: the LMP at its bus, if it has one, and its links' duals. */
double position_price(const Period *period, const Position *position);

/* Returns a position from zero to the top of the steps, at no node. period_open_extra makes every step of it
 * a column, and period_add_extra does both. */
Position position_extra(const BidStep *steps, int count);
void period_open_extra(const Model *model, Period *period, Position *extra);
Position *period_add_extra(const Model *model, Period *period, const BidStep *steps, int count);

/* Adds a link that ends in `period` and begins `back` intervals earlier, and marks that block as unsolved. */
Link *period_add_link(const Model *model, Period *period, int back, double least, double most);
Term *link_add(const Model *model, Link *link, Position *position, double weight);

/* Returns the sum of a link's terms at the present solution. */
double link_activity(const Link *link);

static inline double term_value(const Term *term, double mw)
{
    return mw * (mw < 0 ? term->weight_below_zero : term->weight);
}

/* ramps.c */

/* Finds the movable resources, and sets every position's range. */
void ramps_narrow(Model *model);

/* Adds a row for each ramp limit within `periods` that is violated, or with `tight` is just met. Returns
 * whether any was added. */
bool ramps_enforce(const Model *model, Period *periods, int count, bool tight);

/* budgets.c: adds a row for each energy budget within `periods` that is violated, or with `tight` is just
 * met. Returns whether the LP changed. */
bool budgets_enforce(const Model *model, Period *periods, int count, bool tight);

/* groups.c: the first adds the rows of an interval's groups. The second puts the shadow prices of scheduling
 * points into their LMPs. */
void groups_enforce(const Model *model, Period *period);
void groups_price(const Period *period, Arena *arena, DispatchResult *result);

/* awards.c */

/* Adds an interval's requirements, and the awards that it is likely to have. `before` may be NULL. */
void awards_start(const Model *model, Period *period, const Period *before);

/* Adds about `most` of the service offers that are profitable at the present prices. Returns whether there
 * were any. */
bool awards_open_attractive(const Model *model, Period *period, int most);

/* Adds the capacity rows that are violated, and returns whether there were any. */
bool awards_enforce_violated(const Model *model, Period *period);

/* Returns a resource's awards, adding them to the model if needed. Returns NULL if it offers no service. */
OfferAwards *awards_of_resource(const Model *model, Period *period, int resource);

Awards awards_read(const Model *model, const Period *period, Arena *arena);

/* steps.c */

/* Chooses an interval's first columns from its guess, or else by merit order. `before` is the interval
 * before, or NULL. */
void steps_start(const Model *model, Period *period, const Period *before);

/* Opens about `most` of the steps that the present prices would move, and returns whether there were any. */
bool steps_open_attractive(const Model *model, Period *period, int most);

/* Closes the steps that are far from the margin. The last solution must meet every link. */
void steps_trim(const Period *period);

/* limits.c */

/* Chooses an interval's first flow rows. */
void limits_start(const Model *model, Period *period, const Period *before);

/* If the base flows violate a limit, adds rows for about `most` of the limits that are worst violated or
 * nearly binding. Returns whether any was violated. */
bool limits_add_violated(const Model *model, Period *period, int most);

/* Returns the row of a flow limit, adding it if there is none. */
FlowRow *limits_enforce(const Model *model, Period *period, int limit);

/* flows.c */

/* Solves a power flow for each interval that has `wants_base` set, and makes its present outputs the base. */
void flows_set_bases(const Model *model, Period *periods, int count);

/* Whether the outputs have moved since the base flows were found. */
bool flows_are_stale(const Model *model, const Period *period);

/* Whether the true losses, or the true flow on a row, differ noticeably from what the LP expected. */
bool flows_have_drifted(const Model *model, const Period *period);

/* Returns a resource's output in the base. */
double flows_base_output(const Model *model, const Period *period, int resource);

/* Returns the flow on a row in the base. */
double flows_base_of_row(const Model *model, const Period *period, const FlowRow *limit);

/* Returns the flow to publish for a row: the LP's, or the true flow if the two have drifted apart. */
double flows_of_row(const Model *model, const Period *period, const FlowRow *limit);

/* Sets the LMPs from the last solution. */
void flows_price(const Model *model, const Period *period);

/* losses.c */

/* Sets every interval's loss factors. */
void losses_linearise(const Model *model);

/* Returns the value for `loss_error_mw` in DispatchResult. */
double losses_error_mw(const Model *model, const Period *period);

/* pricing.c: the first reads an interval's MW from the scheduling run and sets up its pricing run. The second
 * reads the prices once that run is solved. */
void pricing_begin(const Model *model, Period *period, Arena *arena, DispatchResult *result);
void pricing_finish(const Model *model, const Period *period, Arena *arena, DispatchResult *result);

/* price_ties.c: sets up the pricing run of an interval whose prices are not unique. */
void price_ties_break(const Model *model, Period *period);

/* block.c: solves the LP of `count` joined intervals as it stands, and updates their outputs and prices. */
bool block_solve(const Model *model, Period *periods, int count, Error *error);
