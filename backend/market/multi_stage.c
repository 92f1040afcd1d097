/* Chooses each multi-stage generator's configurations over a horizon, by dynamic programming (27.8). */
#include "backend/market/multi_stage.h"

/* Penalties in $/MWh. MUST is for missing what an instruction or an outage requires, and SHOULD for leaving
 * the output that the unit is to follow. */
#define MUST 1e7
#define SHOULD 1e4

Configuration multi_stage_rated(const Resource *resource, const Slot *slot, int configuration)
{
    Configuration own = resource->configurations.items[configuration - 1];
    const ConfigurationRerate *rerate = deals_rerate(slot->deals, resource->number, configuration - 1);
    if (rerate && rerate->pmin_mw > own.pmin) {
        own.min_load_cost += isnan(resource->deb)
                                 ? offer_cost(&slot->offers[resource->number], own.pmin, rerate->pmin_mw)
                                 : resource->deb * (rerate->pmin_mw - own.pmin);
        own.pmin = rerate->pmin_mw;
    }
    own.pmax = rerate ? fmin(own.pmax, rerate->pmax_mw) : own.pmax;
    return own;
}

double multi_stage_extra_cost(const Resource *resource, const Slot *slot, int configuration)
{
    if (!configuration)
        return 0;
    Configuration own = multi_stage_rated(resource, slot, configuration);
    Offer offer = slot->offers[resource->number];
    double bid_from_mw = resource->pmin;
    for (int s = 0; s < offer.step_count && offer.steps[s].priority; s++)
        bid_from_mw = offer.steps[s].mw;
    return own.pmin <= bid_from_mw && bid_from_mw > resource->pmin
               ? 0
               : own.min_load_cost - resource->min_load_cost - offer_cost(&offer, bid_from_mw, own.pmin);
}

double multi_stage_transition_cost(const Resource *resource, int from, int to)
{
    return to ? resource->configurations.items[max_int(from, 1) - 1].to[to - 1].cost : 0;
}

typedef struct {
    const Horizon *horizon;
    const Resource *resource;
    int r;
    bool by_price;
} Chooser;

/* An instruction for exactly a configuration's range is an order to be in it. */
static bool is_ordered_elsewhere(const Resource *resource, const Slot *slot, int configuration)
{
    const UnitOverrides *overridden = &slot->unit_overrides[resource->number];
    for (int c = 1; c <= resource->configurations.count; c++) {
        const Configuration *other = &resource->configurations.items[c - 1];
        if (other->pmin == overridden->min_mw && other->pmax == overridden->max_mw)
            return c != configuration;
    }
    return false;
}

/* Returns the MW by which a configuration misses what the unit must do. A physical limit weighs far more than
 * an instruction. */
static double miss_mw(const Chooser *chooser, const Slot *slot, int configuration)
{
    const Offer *offer = &slot->offers[chooser->r];
    Configuration own = multi_stage_rated(chooser->resource, slot, configuration);
    return fmax(0, fmax(own.pmin, offer->low_mw) - fmin(own.pmax, offer->high_mw)) +
           is_ordered_elsewhere(chooser->resource, slot, configuration) +
           (own.pmin > offer->ceiling_mw) * 2 * chooser->resource->pmax;
}

/* Returns the cost of being in a configuration in interval t, in $/h. */
static double cost_in(const Chooser *chooser, int t, int configuration)
{
    const Horizon *horizon = chooser->horizon;
    const Slot *slot = &horizon->slots[t];
    const Offer *offer = &slot->offers[chooser->r];
    if (!configuration || !slot->on[chooser->r])
        return !configuration == !slot->on[chooser->r] ? 0 : INFINITY;
    Configuration own = multi_stage_rated(chooser->resource, slot, configuration);
    double low_mw = fmax(own.pmin, offer->low_mw), high_mw = fmin(own.pmax, offer->high_mw), mw = low_mw;
    double cost = multi_stage_extra_cost(chooser->resource, slot, configuration) +
                  MUST * miss_mw(chooser, slot, configuration);
    if (horizon_is_rtd(horizon))
        return cost + (slot->plan && slot->plan->states[chooser->r].configuration != configuration
                           ? 100 * SHOULD
                           : 0);
    const DispatchResult *result = &horizon->results[t];
    if (!chooser->by_price)
        return cost +
               SHOULD * fabs(result->mw[chooser->r] - clamp(result->mw[chooser->r], own.pmin, own.pmax));
    double lmp = result->lmp[chooser->resource->bus];
    for (int s = 0; s < offer->step_count && offer->steps[s].price < lmp; s++)
        mw = clamp(offer->steps[s].mw, mw, fmax(mw, high_mw));
    return cost + offer_cost(offer, chooser->resource->pmin, mw) - lmp * mw;
}

/* A sequence of configurations through the slots so far. */
typedef struct {
    double cost;
    Instant since;
    int before; /* the configuration in the slot before */
} Sequence;

/* A transition takes its time from when the run is published, unless an earlier run has already called for
 * it, and from the last transition. An instruction waives a configuration's minimum time, and a derate waives
 * all of these times. */
static bool can_move(const Chooser *chooser, int t, int from, Instant since, int to)
{
    const Horizon *horizon = chooser->horizon;
    const Slot *slot = &horizon->slots[t];
    if (from == to || !to || (!from && to == 1) || (t == 0 && isnan(horizon->initial_mw[chooser->r])))
        return true;
    const Configuration *old = &chooser->resource->configurations.items[max_int(from, 1) - 1];
    struct Transition way = old->to[to - 1];
    bool was_planned = slot->plan && slot->plan->states[chooser->r].configuration == to;
    const UnitOverrides *overridden = &slot->unit_overrides[chooser->r];
    double minutes_in = (double)(slot->window.from - since) / MINUTE;
    if (!from)
        return way.minutes <= horizon->minutes;
    if (old->pmin > slot->offers[chooser->r].ceiling_mw)
        return true;
    if (was_planned && horizon_is_rtd(horizon))
        return minutes_in >= way.moving_minutes;
    bool is_forced = unit_is_instructed(overridden) && miss_mw(chooser, slot, from) > 0;
    return (way.is_direct || way.minutes <= horizon->minutes || was_planned) &&
           minutes_in >= fmax(way.moving_minutes, is_forced ? 0 : old->min_up_minutes) &&
           (was_planned || horizon->market == BID_MARKET_DAM ||
            (double)(slot->window.from - horizon->input->published) >= way.minutes * MINUTE);
}

/* Only the cheapest sequence into each configuration is kept, so a minimum time can now and then rule out the
 * best sequence. */
static void choose(const Chooser *chooser)
{
    const Horizon *horizon = chooser->horizon;
    const UnitState *initial = &horizon->initial[chooser->r];
    int states = chooser->resource->configurations.count + 1, best = 0;
    Sequence *sequences = NEW(horizon->arena, Sequence, (horizon->count + 1) * states), *last = sequences;
    for (int c = 0; c < states; c++)
        last[c] = (Sequence){c == (initial->status == UNIT_OFF ? 0 : max_int(1, initial->configuration)) ||
                                     (c && isnan(horizon->initial_mw[chooser->r]) && !initial->configuration)
                                 ? 0
                                 : INFINITY,
                             initial->configured};
    for (int t = 0; t < horizon->count; t++, last += states)
        for (int to = 0; to < states; to++) {
            Sequence *next = &last[states + to];
            double own = cost_in(chooser, t, to) * horizon->minutes / 60;
            next->cost = INFINITY;
            for (int from = 0; from < states; from++) {
                double cost =
                    last[from].cost + own + multi_stage_transition_cost(chooser->resource, from, to);
                if (cost < next->cost && can_move(chooser, t, from, last[from].since, to))
                    *next =
                        (Sequence){cost, from == to ? last[from].since : horizon->slots[t].window.from, from};
            }
        }
    for (int c = 0; c < states; c++)
        best = last[c].cost < last[best].cost ? c : best;
    for (int t = horizon->count - 1; t >= 0; t--, best = last[best].before, last -= states)
        horizon->slots[t].configurations[chooser->r] = (unsigned char)best;
}

/* 34.17.1: a unit jumps at once across a gap between the ranges of two configurations. */
static void narrow(const Horizon *horizon, const Resource *resource)
{
    int r = resource->number;
    double low_mw = horizon->initial_mw[r], high_mw = low_mw;
    SLOTS (slot, horizon) {
        Offer *offer = &slot->offers[r];
        Configuration own = slot->configurations[r]
                                ? multi_stage_rated(resource, slot, slot->configurations[r])
                                : resource->configurations.items[0];
        offer->low_mw = fmin(clamp(offer->low_mw, own.pmin, own.pmax), offer->ceiling_mw);
        offer->ceiling_mw = fmin(offer->ceiling_mw, own.pmax);
        offer->high_mw = clamp(offer->high_mw, offer->low_mw, offer->ceiling_mw);
        slot->gaps_mw[r] = slot->configurations[r] && !isnan(low_mw)
                               ? fmax(0, fmax(own.pmin - high_mw, low_mw - own.pmax))
                               : 0;
        low_mw = own.pmin;
        high_mw = own.pmax;
    }
}

bool multi_stage_apply(const Horizon *horizon)
{
    EACH (const Resource, resource, horizon->grid->resources)
        if (resource->configurations.count)
            return horizon->process != PROCESS_RUC;
    return false;
}

void multi_stage_choose(const Horizon *horizon, bool by_price)
{
    int count = horizon->grid->resources.count;
    if (!multi_stage_apply(horizon))
        return;
    SLOTS (slot, horizon) {
        slot->whole_offers = slot->offers;
        slot->offers = COPY(horizon->arena, slot->offers, count);
        slot->configurations = NEW(horizon->arena, unsigned char, count);
        slot->gaps_mw = NEW(horizon->arena, double, count);
    }
    for (int r = 0; r < count; r++)
        if (horizon_resource(horizon, r)->configurations.count) {
            choose(&(Chooser){horizon, horizon_resource(horizon, r), r, by_price});
            narrow(horizon, horizon_resource(horizon, r));
        }
}

/* The offers keep their present steps, because those may have been mitigated meanwhile. */
void multi_stage_forget(const Horizon *horizon)
{
    SLOTS (slot, horizon) {
        for (int r = 0; slot->configurations && r < horizon->grid->resources.count; r++) {
            Offer whole = slot->whole_offers[r];
            if (horizon_resource(horizon, r)->configurations.count)
                slot->offers[r] = (Offer){whole.low_mw,  whole.high_mw,         whole.ceiling_mw,
                                          whole.ramp_mw, slot->offers[r].steps, slot->offers[r].step_count};
        }
        slot->configurations = NULL;
        slot->gaps_mw = NULL;
    }
}

double multi_stage_cost(const Horizon *horizon)
{
    double cost = 0;
    EACH (const Resource, resource, horizon->grid->resources)
        for (int t = 0, r = resource->number; resource->configurations.count && t < horizon->count; t++) {
            const Slot *slot = &horizon->slots[t];
            cost += multi_stage_extra_cost(resource, slot, slot->configurations[r]) * horizon->minutes / 60 +
                    multi_stage_transition_cost(
                        resource, t ? slot[-1].configurations[r] : horizon->initial[r].configuration,
                        slot->configurations[r]);
        }
    return cost;
}

/* If no configuration was chosen, the unit is in the lowest one that reaches its output. */
void multi_stage_advance(const Horizon *horizon, const Slot *slot, int r, double mw, UnitState *state)
{
    const Resource *resource = horizon_resource(horizon, r);
    int configuration = slot->configurations ? slot->configurations[r] : 0;
    for (int c = resource->configurations.count; !(slot->configurations && slot->configurations[r]) && c >= 1;
         c--)
        configuration =
            mw <= resource->configurations.items[c - 1].pmax || !configuration ? c : configuration;
    configuration = state->status == UNIT_ON ? configuration : 0;
    state->configured = !configuration                          ? 0
                        : configuration == state->configuration ? state->configured
                                                                : slot->window.from;
    state->configuration = (unsigned char)configuration;
}
