/* Turns a horizon's offers and commitment into a DispatchProblem and solves it. A unit that is off but free
 * to start can be offered from zero, which is how the commitment learns what the network needs. */
#include "backend/runs/clearing.h"

#include "backend/market/blocks.h"
#include "backend/market/forbidden.h"
#include "backend/market/offers.h"
#include "backend/market/priorities.h"
#include "backend/market/ramping.h"
#include "backend/market/requirements.h"
#include "backend/market/services.h"
#include "backend/market/status.h"
#include "backend/market/storage.h"
#include "backend/runs/loss_base.h"

enum { FORBIDDEN_ROUNDS = 4, TOP_UP_MARKUP = 3 };

#define NOTICEABLE 1e-3

void clearing_prepare(const Horizon *horizon)
{
    offers_gather(horizon);
    blocks_apply(horizon);
    offers_instruct(horizon);
    storage_bound_first(horizon);
    status_decide(horizon);
    requirements_gather(horizon);
}

/* Returns a unit's minimum load cost plus its share of a start, in $/h. The start is spread over its minimum
 * up time, but at least over the whole horizon for CLEAR_RELAXED and over an hour for CLEAR_TOP_UP. */
static double cost_of_being_on(const Horizon *horizon, const Slot *slot, int r, ClearMode mode)
{
    const Resource *resource = horizon_resource(horizon, r);
    double minutes =
        fmax(resource->min_up_minutes, mode == CLEAR_TOP_UP ? 60 : horizon->count * horizon->minutes);
    bool started = mode == CLEAR_RELAXED && horizon->initial[r].status == UNIT_ON;
    minutes = horizon->initial[r].status == UNIT_UNKNOWN && mode == CLEAR_RELAXED ? fmax(minutes, 24 * 60)
                                                                                  : minutes;
    return fmax(offers_min_load_cost(horizon, slot, r) + (started ? 0 : resource->start_cost * 60 / minutes),
                NOTICEABLE);
}

/* Returns the convex hull of a unit being off and being on: one step at its lowest average cost, up to the
 * output that has that cost, and its own steps above. A 100 MW unit that bids $30 and costs $1,000 an hour to
 * keep on offers all 100 MW at $40. */
static Offer offer_from_zero(const Horizon *horizon, const Slot *slot, Offer on, double fixed_cost)
{
    BidStep *steps = NEW(horizon->arena, BidStep, on.step_count + 1);
    double mw = on.low_mw, cost = fixed_cost;
    int s = 0;
    for (; s < on.step_count && mw < on.high_mw && on.steps[s].price * mw < cost; s++) {
        double top_mw = clamp(on.steps[s].mw, mw, on.high_mw);
        cost += on.steps[s].price * (top_mw - mw);
        mw = top_mw;
    }
    Offer offer = {0, on.high_mw, on.ceiling_mw, on.ramp_mw, steps};
    if (mw > 0)
        steps[offer.step_count++] = (BidStep){mw, fmin(cost / mw, slot->bid_cap)};
    for (; s < on.step_count; s++)
        if (on.steps[s].mw > mw)
            steps[offer.step_count++] = on.steps[s];
    return offer;
}

/* Returns an interval's offers under the present commitment. Sets `fixed_costs`, in $/h, for each unit that
 * is off but is offered from zero. */
static Offer *offers_as_committed(const Horizon *horizon, const Slot *slot, ClearMode mode,
                                  double *fixed_costs)
{
    Offer *offers = COPY(horizon->arena, slot->offers, horizon->grid->resources.count);
    EACH (const int, each, horizon->committed) {
        int r = *each;
        bool was_on = slot > horizon->slots ? slot[-1].on[r] : horizon->initial[r].status == UNIT_ON;
        offers[r].ramp_mw =
            slot->unit_overrides[r].removed_ahead
                ? INFINITY
                : resource_ramp_mw(horizon_resource(horizon, r), horizon->minutes, !was_on || !slot->on[r]);
        if (slot->on[r])
            continue;
        if (mode == CLEAR_FIXED || slot->forcings[r] != FREE) {
            offers[r] = (Offer){0, 0, offers[r].ceiling_mw, offers[r].ramp_mw};
            continue;
        }
        fixed_costs[r] = cost_of_being_on(horizon, slot, r, mode);
        offers[r] = offer_from_zero(horizon, slot, offers[r],
                                    fixed_costs[r] * (mode == CLEAR_TOP_UP ? TOP_UP_MARKUP : 1));
    }
    ramping_follow_segments(horizon, slot, offers);
    for (int r = 0; slot->gaps_mw && r < horizon->grid->resources.count; r++)
        offers[r].ramp_mw += slot->gaps_mw[r];
    return offers;
}

static bool solve_offers(Horizon *horizon, Offer *const *offers, double *const *fixed_costs, Error *error)
{
    DispatchInput *inputs = horizon->inputs = NEW(horizon->arena, DispatchInput, horizon->count);
    for (int t = 0; t < horizon->count; t++) {
        const Slot *slot = &horizon->slots[t];
        inputs[t] = (DispatchInput){offers[t],
                                    slot->demand.by_bus,
                                    priority_penalties(horizon, slot),
                                    slot->reductions,
                                    .guess = slot->guess,
                                    .ratings = slot->ratings,
                                    .node_offers = slot->virtuals,
                                    .groups = slot->groups};
        requirements_add(horizon, slot, &inputs[t]);
        services_add(horizon, slot, fixed_costs[t], &inputs[t]);
    }
    DispatchProblem problem = {horizon->input->network,
                               inputs,
                               horizon->count,
                               horizon->minutes,
                               horizon->initial_mw,
                               .least_shift_factor = horizon->grid->tariff.shift_factor_threshold,
                               .binding_count = fixed_costs[0] ? 0 : horizon->binding_count};
    storage_add_budgets(horizon, &problem);
    horizon->results = NEW(horizon->arena, DispatchResult, horizon->count);
    if (!loss_base_solve(horizon, &problem, error))
        return false;
    for (int t = 0; t < horizon->count; t++)
        horizon->slots[t].guess = guess_from_result(&horizon->results[t]);
    return true;
}

static bool leave_forbidden(Horizon *horizon, double *const *fixed_costs, bool upward, Error *error)
{
    Offer **offers = NEW(horizon->arena, Offer *, horizon->count);
    for (int t = 0; t < horizon->count; t++)
        offers[t] = COPY(horizon->arena, horizon->inputs[t].offers, horizon->grid->resources.count);
    for (int round = 0; round < FORBIDDEN_ROUNDS && forbidden_narrow(horizon, offers, upward); round++)
        if (!solve_offers(horizon, offers, fixed_costs, error))
            return false;
    return true;
}

/* Moves units out of their forbidden regions, each to the nearer edge. If that adds penalties, the upper
 * edges are tried too, and the result with the lower penalties is kept. */
static bool avoid_forbidden(Horizon *horizon, double *const *fixed_costs, Error *error)
{
    bool any = false;
    EACH (const Resource, resource, horizon->grid->resources)
        any = any || resource->forbidden.count || resource->discrete;
    Horizon loose = *horizon, upper = *horizon;
    if (!any || !leave_forbidden(horizon, fixed_costs, false, error))
        return !any;
    if (clearing_penalties(horizon) > clearing_penalties(&loose) + 1 &&
        leave_forbidden(&upper, fixed_costs, true, error) &&
        clearing_penalties(&upper) < clearing_penalties(horizon))
        *horizon = upper;
    return true;
}

bool clearing_solve(Horizon *horizon, ClearMode mode, Error *error)
{
    Offer **offers = NEW(horizon->arena, Offer *, horizon->count);
    double **fixed_costs = NEW(horizon->arena, double *, horizon->count);
    for (int t = 0; t < horizon->count; t++) {
        fixed_costs[t] =
            mode == CLEAR_FIXED ? NULL : NEW(horizon->arena, double, horizon->grid->resources.count);
        offers[t] = offers_as_committed(horizon, &horizon->slots[t], mode, fixed_costs[t]);
    }
    return solve_offers(horizon, offers, fixed_costs, error) &&
           (mode != CLEAR_FIXED || avoid_forbidden(horizon, fixed_costs, error));
}

bool clearing_would_call(const Horizon *horizon, int t, int r)
{
    const Slot *slot = &horizon->slots[t];
    if (slot->on[r] || slot->forcings[r] != FREE)
        return false;
    Offer offer =
        offer_from_zero(horizon, slot, slot->offers[r], cost_of_being_on(horizon, slot, r, CLEAR_RELAXED));
    return offer.step_count &&
           offer.steps[0].price <= horizon->results[t].lmp[horizon_resource(horizon, r)->bus] + NOTICEABLE;
}

bool clearing_take_called(const Horizon *horizon)
{
    bool any = false;
    for (int t = 0; t < horizon->count; t++)
        EACH (const int, r, horizon->committed) {
            Slot *slot = &horizon->slots[t];
            if (slot->on[*r] || slot->forcings[*r] != FREE)
                continue;
            Award award = awards_find(horizon->results[t].awards, *r);
            double called_mw = horizon->results[t].mw[*r];
            for (Service service = 0; service < SERVICE_COUNT; service++)
                called_mw += award.mw[service] > 0 &&
                                     (service != SERVICE_NON_SPIN || !status_is_quick(horizon, slot, *r))
                                 ? award.mw[service]
                                 : 0;
            any |= slot->on[*r] = called_mw > NOTICEABLE;
        }
    return any;
}

double clearing_penalties(const Horizon *horizon)
{
    double cost = 0;
    for (int t = 0; t < horizon->count; t++)
        cost += horizon->results[t].penalty_cost * horizon->minutes / 60;
    return cost;
}

static double commitment_cost(const Horizon *horizon, int r)
{
    const Resource *resource = horizon_resource(horizon, r);
    UnitState state = horizon->initial[r];
    double cost = 0;
    SLOTS (slot, horizon) {
        double off_minutes = state.since ? (double)(slot->window.from - state.since) / MINUTE : INFINITY;
        if (slot->on[r] && state.status != UNIT_ON)
            cost += resource_start(resource, state.status == UNIT_OFF ? off_minutes : 0).cost;
        cost += slot->on[r] * offers_cost_at_pmin(horizon, slot, r) * horizon->minutes / 60;
        status_advance(&state, slot, slot->on[r]);
    }
    return cost;
}

double clearing_cost(const Horizon *horizon)
{
    double cost = 0;
    for (int t = 0; t < horizon->count; t++) {
        double rate = horizon->results[t].other_cost;
        for (int r = 0; r < horizon->grid->resources.count; r++)
            rate += offer_cost(&horizon->inputs[t].offers[r], horizon_resource(horizon, r)->pmin,
                               horizon->results[t].mw[r]);
        cost += rate * horizon->minutes / 60;
    }
    EACH (const int, r, horizon->committed)
        cost += commitment_cost(horizon, *r);
    return cost;
}
