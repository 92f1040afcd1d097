/* Lays out a run's intervals, and finds each resource's output and state before the first of them. */
#include "backend/market/horizon.h"

#include "backend/grid/deal_query.h"
#include "backend/market/capability.h"
#include "backend/market/ratings.h"
#include "backend/market/timeline.h"

const Choice processes[] = {
    [PROCESS_DAM_MPM] = {"dam-mpm", "day-ahead market power mitigation"},
    [PROCESS_IFM] = {"ifm", "integrated forward market"},
    [PROCESS_RUC] = {"ruc", "residual unit commitment"},
    [PROCESS_ELC] = {"elc", "extremely long-start commitment"},
    [PROCESS_RTM_MPM] = {"rtm-mpm", "real-time market power mitigation"},
    [PROCESS_HASP] = {"hasp", "hour-ahead scheduling of block interties"},
    [PROCESS_FMM] = {"fmm", "RTUC and the fifteen-minute market"},
    [PROCESS_STUC] = {"stuc", "short-term unit commitment"},
    [PROCESS_RTD] = {"rtd", "five-minute economic dispatch"},
    [PROCESS_RTCD] = {"rtcd", "contingency dispatch"},
    [PROCESS_RTDD] = {"rtdd", "disturbance dispatch"},
    [PROCESS_RTMD] = {"rtmd", "manual dispatch"},
    {0},
};

const ProcessTraits process_traits[PROCESS_COUNT] = {
    [PROCESS_DAM_MPM] = {MARKET_DAM, .binds = true},
    [PROCESS_IFM] = {MARKET_DAM, .binds = true},
    [PROCESS_RUC] = {MARKET_DAM, .binds = true},
    [PROCESS_ELC] = {MARKET_DAM, .binds = true},
    [PROCESS_RTM_MPM] = {MARKET_FMM},
    [PROCESS_HASP] = {MARKET_FMM, .is_hourly = true},
    [PROCESS_FMM] = {MARKET_FMM, .binds = true},
    [PROCESS_STUC] = {MARKET_FMM, .is_hourly = true},
    [PROCESS_RTD] = {MARKET_RTD, .binds = true},
    [PROCESS_RTCD] = {MARKET_RTD, .binds = true, .is_ordered = true, .minutes = 10},
    [PROCESS_RTDD] = {MARKET_RTD, .binds = true, .is_ordered = true, .minutes = 10},
    [PROCESS_RTMD] = {MARKET_RTD, .binds = true, .is_ordered = true},
};

bool plan_has_on(const Outcome *plan, const Case *grid, int resource)
{
    UnitStatus status = plan->states[resource].status;
    return status == UNIT_ON ||
           (status == UNIT_RUC &&
            resource_start(&grid->resources.items[resource], INFINITY).minutes > STUC_REACH_MINUTES);
}

static Slot slot_new(const Horizon *horizon, Window window, bool binding)
{
    const RunInput *input = horizon->input;
    int resources = horizon->grid->resources.count;
    bool real_time = horizon->market == BID_MARKET_RTM;
    Slot slot = {
        .window = window,
        .hour = bid_hour(horizon->market, window.from),
        .unit_overrides =
            unit_overrides_of(horizon->arena, horizon->grid, &input->overrides, window, binding),
        .ratings = ratings_of(horizon->arena, horizon->grid, &input->overrides, window),
        .demand = demand_forecast(horizon->arena, horizon->grid, horizon->market, &input->overrides, window),
        .day_ahead = real_time ? history_at(input->history, TRACK_DAM, window.from) : NULL,
        .plan = real_time ? history_plan(input->history, window.from)
                          : history_at(input->history, TRACK_DAM, window.from),
        .forcings = NEW(horizon->arena, Forcing, resources),
        .on = NEW(horizon->arena, bool, resources),
    };
    const Outcome *fmm = horizon_is_rtd(horizon) ? history_at(input->history, TRACK_FMM, window.from) : NULL;
    slot.plan = fmm ? fmm : slot.plan;
    slot.day_ahead = fmm && horizon->grid->uses.zonal ? fmm : slot.day_ahead;
    slot.deals = deals_at(horizon->arena, horizon->grid->deals, horizon->market, window.from);
    slot.ratings = capability_reserve(horizon->arena, horizon->grid, slot.ratings, slot.deals,
                                      horizon_is_rtd(horizon) ? MARKET_RTD : MARKET_FMM);
    for (int r = 0; r < resources; r++) {
        slot.forcings[r] = FORCED_ON;
        slot.on[r] = true;
    }
    return slot;
}

static void start_as_the_case_says(const Horizon *horizon, int r)
{
    const Resource *resource = horizon_resource(horizon, r);
    UnitState *state = &horizon->initial[r];
    horizon->initial_mw[r] = resource->initial_mw;
    state->stored_mwh = resource->initial_mwh;
    if (!resource_is_committed(resource))
        return;
    state->status = isnan(resource->initial_mw) ? UNIT_UNKNOWN
                    : resource->initial_mw > 0  ? UNIT_ON
                                                : UNIT_OFF;
    if (isfinite(resource->initial_minutes))
        state->since = horizon->slots[0].window.from - (Instant)(resource->initial_minutes * MINUTE);
}

/* A first real-time run that begins within a day that has a plan takes each unit's state from that plan, and
 * may start it at any output. */
static void start_as_planned(const Horizon *horizon, const Outcome *plan, int r)
{
    const Outcome *before =
        history_at(horizon->input->history, TRACK_DAM, horizon->slots[0].window.from - HOUR / 2);
    UnitState *state = &horizon->initial[r];
    horizon->initial_mw[r] = NAN;
    *state = plan->states[r];
    state->status = plan_has_on(plan, horizon->grid, r) ? UNIT_ON : UNIT_OFF;
    state->stored_mwh = before ? before->states[r].stored_mwh : horizon_resource(horizon, r)->initial_mwh;
    state->used_mwh = before ? before->states[r].used_mwh : 0;
}

static void start_after(const Horizon *horizon, const Outcome *before, int r)
{
    bool on = plan_has_on(before, horizon->grid, r);
    horizon->initial[r] = before->states[r];
    horizon->initial[r].status = on ? UNIT_ON : UNIT_OFF;
    horizon->initial_mw[r] =
        on && before->states[r].status == UNIT_RUC ? horizon_resource(horizon, r)->pmin : before->mw[r];
}

/* RTD starts a unit from its last target if it can get there in time from its telemetered output, and
 * otherwise from the nearest output that it can reach. */
static void start_from_telemetry(const Horizon *horizon, int r)
{
    const RunInput *input = horizon->input;
    const Resource *resource = horizon_resource(horizon, r);
    Point seen = input->telemetry[r];
    double reach_mw = resource->ramp_mw_per_min * (double)later(1, input->start - seen.time) / MINUTE;
    if (horizon->initial[r].status == UNIT_ON && !isnan(horizon->initial_mw[r]) &&
        seen.time >= input->published - (Instant)horizon->grid->tariff.old_telemetry_seconds)
        horizon->initial_mw[r] =
            clamp(clamp(horizon->initial_mw[r], seen.value - reach_mw, seen.value + reach_mw),
                  fmin(resource->pmin, horizon->initial_mw[r]), resource->pmax);
}

static void set_start(const Horizon *horizon, const Outcome *before)
{
    const Slot *first = horizon->slots;
    const Outcome *plan = horizon->market == BID_MARKET_RTM ? first->plan : NULL;
    bool case_begins = first->window.from == case_span(horizon->grid).from;
    bool day_begins = first->window.from == day_start(first->hour.day);
    for (int r = 0; r < horizon->grid->resources.count; r++) {
        if (before)
            start_after(horizon, before, r);
        else if (plan && !(case_begins && !isnan(horizon_resource(horizon, r)->initial_mw)))
            start_as_planned(horizon, plan, r);
        else
            start_as_the_case_says(horizon, r);
        if (horizon->input->telemetry && horizon_is_rtd(horizon))
            start_from_telemetry(horizon, r);
        if (day_begins) {
            horizon->initial[r].starts = 0;
            horizon->initial[r].used_mwh = 0;
        }
    }
}

Horizon horizon_new(Arena *arena, const RunInput *input, Process process, Window span, const Outcome *before)
{
    const Case *grid = input->network->grid;
    const ProcessTraits *traits = &process_traits[process];
    Instant length = traits->minutes ? traits->minutes * MINUTE : market_length(traits->market);
    int count = (int)((span.to - span.from) / length);
    Horizon horizon = {
        .arena = arena,
        .input = input,
        .grid = grid,
        .process = process,
        .market = traits->market == MARKET_DAM ? BID_MARKET_DAM : BID_MARKET_RTM,
        .minutes = (double)length / MINUTE,
        .count = count,
        .binding_count = traits->market == MARKET_DAM ? count : traits->binds,
        .slots = NEW(arena, Slot, count),
        .initial_mw = NEW(arena, double, grid->resources.count),
        .initial = NEW(arena, UnitState, grid->resources.count),
    };
    for (int t = 0; t < count; t++)
        horizon.slots[t] = slot_new(&horizon, (Window){span.from + t * length, span.from + (t + 1) * length},
                                    t < horizon.binding_count);
    for (int r = 0; r < grid->resources.count; r++) {
        if (resource_is_committed(&grid->resources.items[r]))
            PUSH(arena, horizon.committed, r);
        if (grid->resources.items[r].ramps.count)
            PUSH(arena, horizon.segmented, r);
    }
    set_start(&horizon, before);
    return horizon;
}
