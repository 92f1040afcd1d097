/* Commits a horizon's units within the network, by the three steps in scuc.h, and then chooses the
 * configurations of multi-stage generators. */
#include "backend/runs/scuc.h"

#include <string.h>

#include "backend/commitment/commit.h"
#include "backend/market/multi_stage.h"
#include "backend/market/status.h"
#include "backend/runs/clearing.h"
#include "backend/runs/single_bus_fleet.h"

/* The most rounds of adding units in a run that has binding intervals. Any other run has one. */
enum { MOST_TOP_UPS = 3 };

/* The search's allowance of work, for each interval of a day-ahead run and of one in real time. */
enum { DAY_AHEAD_WORK = 150000, REAL_TIME_WORK = 10000 };
#define GOOD_ENOUGH 3e-4

/* More penalties than this, in $/h, are worth a top-up. */
#define NOTICEABLE_PENALTY 1.0

/* Turns off every unit that is not forced on, and returns whether any is free. */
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

/* If a unit's schedule has more starts on the first day than it is allowed, returns the intervals of the
 * shortest stop that it is free to run through instead. Otherwise returns an empty window. */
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

/* Turns each unit on in further intervals until its schedule obeys its minimum times and daily starts. */
static void complete(const Horizon *horizon, SingleBusFleet *single_bus)
{
    bool *on = NEW(horizon->arena, bool, horizon->count);
    for (int u = 0; u < single_bus->resources.count; u++) {
        int r = single_bus->resources.items[u];
        for (int t = 0; t < horizon->count; t++)
            on[t] = horizon->slots[t].on[r];
        commit_complete(&single_bus->planner, &single_bus->fleet.units.items[u], on);
        for (Window stop; (stop = needless_stop(horizon, r, on)).to;)
            memset(on + stop.from, true, (size_t)(stop.to - stop.from));
        for (int t = 0; t < horizon->count; t++)
            horizon->slots[t].on[r] = on[t];
    }
    status_follow(horizon);
}

/* Runs the commitment search. If that fails, commits every unit that the relaxed dispatch used. */
static void search(const Horizon *horizon, SingleBusFleet *single_bus)
{
    Commitment commitment;
    Error ignored;
    int64_t work =
        (int64_t)horizon->count * (horizon->market == BID_MARKET_DAM ? DAY_AHEAD_WORK : REAL_TIME_WORK);
    bool found =
        commit_fleet(horizon->arena, &single_bus->fleet, (Effort){GOOD_ENOUGH, work}, &commitment, &ignored);
    for (int u = 0; found && u < single_bus->resources.count; u++)
        for (int t = 0; t < horizon->count; t++)
            horizon->slots[t].on[single_bus->resources.items[u]] = commitment.schedules[u].on[t];
    if (!found)
        clearing_take_called(horizon);
    complete(horizon, single_bus);
}

/* Returns a copy of the horizon that can be committed and solved without changing the original. */
static Horizon trial_copy(const Horizon *horizon)
{
    Horizon copy = *horizon;
    copy.slots = COPY(horizon->arena, horizon->slots, horizon->count);
    SLOTS (slot, &copy)
        slot->on = COPY(horizon->arena, slot->on, horizon->grid->resources.count);
    return copy;
}

/* Whether some interval has higher penalties than in the relaxed dispatch, and a unit off that could be
 * on. */
static bool needs_top_up(const Horizon *horizon, const DispatchResult *relaxed)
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
    SingleBusFleet single_bus = single_bus_fleet_new(horizon);
    search(horizon, &single_bus);
    if (!clearing_solve(horizon, CLEAR_FIXED, error))
        return false;
    for (int round = 0; round < (horizon->binding_count ? MOST_TOP_UPS : 1) && needs_top_up(horizon, relaxed);
         round++) {
        Horizon more = trial_copy(horizon);
        if (!clearing_solve(&more, CLEAR_TOP_UP, error) || !clearing_take_called(&more))
            break;
        complete(&more, &single_bus);
        if (!clearing_solve(&more, CLEAR_FIXED, error) || clearing_cost(&more) >= clearing_cost(horizon))
            break;
        *horizon = more;
    }
    return true;
}

static void try_configurations_by_price(Horizon *best, const Horizon *priced)
{
    Horizon trial = trial_copy(priced);
    SLOTS (slot, &trial)
        slot->offers = COPY(trial.arena, slot->offers, trial.grid->resources.count);
    multi_stage_forget(&trial);
    multi_stage_choose(&trial, true);
    if (clearing_solve(&trial, CLEAR_FIXED, &(Error){0}) &&
        clearing_cost(&trial) + multi_stage_cost(&trial) < clearing_cost(best) + multi_stage_cost(best))
        *best = trial;
}

/* Multi-stage generators are first put in the configurations nearest to their dispatch. The most profitable
 * configurations are then tried, at the prices from before and from after that choice, and the cheapest
 * result is kept. */
bool scuc_solve(Horizon *horizon, Error *error)
{
    multi_stage_forget(horizon);
    if (!commit(horizon, error))
        return false;
    if (!multi_stage_apply(horizon))
        return true;
    Horizon whole = trial_copy(horizon);
    multi_stage_choose(horizon, false);
    if (!clearing_solve(horizon, CLEAR_FIXED, error))
        return false;
    Horizon near = *horizon;
    try_configurations_by_price(horizon, &whole);
    try_configurations_by_price(horizon, &near);
    return true;
}
