/* The column generation loop: solves the master LP, asks each unit for a better schedule at the master's
 * prices, and moves the boxes that stabilise those prices. */
#include "backend/commitment/relaxation.h"

#include <math.h>

#include "backend/solver/select.h"
#include "common/number.h"

/* A proposal is dropped when it has been out of the basis for LONGEST_IDLE rounds. */
enum { LONGEST_IDLE = 12, MOST_ROUNDS = 2000 };

/* A box's half-width at the start and at its narrowest, as shares of a typical price. */
#define FIRST_WIDTH 0.1
#define LEAST_WIDTH 0.01

#define NOTICEABLE_MW 1e-4

/* Sets the first prices, from each period's merit order by cost at full output, and the penalty prices. */
static void guess_prices(Relaxation *relaxation)
{
    const Fleet *fleet = relaxation->fleet;
    Weighted *merit = NEW(relaxation->arena, Weighted, fleet->units.count);
    double dearest = 0;
    for (int u = 0; u < fleet->units.count; u++) {
        const ThermalUnit *unit = &fleet->units.items[u];
        double full_cost = unit_running_cost(unit, 0, unit->pmax), size = fmax(unit->pmax, 1);
        merit[u] = (Weighted){full_cost / size, unit->pmax};
        dearest = fmax(dearest, (fabs(full_cost) * max_int(1, min_int(unit->min_up_periods, fleet->periods)) +
                                 unit_start_cost(unit, INT32_MAX)) /
                                    size);
    }
    for (int t = 0; t < fleet->periods; t++) {
        const OtherSupply *others = &fleet->others[t];
        double needed_mw =
            fleet->demand_mw[t] + fleet->reserve_mw[t] -
            (others->steps.count ? others->steps.items[others->steps.count - 1].mw : others->least_mw);
        relaxation->rows[t].centre = fleet->likely_prices ? fleet->likely_prices[t]
                                     : needed_mw > 0 ? select_threshold(merit, fleet->units.count, needed_mw)
                                                     : 0;
        relaxation->rows[t].step_statuses = NEW(relaxation->arena, LpStatus, others->steps.count);
        relaxation->price_scale += fabs(relaxation->rows[t].centre) / fleet->periods;
    }
    double prohibitive = dearest > 0 ? 1000 * dearest : 1000;
    relaxation->shortage_price = fleet->shortage_price > 0 ? fleet->shortage_price : prohibitive;
    relaxation->scarcity_price = fleet->scarcity_price > 0 ? fleet->scarcity_price : prohibitive;
    relaxation->price_scale =
        fmax(relaxation->price_scale,
             fleet->shortage_price > 0 ? 1e-3 * fleet->shortage_price : 1e-9 * prohibitive);
}

Relaxation relaxation_new(Arena *arena, const Fleet *fleet)
{
    Relaxation relaxation = {arena,
                             fleet,
                             planner_new(arena, fleet),
                             NEW(arena, Mix, fleet->units.count),
                             NEW(arena, PricedRow, 2 * fleet->periods),
                             NEW(arena, double, 2 * fleet->periods)};
    for (int u = 0; u < fleet->units.count; u++)
        relaxation.mixes[u].forcings = NEW(arena, Forcing, fleet->periods);
    guess_prices(&relaxation);
    return relaxation;
}

static bool obeys(const Schedule *schedule, const Forcing *forcings, int periods)
{
    for (int t = 0; t < periods; t++)
        if (forcings[t] == (schedule->on[t] ? FORCED_OFF : FORCED_ON))
            return false;
    return true;
}

static double net_cost_at(const Proposal *proposal, const double *prices, int periods)
{
    double net_cost = proposal->cost;
    for (int t = 0; t < periods; t++)
        net_cost -=
            prices[t] * proposal->schedule.mw[t] + prices[periods + t] * proposal->schedule.spare_mw[t];
    return net_cost;
}

/* Drops the proposals that have long been idle. They move past the end of the list, where their memory is
 * used again. */
static void drop_idle(Mix *mix)
{
    for (int i = mix->proposals.count - 1; i >= 0; i--) {
        Proposal *proposal = &mix->proposals.items[i], dropped = *proposal;
        if (proposal->idle_rounds > LONGEST_IDLE * (proposal->allowed ? 1 : 4)) {
            *proposal = mix->proposals.items[--mix->proposals.count];
            mix->proposals.items[mix->proposals.count] = dropped;
        }
    }
}

static void add_planned(Relaxation *relaxation, Mix *mix, const ThermalUnit *unit)
{
    int periods = relaxation->fleet->periods;
    Arena *arena = relaxation->arena;
    if (mix->proposals.count == mix->allocated) {
        PUSH(arena, mix->proposals,
             (Proposal){
                 {NEW(arena, bool, periods), NEW(arena, double, periods), NEW(arena, double, periods)}});
        mix->allocated++;
    } else {
        mix->proposals.count++;
    }
    Proposal *proposal = &mix->proposals.items[mix->proposals.count - 1];
    Schedule schedule = proposal->schedule;
    planner_write(&relaxation->planner, &schedule);
    *proposal =
        (Proposal){schedule, unit_schedule_cost(unit, periods, schedule.on, schedule.mw), .allowed = true};
}

/* Adds each unit's best schedule at the present prices, if it beats the proposals that the unit has. Returns
 * the Lagrangian lower bound at those prices. */
static double propose(Relaxation *relaxation, int *added)
{
    const Fleet *fleet = relaxation->fleet;
    const double *prices = relaxation->prices;
    double bound = 0;
    *added = 0;
    relaxation->work += (int64_t)fleet->units.count * fleet->periods;
    for (int t = 0; t < fleet->periods; t++) {
        double bottom_mw = fleet->others[t].least_mw;
        bound +=
            prices[t] * (fleet->demand_mw[t] - bottom_mw) + prices[fleet->periods + t] * fleet->reserve_mw[t];
        EACH (const BidStep, step, fleet->others[t].steps) {
            bound += fmin(0, step->price - prices[t]) * (step->mw - bottom_mw);
            bottom_mw = step->mw;
        }
    }
    for (int u = 0; u < fleet->units.count && bound < INFINITY; u++) {
        Mix *mix = &relaxation->mixes[u];
        double best = planner_solve(&relaxation->planner, &fleet->units.items[u], mix->forcings,
                                    (Prices){prices, prices + fleet->periods});
        double held = INFINITY;
        drop_idle(mix);
        EACH (const Proposal, proposal, mix->proposals)
            if (proposal->allowed && (proposal->status == LP_BASIC || isinf(held)))
                held = fmin(held, net_cost_at(proposal, prices, fleet->periods));
        if (best < INFINITY && best < held - 1e-6 * relaxation->price_scale - 1e-10 * fabs(best)) {
            add_planned(relaxation, mix, &fleet->units.items[u]);
            ++*added;
        }
        bound += best;
    }
    return bound;
}

/* Whether a row's price is held back by its box rather than by its true floor or ceiling. */
static bool is_boxed_in(const Relaxation *relaxation, int row)
{
    double bought_mw = relaxation->rows[row].bought_mw;
    if (bought_mw > NOTICEABLE_MW)
        return master_highest_price(relaxation, row) < relaxation_ceiling(relaxation, row);
    return bought_mw < -NOTICEABLE_MW &&
           master_lowest_price(relaxation, row) > relaxation_floor(relaxation, row);
}

/* Centres the boxes on prices that raised the bound, and widens those that held a price back. The other boxes
 * narrow. Returns whether any price was held back. */
static bool move_boxes(const Relaxation *relaxation, bool follow, bool settled)
{
    bool any = false;
    for (int row = 0; row < 2 * relaxation->fleet->periods; row++) {
        PricedRow *priced = &relaxation->rows[row];
        bool boxed_in = is_boxed_in(relaxation, row);
        any = any || boxed_in;
        priced->centre = follow || settled ? relaxation->prices[row] : priced->centre;
        if (boxed_in && (follow || settled))
            priced->width *= settled ? 4 : 1.5;
        else
            priced->width = fmax(0.8 * priced->width, LEAST_WIDTH * relaxation->price_scale);
    }
    return any;
}

bool relaxation_solve(Relaxation *relaxation, double tolerance, double cutoff, Error *error)
{
    const Fleet *fleet = relaxation->fleet;
    int added = 0;
    for (int u = 0; u < fleet->units.count; u++)
        EACH (Proposal, proposal, relaxation->mixes[u].proposals) {
            proposal->allowed = obeys(&proposal->schedule, relaxation->mixes[u].forcings, fleet->periods);
            proposal->idle_rounds =
                proposal->allowed ? min_int(proposal->idle_rounds, LONGEST_IDLE / 2) : proposal->idle_rounds;
        }
    for (int row = 0; row < 2 * fleet->periods; row++) {
        relaxation->prices[row] = relaxation->rows[row].centre;
        relaxation->rows[row].width = FIRST_WIDTH * relaxation->price_scale;
    }
    relaxation->bound = propose(relaxation, &added);
    for (int round = 0; relaxation->bound < cutoff; round++) {
        if (!master_solve(relaxation, error))
            return false;
        double bound = propose(relaxation, &added);
        bool follow = bound > relaxation->bound;
        relaxation->bound = fmax(relaxation->bound, bound);
        bool settled =
            !added || round > MOST_ROUNDS ||
            relaxation->cost - relaxation->bound <= tolerance * fleet_scale(fleet, relaxation->cost);
        if (!move_boxes(relaxation, follow, settled) && settled)
            break;
        if (round > 2 * MOST_ROUNDS)
            return FAIL(error, "the commitment's prices did not settle");
    }
    return true;
}

double relaxation_share_on(const Relaxation *relaxation, int unit, int period)
{
    double share = 0;
    EACH (const Proposal, proposal, relaxation->mixes[unit].proposals)
        share += proposal->schedule.on[period] ? proposal->weight : 0;
    return share;
}
