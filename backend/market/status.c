/* Decides which units a run must keep on, must keep off or may choose, from start times, minimum times and
 * earlier plans. */
#include "backend/market/status.h"

static bool is_unavailable(const Slot *slot, int r)
{
    return slot->offers[r].ceiling_mw <= 0;
}

static bool wants_off(const Slot *slot, int r)
{
    return slot->unit_overrides[r].max_mw <= 0 ||
           (!slot->offers[r].step_count && slot->unit_overrides[r].min_mw <= 0);
}

/* 7.7.15.2.2: a unit is not stopped for want of a bid that the binding run will have. */
static bool waits_for_binding_run(const Horizon *horizon, const Slot *slot, int r)
{
    return slot->unit_overrides[r].removed_ahead && slot->unit_overrides[r].max_mw > 0 &&
           horizon->initial[r].status == UNIT_ON;
}

static double minutes_since(const UnitState *state, Instant time)
{
    return state->since ? (double)(time - state->since) / MINUTE : INFINITY;
}

/* Whether a start that was ordered at `ordered` is done by `time`. */
static bool starts_in_time(const Resource *resource, const UnitState *state, Instant ordered, Instant time)
{
    return ordered != NEVER &&
           (double)(time - ordered) / MINUTE >= resource_start(resource, minutes_since(state, time)).minutes;
}

/* A unit must be on to self-schedule, to self-provide, and to hold day-ahead spin or regulation (34.7). */
static bool wants_on(const Horizon *horizon, const Slot *slot, int r)
{
    const Resource *resource = horizon_resource(horizon, r);
    Award award = slot->day_ahead ? awards_find(slot->day_ahead->awards, r) : (Award){r};
    for (Service service = 0; service <= SERVICE_REG_DOWN; service++) {
        const Bid *bid =
            unit_overrides_bid(&slot->unit_overrides[r], resource, service_product(service), slot->hour);
        bool provides = horizon->grid->uses.reserves && bid && bid->steps.items[0].priority;
        provides = provides || (slot->deals.count && horizon->market == BID_MARKET_RTM &&
                                deals_rmr_call(slot->deals, r, service));
        if ((service != SERVICE_NON_SPIN ||
             resource->start_minutes > horizon->grid->tariff.reserve_minutes) &&
            (provides || award.mw[service] > 0))
            return true;
    }
    bool bound_by_elc =
        horizon->market == BID_MARKET_DAM && slot->plan && slot->plan->states[r].status == UNIT_ON &&
        resource_start(resource, INFINITY).minutes > horizon->grid->tariff.extremely_long_start_minutes;
    return bound_by_elc || slot->unit_overrides[r].min_mw > 0 || slot->offers[r].steps[0].priority;
}

/* A real-time run must leave each unit as the longer plan has it. So the run stops a unit only if it can
 * start it again, and counts the cost of that start (34.6). */
static bool is_handed_back(const Horizon *horizon, const Slot *slot, int r)
{
    const Outcome *stuc = horizon->process == PROCESS_STUC
                              ? NULL
                              : history_at(horizon->input->history, TRACK_STUC, slot->window.from);
    const Outcome *longer = stuc ? stuc : slot->day_ahead;
    return horizon->market == BID_MARKET_RTM && slot == &horizon->slots[horizon->count - 1] && longer &&
           plan_has_on(longer, horizon->grid, r);
}

/* Returns whether a unit has been on long enough, and could have ramped low enough, to be off in this
 * interval. */
static bool can_stop(const Horizon *horizon, const Slot *slot, const Resource *resource,
                     const UnitState *state, double lowest_mw)
{
    return minutes_since(state, slot->window.from) >= resource->min_up_minutes &&
           !(lowest_mw > resource_ramp_mw(resource, horizon->minutes, true) + 1e-3);
}

static bool can_start(const Slot *slot, const Resource *resource, const UnitState *state)
{
    return minutes_since(state, slot->window.from) >= resource->min_down_minutes &&
           state->starts < resource->daily_starts;
}

static void begin_day(UnitState *state, const Slot *slot, const Slot *first)
{
    state->starts = slot > first && slot->hour.day != slot[-1].hour.day ? 0 : state->starts;
}

/* Returns the forcing of a unit that has been off so far. Within its start time it can only do as an earlier
 * run told it (34.3.2). */
static Forcing while_off(const Horizon *horizon, const Slot *slot, int r, const UnitState *state)
{
    const Resource *resource = horizon_resource(horizon, r);
    if (!can_start(slot, resource, state))
        return FORCED_OFF;
    if (starts_in_time(resource, state, earlier(horizon->input->published, slot->unit_overrides[r].called),
                       slot->window.from))
        return FREE;
    return slot->plan && plan_has_on(slot->plan, horizon->grid, r) && !wants_off(slot, r) ? FORCED_ON
                                                                                          : FORCED_OFF;
}

/* Returns the forcing of a unit that could physically be either on or off. */
static Forcing as_wanted(const Horizon *horizon, const Slot *slot, int r)
{
    if (waits_for_binding_run(horizon, slot, r))
        return FORCED_ON;
    if (wants_off(slot, r))
        return FORCED_OFF;
    return wants_on(horizon, slot, r) || is_handed_back(horizon, slot, r) ? FORCED_ON : FREE;
}

static void decide_unit(const Horizon *horizon, int r)
{
    const Resource *resource = horizon_resource(horizon, r);
    UnitState state = horizon->initial[r]; /* for as long as the forcings leave no choice */
    double lowest_mw = horizon->initial_mw[r];
    SLOTS (slot, horizon) {
        Forcing forcing = FREE;
        begin_day(&state, slot, horizon->slots);
        if (is_unavailable(slot, r))
            forcing = FORCED_OFF;
        else if (state.status == UNIT_ON && !can_stop(horizon, slot, resource, &state, lowest_mw))
            forcing = FORCED_ON;
        else if (state.status == UNIT_OFF)
            forcing = while_off(horizon, slot, r, &state);
        forcing = forcing == FREE ? as_wanted(horizon, slot, r) : forcing;
        if (forcing == FREE)
            state.status = UNIT_UNKNOWN;
        else if (state.status != UNIT_UNKNOWN)
            status_advance(&state, slot, forcing == FORCED_ON);
        lowest_mw =
            state.status == UNIT_ON ? lowest_mw - resource_ramp_mw(resource, horizon->minutes, false) : 0;
        slot->forcings[r] = forcing;
        slot->on[r] = forcing == FORCED_ON;
    }
}

void status_decide(const Horizon *horizon)
{
    EACH (const int, r, horizon->committed)
        decide_unit(horizon, *r);
}

void status_adopt(const Horizon *horizon)
{
    EACH (const int, each, horizon->committed) {
        int r = *each;
        bool planned = horizon->initial[r].status != UNIT_OFF;
        SLOTS (slot, horizon) {
            const UnitOverrides *overridden = &slot->unit_overrides[r];
            planned = slot->plan ? plan_has_on(slot->plan, horizon->grid, r) : planned;
            bool called =
                overridden->min_mw > 0 && (horizon->initial[r].status == UNIT_ON ||
                                           starts_in_time(horizon_resource(horizon, r), &horizon->initial[r],
                                                          overridden->called, slot->window.from));
            slot->on[r] = (planned || called) && overridden->max_mw > 0;
            bool stands_by = !slot->on[r] && slot->plan && slot->offers[r].high_mw > 0 &&
                             !wants_off(slot, r) &&
                             awards_find(slot->plan->awards, r).mw[SERVICE_NON_SPIN] > 0;
            slot->forcings[r] = slot->on[r] ? FORCED_ON : stands_by ? FREE : FORCED_OFF;
        }
    }
    status_follow(horizon);
}

void status_follow(const Horizon *horizon)
{
    EACH (const int, r, horizon->committed) {
        const Resource *resource = horizon_resource(horizon, *r);
        UnitState state = horizon->initial[*r];
        double lowest_mw = horizon->initial_mw[*r];
        SLOTS (slot, horizon) {
            bool *on = &slot->on[*r];
            begin_day(&state, slot, horizon->slots);
            *on = *on || (state.status == UNIT_ON && !can_stop(horizon, slot, resource, &state, lowest_mw));
            *on = *on && !is_unavailable(slot, *r) &&
                  (state.status != UNIT_OFF || can_start(slot, resource, &state));
            status_advance(&state, slot, *on);
            lowest_mw = *on ? lowest_mw - resource_ramp_mw(resource, horizon->minutes, false) : 0;
        }
    }
}

void status_catch_up(const Horizon *horizon)
{
    const History *history = horizon->input->history;
    Instant start = horizon->slots[0].window.from;
    const Outcome *expected = history_at(history, TRACK_RTD, start - 1);
    const Outcome *done = history_latest(history, TRACK_RTD)->items;
    bool same_day = trading_day(start - 1) == horizon->slots[0].hour.day;
    for (int r = 0; expected && r < horizon->grid->resources.count; r++) {
        UnitState *state = &horizon->initial[r];
        state->stored_mwh = expected->states[r].stored_mwh;
        state->used_mwh = same_day ? expected->states[r].used_mwh : 0;
        if (done->states[r].status == state->status || done->states[r].since <= state->since ||
            expected->states[r].status == state->status)
            continue;
        *state = expected->states[r];
        state->starts *= same_day;
        horizon->initial_mw[r] = expected->mw[r];
    }
}

/* A unit that a first run finds on, or off, is taken to have been so for a long time. */
void status_advance(UnitState *state, const Slot *slot, bool on)
{
    if (state->status == (on ? UNIT_OFF : UNIT_ON)) {
        state->since = slot->window.from;
        state->starts += on;
    }
    state->status = on ? UNIT_ON : UNIT_OFF;
}

bool status_is_quick(const Horizon *horizon, const Slot *slot, int r)
{
    const Resource *resource = horizon_resource(horizon, r);
    UnitState state = horizon->initial[r];
    for (const Slot *earlier_slot = horizon->slots; earlier_slot <= slot; earlier_slot++) {
        begin_day(&state, earlier_slot, horizon->slots);
        status_advance(&state, earlier_slot, earlier_slot->on[r]);
    }
    return can_start(slot, resource, &state) && !is_unavailable(slot, r) &&
           slot->unit_overrides[r].max_mw > 0 &&
           resource_start(resource, minutes_since(&state, slot->window.from)).minutes <=
               horizon->grid->tariff.reserve_minutes;
}
