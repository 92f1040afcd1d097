#include "backend/runs/scuc.h"

#include <string.h>

#include "backend/commitment/commit.h"
#include "backend/market/multi_stage.h"
#include "backend/market/status.h"
#include "backend/runs/clearing.h"
#include "backend/runs/fleet_view.h"

/* For a run that binds. Any other has one. */
enum { MOST_TOP_UPS = 3 };

/* The search's allowance of work, for each interval of a day-ahead run and of one in real time. */
enum { DAY_AHEAD_WORK = 150000, REAL_TIME_WORK = 10000 };
#define GOOD_ENOUGH 3e-4

/* More penalties than this, in $/h, are worth a top-up. */
#define NOTICEABLE_PENALTY 1.0

/* Sets every unit back to its forcings, and says if any is free. */
static bool reset(const Horizon *horizon)
{
    bool any = false;
    SLOTS (slot, horizon)
        EACH (const int, r, horizon->committed) {
            slot->on[*r] = slot->forcings[*r] == FORCED_ON;
            any = any || slot->forcings[*r] == FREE;
        }
    return any;
}

/* The shortest stop that ends on a day with too many starts, and that it is free to run through. Empty if
 * none. */
static Window needless_stop(const Horizon *horizon, int r, const bool *on)
{
    double allowed = horizon_resource(horizon, r)->daily_starts - horizon->initial[r].starts;
    Window shortest = {0, 0};
    bool was_on = horizon->initial[r].status != UNIT_OFF;
    for (int t = 0, stopped = was_on ? 0 : -1; t < horizon->count; was_on = on[t++]) {
        if (t > 0 && horizon->slots[t].hour.day != horizon->slots[t - 1].hour.day)
            break;
        stopped = on[t] ? stopped : horizon->slots[t].forcings[r] == FORCED_OFF ? -1 : was_on ? t : stopped;
        allowed -= on[t] && !was_on;
        if (on[t] && !was_on && stopped >= 0 && (!shortest.to || t - stopped < shortest.to - shortest.from))
            shortest = (Window){stopped, t};
    }
    return allowed < 0 ? shortest : (Window){0, 0};
}

/* Makes each unit's intervals a schedule that it can run. */
static void complete(const Horizon *horizon, FleetView *view)
{
    bool *on = NEW(horizon->arena, bool, horizon->count);
    for (int u = 0; u < view->resources.count; u++) {
        int r = view->resources.items[u];
        for (int t = 0; t < horizon->count; t++)
            on[t] = horizon->slots[t].on[r];
        commit_complete(&view->planner, &view->fleet.units.items[u], on);
        for (Window stop; (stop = needless_stop(horizon, r, on)).to;)
            memset(on + stop.from, true, (size_t)(stop.to - stop.from));
        for (int t = 0; t < horizon->count; t++)
            horizon->slots[t].on[r] = on[t];
    }
    status_follow(horizon);
}

/* Should the search fail, every unit that the relaxed dispatch called on is taken. */
static void search(const Horizon *horizon, FleetView *view)
{
    Commitment commitment;
    Error ignored;
    int64_t work =
        (int64_t)horizon->count * (horizon->market == BID_MARKET_DAM ? DAY_AHEAD_WORK : REAL_TIME_WORK);
    bool found =
        commit_fleet(horizon->arena, &view->fleet, (Effort){GOOD_ENOUGH, work}, &commitment, &ignored);
    for (int u = 0; found && u < view->resources.count; u++)
        for (int t = 0; t < horizon->count; t++)
            horizon->slots[t].on[view->resources.items[u]] = commitment.schedules[u].on[t];
    if (!found)
        clearing_take_called(horizon);
    complete(horizon, view);
}

/* A copy that can be committed and solved apart. */
static Horizon branch_off(const Horizon *horizon)
{
    Horizon copy = *horizon;
    copy.slots = COPY(horizon->arena, horizon->slots, horizon->count);
    SLOTS (slot, &copy)
        slot->on = COPY(horizon->arena, slot->on, horizon->grid->resources.count);
    return copy;
}

/* Whether some interval gives up more than the relaxed dispatch did, and has a unit off that could be on. */
static bool could_mend(const Horizon *horizon, const DispatchResult *relaxed)
{
    for (int t = 0; t < horizon->count; t++)
        for (int i = 0;
             horizon->results[t].penalty_cost > 1.001 * relaxed[t].penalty_cost + NOTICEABLE_PENALTY &&
             i < horizon->committed.count;
             i++) {
            int r = horizon->committed.items[i];
            if (!horizon->slots[t].on[r] && horizon->slots[t].forcings[r] == FREE)
                return true;
        }
    return false;
}

static bool commit(Horizon *horizon, Error *error)
{
    if (!reset(horizon)) {
        status_follow(horizon);
        return clearing_solve(horizon, CLEAR_FIXED, error);
    }
    if (!clearing_solve(horizon, CLEAR_RELAXED, error))
        return false;
    const DispatchResult *relaxed = horizon->results;
    FleetView view = fleet_view_new(horizon);
    search(horizon, &view);
    if (!clearing_solve(horizon, CLEAR_FIXED, error))
        return false;
    for (int round = 0; round < (horizon->binding_count ? MOST_TOP_UPS : 1) && could_mend(horizon, relaxed);
         round++) {
        Horizon more = branch_off(horizon);
        if (!clearing_solve(&more, CLEAR_TOP_UP, error) || !clearing_take_called(&more))
            break;
        complete(&more, &view);
        if (!clearing_solve(&more, CLEAR_FIXED, error) || clearing_cost(&more) >= clearing_cost(horizon))
            break;
        *horizon = more;
    }
    return true;
}

static void try_configurations_by_price(Horizon *best, const Horizon *priced)
{
    Horizon trial = branch_off(priced);
    SLOTS (slot, &trial)
        slot->offers = COPY(trial.arena, slot->offers, trial.grid->resources.count);
    multi_stage_forget(&trial);
    multi_stage_choose(&trial, true);
    if (clearing_solve(&trial, CLEAR_FIXED, &(Error){0}) &&
        clearing_cost(&trial) + multi_stage_cost(&trial) < clearing_cost(best) + multi_stage_cost(best))
        *best = trial;
}

/* Configurations first keep near the dispatch. Those that earn most are then tried, at the prices before and
 * after that. */
bool scuc_solve(Horizon *horizon, Error *error)
{
    multi_stage_forget(horizon);
    if (!commit(horizon, error))
        return false;
    if (!multi_stage_apply(horizon))
        return true;
    Horizon whole = branch_off(horizon);
    multi_stage_choose(horizon, false);
    if (!clearing_solve(horizon, CLEAR_FIXED, error))
        return false;
    Horizon near = *horizon;
    try_configurations_by_price(horizon, &whole);
    try_configurations_by_price(horizon, &near);
    return true;
}
