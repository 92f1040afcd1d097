/* Keeps stores within their state of charge (27.9), and resources within their daily energy (34.17.1). */
#include "backend/market/storage.h"

#include "backend/market/priorities.h"
#include "backend/market/timeline.h"

double storage_daily_left_mwh(const Horizon *horizon, const Slot *slot, int r)
{
    double used_mwh = slot->hour.day == horizon->slots[0].hour.day ? horizon->initial[r].used_mwh : 0;
    return fmax(0, horizon_resource(horizon, r)->daily_mwh - used_mwh);
}

void storage_bound_first(const Horizon *horizon)
{
    double hours = horizon->minutes / 60;
    for (int r = 0; r < horizon->grid->resources.count; r++) {
        const Resource *resource = horizon_resource(horizon, r);
        Offer *offer = &horizon->slots[0].offers[r];
        if (isfinite(resource->daily_mwh)) {
            offer->ceiling_mw =
                fmin(offer->ceiling_mw, storage_daily_left_mwh(horizon, horizon->slots, r) / hours);
            offer->low_mw = fmin(offer->low_mw, offer->ceiling_mw);
            offer->high_mw = fmin(offer->high_mw, offer->ceiling_mw);
        }
        if (resource->storage_mwh == 0 || deals_elect(horizon->slots[0].deals, r, ELECT_REGULATION_ONLY))
            continue;
        double least_mw =
            (horizon->initial[r].stored_mwh - resource->storage_mwh) / resource->efficiency / hours;
        offer->ceiling_mw = fmin(offer->ceiling_mw, horizon->initial[r].stored_mwh / hours);
        offer->low_mw = clamp(offer->low_mw, least_mw, offer->ceiling_mw);
        offer->high_mw = clamp(offer->high_mw, least_mw, offer->ceiling_mw);
        /* A full store stops charging at once. */
        offer->ramp_mw = fmax(offer->ramp_mw, least_mw - horizon->initial_mw[r]);
    }
}

/* Returns the most that the day-ahead schedule draws down after the horizon, within that trading day. Real
 * time does not look far enough ahead to save this energy by itself. */
static double still_scheduled_mwh(const Horizon *horizon, int r)
{
    const Resource *resource = horizon_resource(horizon, r);
    Instant from = horizon->slots[horizon->count - 1].window.to,
            end = market_binding(MARKET_DAM, from - 1).to;
    double drawn_mwh = 0, most_mwh = 0;
    for (const Outcome *hour; horizon->market == BID_MARKET_RTM && from < end &&
                              (hour = history_at(horizon->input->history, TRACK_DAM, from));
         from = hour->start + HOUR) {
        drawn_mwh += hour->mw[r] * (hour->mw[r] < 0 ? resource->efficiency : 1) *
                     (double)(hour->start + HOUR - from) / HOUR;
        most_mwh = fmax(most_mwh, drawn_mwh);
    }
    return most_mwh;
}

static void add_holdback(const Horizon *horizon, DispatchProblem *problem, Budget budget)
{
    double saved_mwh = still_scheduled_mwh(horizon, budget.resource);
    budget.most_mwh -= saved_mwh;
    budget.penalty = horizon->grid->tariff.holdback_penalty;
    if (saved_mwh > 0)
        PUSH(horizon->arena, problem->budgets, budget);
}

static void add_charge(const Horizon *horizon, DispatchProblem *problem, int r, double penalty)
{
    double stored_mwh = horizon->initial[r].stored_mwh,
           room_mwh = horizon_resource(horizon, r)->storage_mwh - stored_mwh;
    double reserve_hours = horizon_is_rtd(horizon) ? 0 : horizon->grid->tariff.storage_reserve_minutes / 60;
    for (int t = 0; t < horizon->count; t++) {
        bool is_managed = deals_elect(horizon->slots[t].deals, r, ELECT_REGULATION_ONLY);
        PUSH(horizon->arena, problem->budgets,
             (Budget){r, 0, t, -INFINITY, stored_mwh, is_managed ? 0 : reserve_hours, penalty});
        PUSH(horizon->arena, problem->budgets, (Budget){r, 0, t, -room_mwh, INFINITY, 0, penalty});
    }
    add_holdback(horizon, problem, (Budget){r, 0, horizon->count - 1, -INFINITY, stored_mwh});
}

static void add_daily(const Horizon *horizon, DispatchProblem *problem, int r, double penalty)
{
    double daily_mwh = horizon_resource(horizon, r)->daily_mwh;
    Budget budget = {r, 0, 0, -INFINITY, storage_daily_left_mwh(horizon, horizon->slots, r), 0, penalty};
    for (; budget.last < horizon->count - 1; budget.last++)
        if (horizon->slots[budget.last + 1].hour.day != horizon->slots[budget.last].hour.day) {
            PUSH(horizon->arena, problem->budgets, budget);
            budget.first = budget.last + 1;
            budget.most_mwh = daily_mwh;
        }
    PUSH(horizon->arena, problem->budgets, budget);
    add_holdback(horizon, problem, budget);
}

void storage_add_budgets(const Horizon *horizon, DispatchProblem *problem)
{
    /* Load goes unmet before a limit is passed. Only an instruction or a minimum can force that, and then not
     * in the interval that binds. */
    double penalty = 0;
    SLOTS (slot, horizon)
        penalty = fmax(penalty, 3 * priority_penalties(horizon, slot).balance);
    for (int r = 0; r < horizon->grid->resources.count; r++) {
        if (horizon_resource(horizon, r)->storage_mwh > 0 && horizon->process != PROCESS_RUC)
            add_charge(horizon, problem, r, penalty);
        if (isfinite(horizon_resource(horizon, r)->daily_mwh))
            add_daily(horizon, problem, r, penalty);
    }
}

void storage_advance(const Resource *resource, double mw, double minutes, UnitState *state)
{
    double mwh = mw * minutes / 60 * (mw < 0 ? resource->efficiency : 1);
    if (resource->storage_mwh > 0)
        state->stored_mwh = published(clamp(state->stored_mwh - mwh, 0, resource->storage_mwh));
    if (isfinite(resource->daily_mwh))
        state->used_mwh = published(state->used_mwh + mwh);
}
