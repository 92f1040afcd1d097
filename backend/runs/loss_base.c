/* The loss base is a mean of several dispatches. With loss factors taken at the last dispatch alone, whole
 * groups of units would be dispatched and dropped in turn, as their output raised their own factors. */
#include "backend/runs/loss_base.h"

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

static double *blend(const Horizon *horizon, const double *base_mw, const double *mw, double weight)
{
    double *blended = NEW(horizon->arena, double, horizon->grid->resources.count);
    for (int r = 0; r < horizon->grid->resources.count; r++)
        blended[r] = published(base_mw ? base_mw[r] + weight * (mw[r] - base_mw[r]) : mw[r]);
    return blended;
}

void loss_base_follow(const Horizon *horizon, const Outcome *before)
{
    if (!before || !has_losses(horizon->grid))
        return;
    const double *base_mw =
        blend(horizon, before->loss_base_mw, before->mw, 1 - exp(-horizon->minutes / MEMORY_MINUTES));
    SLOTS (slot, horizon)
        slot->loss_base_mw = base_mw;
}

void loss_base_from_plans(const Horizon *horizon, const double *first)
{
    SLOTS (slot, horizon) {
        const Outcome *plan = slot->day_ahead                                      ? slot->day_ahead
                              : slot->window.from == hour_start(slot->window.from) ? slot->plan
                                                                                   : NULL;
        slot->loss_base_mw = first = first && plan ? plan->mw : first;
    }
}

static bool solve(const Horizon *horizon, const DispatchProblem *problem, Error *error)
{
    for (int t = 0; t < problem->interval_count; t++)
        horizon->inputs[t].loss_base_mw = horizon->slots[t].loss_base_mw;
    return dispatch_solve(problem, horizon->arena, horizon->results, error);
}

/* Finds a base where there is no usable one, as the mean of a few trial dispatches that start from a lossless
 * one. Each day-ahead hour gets its own base. A real-time run uses its first interval's throughout. */
static bool find_afresh(const Horizon *horizon, const DispatchProblem *problem, Error *error)
{
    DispatchProblem trial = *problem;
    trial.binding_count = 0;
    if (horizon->market == BID_MARKET_RTM) {
        trial.interval_count = 1;
        trial.budgets.count = 0;
    }
    SLOTS (slot, horizon)
        slot->loss_base_mw = NULL;
    for (int done = 1; done <= TRIALS - (trial.interval_count > 1); done++) {
        if (!solve(horizon, &trial, error))
            return false;
        for (int t = 0; t < horizon->count; t++) {
            Slot *slot = &horizon->slots[t];
            slot->loss_base_mw = t < trial.interval_count ? blend(horizon, slot->loss_base_mw,
                                                                  horizon->results[t].mw, 2.0 / (done + 1))
                                                          : slot[-1].loss_base_mw;
            horizon->inputs[t].guess =
                t < trial.interval_count ? guess_from_result(&horizon->results[t]) : slot->guess;
        }
    }
    return true;
}

static bool is_stale(const Horizon *horizon)
{
    return horizon->market == BID_MARKET_RTM && horizon->process != PROCESS_STUC &&
           horizon->results[0].loss_error_mw > STALE_SHARE_OF_LOAD * fabs(horizon->slots[0].demand.load_mw);
}

bool loss_base_solve(const Horizon *horizon, const DispatchProblem *problem, Error *error)
{
    if (!has_losses(horizon->grid))
        return solve(horizon, problem, error);
    if (horizon->slots[0].loss_base_mw) {
        if (!solve(horizon, problem, error))
            return false;
        if (!is_stale(horizon))
            return true;
    }
    return find_afresh(horizon, problem, error) && solve(horizon, problem, error);
}
