/* The base is a running mean of past dispatch. Around the last dispatch alone, whole groups of units would be
 * called and dropped in turn, as their output raised their own loss factors. */
#include "backend/market/loss_base.h"

enum { MEMORY_MINUTES = 30, TRIALS = 4 };

/* A base that misses the losses by this share of the load is out of date, as after a large change. */
#define STALE_SHARE_OF_LOAD 0.005

static bool has_losses(const Case *grid)
{
    EACH (const Branch, branch, grid->branches)
        if (branch->r != 0)
            return grid->uses.losses;
    return false;
}

/* With no past to go by: the mean of a few trial dispatches, starting from one without losses. */
static bool find_afresh(const DispatchProblem *problem, Arena *arena, double *base_mw, Error *error)
{
    for (int trial = 1; trial <= TRIALS; trial++) {
        DispatchProblem one = *problem;
        DispatchResult result;
        one.interval_count = 1;
        one.loss_base_mw = trial > 1 ? base_mw : NULL;
        if (!dispatch_solve(&one, arena, &result, error))
            return false;
        for (int r = 0; r < problem->network->grid->resources.count; r++)
            base_mw[r] = published(base_mw[r] + 2 * (result.mw[r] - base_mw[r]) / (trial + 1));
    }
    return true;
}

static bool is_stale(const DispatchProblem *problem, const DispatchResult *first)
{
    double load_mw = 0;
    for (int b = 0; b < problem->network->grid->buses.count; b++)
        load_mw += fabs(problem->intervals[0].demand_mw[b]);
    return first->loss_correction_mw > STALE_SHARE_OF_LOAD * load_mw;
}

bool loss_base_solve(DispatchProblem *problem, const Outcome *before, Arena *arena, DispatchResult *results,
                     Error *error)
{
    const Case *grid = problem->network->grid;
    if (!has_losses(grid))
        return dispatch_solve(problem, arena, results, error);
    double *base_mw = NEW(arena, double, grid->resources.count),
           weight = 1 - exp(-problem->minutes / MEMORY_MINUTES);
    problem->loss_base_mw = base_mw;
    if (before) {
        for (int r = 0; r < grid->resources.count; r++)
            base_mw[r] =
                published(before->loss_base_mw[r] + weight * (before->mw[r] - before->loss_base_mw[r]));
        if (!dispatch_solve(problem, arena, results, error))
            return false;
        if (!is_stale(problem, results))
            return true;
    }
    return find_afresh(problem, arena, base_mw, error) && dispatch_solve(problem, arena, results, error);
}
