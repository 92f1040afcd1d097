/* Builds the single-bus fleet from a relaxed dispatch. Each unit that is free to start or stop becomes a
 * ThermalUnit. All other supply is summed into one stepped curve for each interval. */
#include "backend/runs/single_bus_fleet.h"

#include "backend/commitment/commit.h"
#include "backend/market/offers.h"
#include "backend/market/priorities.h"
#include "backend/market/status.h"

/* Other supply is summed in bands of price, which widen by a third each away from the margin. */
enum { BANDS_EACH_WAY = 32, LONG_AGO = 100000 };
#define BAND_GROWTH 1.33
#define NARROWEST_BAND_SHARE 0.01

/* A resource counts as constrained if congestion moves its LMP by this share of the price of energy. */
#define HELD_SHARE 0.1
#define LEAST_PRICE_SCALE 10.0

/* A unit that can ramp this share of its range in one interval is given no ramp limit, because such a unit is
 * far quicker to plan. */
#define FAST_SHARE 0.4

/* One interval of the relaxed dispatch. */
typedef struct {
    const Horizon *horizon;
    const Slot *slot;
    const DispatchResult *result;
    double price, scale; /* the load-weighted price of energy, and its magnitude */
} RelaxedInterval;

static RelaxedInterval relaxed_interval_at(const Horizon *horizon, int t)
{
    const DispatchResult *result = &horizon->results[t];
    double sum = 0, load_mw = 0;
    for (int b = 0; b < horizon->grid->buses.count; b++) {
        sum += fabs(horizon->slots[t].demand.by_bus[b]) * result->energy[b];
        load_mw += fabs(horizon->slots[t].demand.by_bus[b]);
    }
    double price = load_mw > 0 ? sum / load_mw : 0;
    return (RelaxedInterval){horizon, &horizon->slots[t], result, price,
                             fmax(fabs(price), LEAST_PRICE_SCALE)};
}

static double premium_of(const RelaxedInterval *relaxed, int r)
{
    return relaxed->result->lmp[horizon_resource(relaxed->horizon, r)->bus] - relaxed->price;
}

/* Returns 1 if congestion raises the resource's LMP, -1 if it lowers it, and 0 if it hardly matters. */
static int congestion_of(const RelaxedInterval *relaxed, int r)
{
    double congestion =
        premium_of(relaxed, r) - relaxed->result->loss[horizon_resource(relaxed->horizon, r)->bus];
    return fabs(congestion) < HELD_SHARE * relaxed->scale ? 0 : congestion > 0 ? 1 : -1;
}

static int periods_in(const Horizon *horizon, double minutes)
{
    return (int)clamp(ceil(minutes / horizon->minutes - 1e-9), 0, LONG_AGO);
}

/* Returns a unit's cost curve, shifted by the premium at its bus. The curve reaches at least `lowest_mw`, the
 * lowest output that the unit can have ramped down to. */
static CostPoints costs_of(const RelaxedInterval *relaxed, int r, double lowest_mw)
{
    const Horizon *horizon = relaxed->horizon;
    const Resource *resource = horizon_resource(horizon, r);
    const Offer *offer = &relaxed->slot->offers[r];
    double premium = premium_of(relaxed, r), mw = relaxed->result->mw[r], price = 0;
    int congestion = congestion_of(relaxed, r);
    double top_mw =
        fmax(congestion < 0 ? clamp(mw, offer->low_mw, offer->high_mw) : offer->high_mw, lowest_mw);
    /* The marginal unit of a load pocket earns only its cost, so the search could drop it for nothing. A
     * discount on its minimum load cost keeps it on. */
    CostPoint point = {resource->pmin, offers_cost_at_pmin(horizon, relaxed->slot, r) *
                                               (congestion > 0 && mw > 0 ? 0.75 : 1) -
                                           premium * resource->pmin};
    CostPoints points = {NEW(horizon->arena, CostPoint, offer->step_count + 2), 1, offer->step_count + 2};
    points.items[0] = point;
    for (int s = 0; s <= offer->step_count; s++) {
        double next_mw = s < offer->step_count ? fmin(offer->steps[s].mw, top_mw) : top_mw;
        price = s < offer->step_count
                    ? fmax(offer->steps[s].price, horizon->grid->tariff.energy_bid_floor) - premium
                    : price;
        if (next_mw > point.mw + 1e-6)
            points.items[points.count++] = point =
                (CostPoint){next_mw, point.cost + price * (next_mw - point.mw)};
    }
    return points;
}

static double spare_of(const DispatchInput *input, int r, int *place)
{
    double mw = 0;
    while (*place < input->service_offers.count && input->service_offers.items[*place].resource < r)
        ++*place;
    if (*place == input->service_offers.count || input->service_offers.items[*place].resource != r)
        return 0;
    const ServiceOffer *offer = &input->service_offers.items[*place];
    for (Service service = 0; service <= SERVICE_NON_SPIN; service++)
        mw +=
            offer->steps[service].count ? offer->steps[service].items[offer->steps[service].count - 1].mw : 0;
    BidSteps flexible = offer->steps[SERVICE_FLEX_RAMP];
    return fmin(mw, offer->reach_mw) + (flexible.count ? flexible.items[0].mw : 0);
}

/* Adds a unit's start costs. The first real-time run does not know which units were started before it, so it
 * is charged only its share of a day's starts. */
static void add_starts(const Horizon *horizon, int r, ThermalUnit *unit)
{
    const Resource *resource = horizon_resource(horizon, r);
    bool shares = horizon->initial[r].status == UNIT_UNKNOWN && horizon->market == BID_MARKET_RTM;
    double scale = shares ? horizon->count / 24.0 : 60 / horizon->minutes;
    PUSH(horizon->arena, unit->starts, (StartCost){0, scale * resource->start_cost});
    EACH (const Start, start, resource->starts)
        PUSH(horizon->arena, unit->starts,
             (StartCost){periods_in(horizon, start->off_minutes), scale * start->cost});
}

static ThermalUnit unit_of(const Horizon *horizon, int r)
{
    const Resource *resource = horizon_resource(horizon, r);
    const UnitState *state = &horizon->initial[r];
    double ramp_mw = fmin(resource_ramp_mw(resource, horizon->minutes, false), resource->pmax);
    ramp_mw = ramp_mw >= FAST_SHARE * (resource->pmax - resource->pmin) ? resource->pmax : ramp_mw;
    double jump_mw = fmin(resource_ramp_mw(resource, horizon->minutes, true), resource->pmax);
    double minutes =
        state->since ? (double)(horizon->slots[0].window.from - state->since) / MINUTE : INFINITY;
    bool on = state->status == UNIT_ON;
    ThermalUnit unit = {
        resource->name,
        .pmin = resource->pmin,
        .pmax = resource->pmax,
        .ramp_up_mw = ramp_mw,
        .ramp_down_mw = ramp_mw,
        .start_mw = jump_mw,
        .stop_mw = jump_mw,
        .min_up_periods = periods_in(horizon, resource->min_up_minutes),
        .min_down_periods = periods_in(horizon, fmax(resource->min_down_minutes, resource->start_minutes)),
        .initially_on = on,
        .initial_mw = on ? fmax(resource->pmin, fmin(horizon->initial_mw[r], resource->pmax)) : 0,
        .unramped = isnan(horizon->initial_mw[r]),
    };
    unit.initial_mw = on && unit.unramped ? resource->pmin : unit.initial_mw;
    /* The forcings already enforce what is left of its minimum up or down time, so that counts as served. */
    unit.initial_periods =
        state->status == UNIT_UNKNOWN ? 0 : (int)clamp(minutes / horizon->minutes, 0, LONG_AGO);
    unit.initial_periods = max_int(unit.initial_periods, on ? unit.min_up_periods : unit.min_down_periods);
    add_starts(horizon, r, &unit);
    return unit;
}

/* If a unit's forcings conflict with its minimum times or ramps, those limits are dropped. status_follow
 * makes the final decision. */
static void make_feasible(const Horizon *horizon, Planner *planner, ThermalUnit *unit)
{
    if (commit_complete(planner, unit, NEW(horizon->arena, bool, horizon->count)))
        return;
    unit->min_up_periods = unit->min_down_periods = 0;
    unit->ramp_up_mw = unit->ramp_down_mw = unit->start_mw = unit->stop_mw = unit->pmax;
}

typedef struct {
    double mw[2 * BANDS_EACH_WAY + 1], cost[2 * BANDS_EACH_WAY + 1];
    double edges[BANDS_EACH_WAY]; /* distances from the margin */
    double least_mw;
} Bands;

static void add_to_bands(Bands *bands, const RelaxedInterval *relaxed, const Offer *offer, double premium)
{
    double bottom_mw = offer->low_mw;
    bands->least_mw += bottom_mw;
    for (const BidStep *step = offer->steps;
         step < offer->steps + offer->step_count && bottom_mw < offer->high_mw; step++) {
        double top_mw = clamp(step->mw, bottom_mw, offer->high_mw), price = step->price - premium;
        int away = 0;
        while (away < BANDS_EACH_WAY && fabs(price - relaxed->price) > bands->edges[away])
            away++;
        int band = BANDS_EACH_WAY + (price > relaxed->price ? away : -away);
        bands->mw[band] += top_mw - bottom_mw;
        bands->cost[band] += price * (top_mw - bottom_mw);
        bottom_mw = top_mw;
    }
}

/* Returns the offer of a resource outside the fleet, narrowed to the range that it can be counted on for. */
static Offer range_of(const RelaxedInterval *relaxed, int t, int r)
{
    const Horizon *horizon = relaxed->horizon;
    const Resource *resource = horizon_resource(horizon, r);
    Offer offer = horizon->inputs[t].offers[r];
    double mw = relaxed->result->mw[r],
           before_mw = t ? horizon->results[t - 1].mw[r] : horizon->initial_mw[r];
    if (offer.low_mw == offer.high_mw || resource->storage_mwh > 0 || isfinite(resource->daily_mwh) ||
        resource->hourly_block)
        return (Offer){mw, mw};
    Award award = awards_find(relaxed->result->awards, r);
    int congestion = congestion_of(relaxed, r);
    offer.low_mw = fmax(offer.low_mw + award.mw[SERVICE_REG_DOWN], before_mw - offer.ramp_mw);
    offer.high_mw = fmin(offer.high_mw - award.mw[SERVICE_REG_UP] - award_operating_mw(&award) -
                             award.mw[SERVICE_FLEX_RAMP],
                         before_mw + offer.ramp_mw);
    for (int s = 0; s < offer.step_count && offer.steps[s].priority && offer.steps[s].price < 0; s++)
        offer.low_mw = fmax(offer.low_mw, offer.steps[s].mw);
    offer.low_mw = congestion > 0 ? mw : fmin(offer.low_mw, mw);
    offer.high_mw = congestion < 0 ? mw : fmax(offer.high_mw, mw);
    return offer;
}

static void add_others(const RelaxedInterval *relaxed, int t, const bool *in_fleet, Fleet *fleet)
{
    const Horizon *horizon = relaxed->horizon;
    const DispatchResult *result = relaxed->result;
    Bands bands = {.edges = {NARROWEST_BAND_SHARE * relaxed->scale}};
    for (int i = 1; i < BANDS_EACH_WAY; i++)
        bands.edges[i] = BAND_GROWTH * bands.edges[i - 1];
    fleet->demand_mw[t] = result->shortage_mw - result->surplus_mw;
    for (int r = 0; r < horizon->grid->resources.count; r++) {
        fleet->demand_mw[t] += result->mw[r];
        if (!in_fleet[r]) {
            Offer range = range_of(relaxed, t, r);
            add_to_bands(&bands, relaxed, &range, premium_of(relaxed, r));
        }
    }
    for (int a = 0; relaxed->slot->reductions && a < horizon->grid->areas.count; a++) {
        fleet->demand_mw[t] += result->reduced_mw[a];
        add_to_bands(&bands, relaxed, &relaxed->slot->reductions[a], 0);
    }
    for (int i = 0; i < relaxed->slot->virtuals.count; i++) {
        fleet->demand_mw[t] += result->node_mw[i];
        add_to_bands(&bands, relaxed, &relaxed->slot->virtuals.items[i].offer, 0);
    }
    double top_mw = fleet->others[t].least_mw = bands.least_mw;
    for (int i = 0; i < COUNT(bands.mw); i++)
        if (bands.mw[i] > 1e-6)
            PUSH(horizon->arena, fleet->others[t].steps,
                 (BidStep){top_mw += bands.mw[i], bands.cost[i] / bands.mw[i]});
}

/* Returns the reserve that the fleet must hold: its awards in the relaxed dispatch, less the non-spin of
 * quick-start units that are off. */
static double reserve_of(const RelaxedInterval *relaxed, const bool *in_fleet)
{
    double mw = 0;
    EACH (const Award, award, relaxed->result->awards)
        if (in_fleet[award->resource]) {
            bool offline = !relaxed->slot->on[award->resource] && relaxed->result->mw[award->resource] <= 0 &&
                           status_is_quick(relaxed->horizon, relaxed->slot, award->resource);
            mw += award->mw[SERVICE_REG_UP] + award->mw[SERVICE_SPIN] + award->mw[SERVICE_FLEX_RAMP] +
                  !offline * award->mw[SERVICE_NON_SPIN];
        }
    return mw;
}

static void add_period(const Horizon *horizon, SingleBusFleet *single_bus, int t, const bool *in_fleet,
                       UnitPeriod *periods)
{
    RelaxedInterval relaxed = relaxed_interval_at(horizon, t);
    Fleet *fleet = &single_bus->fleet;
    for (int u = 0, place = 0; u < fleet->units.count; u++) {
        const ThermalUnit *unit = &fleet->units.items[u];
        int r = single_bus->resources.items[u];
        periods[u * horizon->count + t] =
            (UnitPeriod){costs_of(&relaxed, r, unit->initial_mw - (t + 1) * unit->ramp_down_mw),
                         spare_of(&horizon->inputs[t], r, &place), relaxed.slot->forcings[r]};
    }
    add_others(&relaxed, t, in_fleet, fleet);
    fleet->reserve_mw[t] = reserve_of(&relaxed, in_fleet);
    fleet->likely_prices[t] = relaxed.price;
    fleet->turnover += relaxed.scale * fabs(fleet->demand_mw[t]);
    fleet->shortage_price = fmax(fleet->shortage_price, priority_penalties(horizon, relaxed.slot).balance);
    fleet->scarcity_price =
        fmax(fleet->scarcity_price, horizon->grid->tariff.first_scarcity * relaxed.slot->bid_cap);
}

SingleBusFleet single_bus_fleet_new(const Horizon *horizon)
{
    Arena *arena = horizon->arena;
    int count = horizon->count;
    SingleBusFleet single_bus = {{count, NEW(arena, double, count), NEW(arena, double, count),
                                  NEW(arena, OtherSupply, count),
                                  .likely_prices = NEW(arena, double, count)}};
    bool *in_fleet = NEW(arena, bool, horizon->grid->resources.count);
    UnitPeriod *periods = NEW(arena, UnitPeriod, horizon->committed.count * count);
    EACH (const int, r, horizon->committed) {
        SLOTS (slot, horizon)
            in_fleet[*r] |= slot->forcings[*r] == FREE;
        if (!in_fleet[*r])
            continue;
        ThermalUnit unit = unit_of(horizon, *r);
        unit.by_period = periods + (ptrdiff_t)single_bus.resources.count * count;
        PUSH(arena, single_bus.fleet.units, unit);
        PUSH(arena, single_bus.resources, *r);
    }
    for (int t = 0; t < count; t++)
        add_period(horizon, &single_bus, t, in_fleet, periods);
    single_bus.planner = planner_new(arena, &single_bus.fleet);
    EACH (ThermalUnit, unit, single_bus.fleet.units)
        make_feasible(horizon, &single_bus.planner, unit);
    return single_bus;
}
