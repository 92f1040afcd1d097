/* Runs the commitment search from start to finish: checks the units, solves the relaxation for a lower bound,
 * rounds it, improves the result, and dispatches the best commitment that was found. */
#include <math.h>

#include "backend/commitment/search.h"

#define BOUND_TOLERANCE 1e-4
#define NOTICEABLE_MW 1e-3

/* A price of energy at which no unit wants to run. */
#define UNWANTED_PRICE (-1e5)

static double unmet_in(const Relaxation *relaxation, int row)
{
    double mw = relaxation->rows[row].bought_mw;
    return mw > NOTICEABLE_MW || (mw < -NOTICEABLE_MW && row < relaxation->fleet->periods) ? mw : 0;
}

/* Writes the weighted mean of a unit's proposals into `schedule`, and returns its cost. */
static double blend(const Search *search, int unit, const Schedule *schedule)
{
    int periods = search->fleet->periods;
    for (int t = 0; t < periods; t++) {
        schedule->on[t] = relaxation_share_on(&search->relaxation, unit, t) > 0.5;
        schedule->mw[t] = schedule->spare_mw[t] = 0;
        EACH (const Proposal, proposal, search->relaxation.mixes[unit].proposals) {
            schedule->mw[t] += schedule->on[t] * proposal->weight * proposal->schedule.mw[t];
            schedule->spare_mw[t] += schedule->on[t] * proposal->weight * proposal->schedule.spare_mw[t];
        }
    }
    return unit_schedule_cost(&search->fleet->units.items[unit], periods, schedule->on, schedule->mw);
}

void search_keep_if_best(Search *search)
{
    Commitment *best = search->best;
    if (search->relaxation.cost >= search->best_value)
        return;
    search->best_value = search->relaxation.cost;
    best->cost = 0;
    for (int u = 0; u < search->fleet->units.count; u++)
        best->cost += blend(search, u, &best->schedules[u]);
    for (int row = 0; row < 2 * search->fleet->periods; row++)
        best->unmet_mw[row] = unmet_in(&search->relaxation, row);
}

/* Dispatches the best commitment again, to a tighter tolerance than the search used. */
static bool polish(Search *search)
{
    for (int u = 0; u < search->fleet->units.count; u++)
        for (int t = 0; t < search->fleet->periods; t++)
            search_forcings(search, u)[t] = search_best_forcing(search, u, t);
    if (!relaxation_solve(&search->relaxation, STEP_TOLERANCE / 10, INFINITY, search->error))
        return false;
    search_keep_if_best(search);
    return true;
}

static bool check_units(Search *search)
{
    Relaxation *relaxation = &search->relaxation;
    EACH (const ThermalUnit, unit, search->fleet->units)
        if (isinf(planner_solve(&relaxation->planner, unit, search_forcings(search, 0),
                                (Prices){relaxation->prices, relaxation->prices})))
            return FAIL(search->error, "%s: no schedule fits its initial state, its limits and must_run",
                        unit->name);
    return true;
}

static bool search_all(Search *search, Effort effort)
{
    if (!check_units(search) ||
        !relaxation_solve(&search->relaxation, BOUND_TOLERANCE, INFINITY, search->error))
        return false;
    double bound = search->best->bound = search->relaxation.bound;
    return search_round_up(search) &&
           search_improve(search, bound + effort.gap * fleet_scale(search->fleet, bound),
                          search->relaxation.work + effort.work) &&
           polish(search);
}

bool commit_fleet(Arena *arena, const Fleet *fleet, Effort effort, Commitment *commitment, Error *error)
{
    Arena scratch = {0};
    int periods = fleet->periods;
    *commitment = (Commitment){.schedules = NEW(arena, Schedule, fleet->units.count),
                               .unmet_mw = NEW(arena, double, 2 * periods)};
    for (int u = 0; u < fleet->units.count; u++)
        commitment->schedules[u] =
            (Schedule){NEW(arena, bool, periods), NEW(arena, double, periods), NEW(arena, double, periods)};
    Search search = {relaxation_new(&scratch, fleet), fleet, commitment, INFINITY, error};
    bool ok = search_all(&search, effort);
    commitment->bound = fmin(commitment->bound, commitment->cost);
    arena_free(&scratch);
    return ok;
}

bool commit_complete(Planner *planner, const ThermalUnit *unit, bool *on)
{
    Arena scratch = {0};
    int periods = planner->on_periods.periods;
    Forcing *forcings = NEW(&scratch, Forcing, periods);
    double *unwanted = NEW(&scratch, double, periods), *unused = NEW(&scratch, double, periods);
    for (int t = 0; t < periods; t++) {
        forcings[t] = on[t] ? FORCED_ON : FREE;
        unwanted[t] = UNWANTED_PRICE;
    }
    bool fits = isfinite(planner_solve(planner, unit, forcings, (Prices){unwanted, unused}));
    if (fits)
        planner_write(planner,
                      &(Schedule){on, NEW(&scratch, double, periods), NEW(&scratch, double, periods)});
    arena_free(&scratch);
    return fits;
}
