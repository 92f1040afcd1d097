/* Bid cost recovery (11.8): each resource's eligible costs and revenues, interval by interval. */
#include "backend/market/multi_stage.h"
#include "backend/market/offers.h"
#include "backend/operations/conformance.h"
#include "backend/settlement/exceptional.h"
#include "backend/settlement/ledger.h"

static bool is_eligible(const Resource *unit)
{
    return unit->type != RESOURCE_EXPORT && !unit->hourly_block;
}

/* 11.8.1: returns whether the market committed the unit, and not a self-schedule, an RMR dispatch or a test.
 */
static bool is_markets_own(const PublishedInterval *market, int r)
{
    const Resource *unit = &market->grid->resources.items[r];
    const Offer *offer = &market->slot->offers[r];
    const Record *order = published_instruction(market, RECORD_EXCEPTIONAL, r, 1);
    return resource_is_committed(unit) && !unit->must_run &&
           !(offer->step_count && offer->steps[0].priority) &&
           !market->slot->unit_overrides[r].rmr_dispatched &&
           !(order && order->instruction.min_mw > 0 && exceptional_is_test(order->instruction.type));
}

/* Adds a cost and a revenue to a resource's account. The performance metric scales down positive costs and
 * negative revenues, so it never works in the resource's favour. */
static void accrue(const Hour *hour, int r, Pool pool, double *kind, Earnings dollars, double metric)
{
    Account *account = &hour->ledger->accounts[r];
    dollars.cost *= dollars.cost > 0 ? metric : 1;
    dollars.revenue *= dollars.revenue < 0 ? metric : 1;
    kind[pool] += dollars.cost;
    account->revenue[pool] += dollars.revenue;
    account->shortfall[pool][hour->index] += dollars.cost - dollars.revenue;
}

static Earnings for_interval(double cost_an_hour, double revenue_an_hour)
{
    return (Earnings){cost_an_hour * INTERVAL_HOURS, revenue_an_hour * INTERVAL_HOURS};
}

void bid_cost_accrue_capacity(const Hour *hour, int r, Pool pool, double cost, double revenue)
{
    if (is_eligible(&hour->grid->resources.items[r]))
        accrue(hour, r, pool, hour->ledger->accounts[r].bid_cost, (Earnings){cost, revenue}, 1);
}

/* 11.8.4.1.5: counts the energy that the market dispatched on the resource's own bid. Energy below its
 * minimum has no bid, and counts only as revenue. */
void bid_cost_count_slice(const Hour *hour, const Movement *movement, Slice slice, Earnings *earnings)
{
    const PublishedInterval *market = movement->market;
    int r = movement->resource;
    double mw = copysign(slice.high_mw - slice.low_mw, movement->to_mw - movement->from_mw),
           lmp = published_lmp(market, r), middle_mw = (slice.low_mw + slice.high_mw) / 2;
    bool is_economic = slice.type == ENERGY_OPTIMAL || slice.type == ENERGY_PUMPING;
    if (slice.type == ENERGY_MIN_LOAD ||
        (is_economic && middle_mw > 0 && middle_mw < market->grid->resources.items[r].pmin)) {
        earnings->min_load_revenue += mw * lmp;
    } else if (is_economic && slice.step && !slice.step->priority &&
               middle_mw < market->slot->offers[r].ceiling_mw &&
               !(market->slot->unit_overrides[r].rmr_dispatched &&
                 middle_mw < market->slot->unit_overrides[r].min_mw)) {
        earnings->cost +=
            mw * deviation_bid(hour, r, slice.step->price, lmp, middle_mw > hour->dam.outcome->mw[r]);
        earnings->revenue += mw * lmp;
    }
}

/* 11.8.2.5, 11.8.4.4: returns the performance metric. It is 1 if the meter is within the tolerance band, and
 * otherwise the share of the move from `base_mw` that the unit made. */
static double performance(const Hour *hour, int r, double base_mw, double expected_mw, double metered_mw)
{
    if (fabs(metered_mw - expected_mw) <=
            conformance_band_mw(&hour->grid->tariff, &hour->grid->resources.items[r]) ||
        expected_mw == base_mw)
        return 1;
    return clamp((metered_mw - base_mw) / (expected_mw - base_mw), 0, 1);
}

/* A unit's commitment and performance in one interval. */
typedef struct {
    bool runs;          /* it is dispatched on, and its meter agrees */
    bool scheduled;     /* the IFM has it on */
    bool ifm_committed; /* the IFM has it on by the market's own choice */
    bool decommitted;   /* the IFM has it on, and real time has shut it down */
    double metric;      /* its real-time performance metric */
} UnitCommitment;

static void accrue_day_ahead(const Hour *hour, int t, int r, UnitCommitment commitment)
{
    const PublishedInterval *dam = &hour->dam, *rtd = &hour->rtd[t];
    const Resource *unit = &dam->grid->resources.items[r];
    const Offer *offer = &dam->slot->offers[r];
    const UnitOverrides *overridden = &dam->slot->unit_overrides[r];
    Account *account = &hour->ledger->accounts[r];
    double lmp = published_lmp(dam, r), least_mw = fmax(fmax(0, unit->pmin), overridden->rerated_mw),
           floor_mw = least_mw;
    double top_mw = fmin(dam->outcome->mw[r], fmax(least_mw, rtd->slot->offers[r].ceiling_mw));
    if (commitment.ifm_committed)
        accrue(hour, r, POOL_IFM, account->min_load_cost,
               for_interval(offers_min_load_cost(dam->horizon, dam->slot, r), lmp * fmin(least_mw, top_mw)),
               commitment.decommitted ? commitment.metric : 1);
    for (int s = 0; s < offer->step_count && offer->steps[s].priority; s++)
        floor_mw = fmax(floor_mw, offer->steps[s].mw);
    floor_mw = overridden->rmr_dispatched ? fmax(floor_mw, overridden->min_mw) : floor_mw;
    if (top_mw > floor_mw || (top_mw < 0 && floor_mw == 0))
        accrue(hour, r, POOL_IFM, account->bid_cost,
               for_interval(top_mw > 0 ? offer_cost(offer, floor_mw, top_mw) : -offer_cost(offer, top_mw, 0),
                            lmp * (top_mw - floor_mw)),
               commitment.decommitted ? commitment.metric
                                      : performance(hour, r, top_mw > 0 ? least_mw : 0,
                                                    top_mw > 0 ? fmin(top_mw, rtd->outcome->mw[r])
                                                               : fmax(top_mw, rtd->outcome->mw[r]),
                                                    hour_meter(hour, t, r)));
}

double bid_cost_of_start(const Hour *hour, int t, int r)
{
    const Outcome *before = t ? hour->rtd[t - 1].outcome : hour->before.outcome;
    Instant stopped = before ? before->states[r].since : 0;
    return resource_start(&hour->rtd[t].grid->resources.items[r],
                          stopped ? (double)(hour_interval(hour, t) - stopped) / MINUTE : INFINITY)
        .cost;
}

static void add_start(Account *account, double sign)
{
    account->start_cost[account->start.pool] += sign * account->start.cost;
    account->shortfall[account->start.pool][account->start.hour] += sign * account->start.cost;
}

/* A start's cost belongs to the IFM, at the day-ahead bid, if the unit stays on into an IFM commitment period
 * that began today and has had no start yet. The cost is not recovered if the run turns out to be a
 * self-commitment or an RMR dispatch (11.8.2.1.1, 11.8.3.1.1, 11.8.4.1.1). */
static void accrue_start(const Hour *hour, int t, int r, UnitCommitment commitment, Pool pool)
{
    Account *account = &hour->ledger->accounts[r];
    Instant period = hour->dam.outcome->states[r].since;
    if (!commitment.runs) {
        account->start.cost = 0;
        return;
    }
    if (hour->rtd[t].outcome->states[r].since == hour_interval(hour, t)) {
        account->start.cost = bid_cost_of_start(hour, t, r);
        account->start.pool = pool;
        account->start.hour = hour->index;
        add_start(account, 1);
    }
    if (account->start.cost == 0 || account->start.pool == POOL_IFM)
        return;
    if (commitment.ifm_committed && period >= hour->ledger->day_start && period != account->claimed) {
        add_start(account, -1);
        account->start.pool = POOL_IFM;
        account->start.cost +=
            hour->dam.grid->resources.items[r].start_cost - hour->rtd[t].grid->resources.items[r].start_cost;
        account->claimed = period;
        add_start(account, 1);
    } else if (!is_markets_own(&hour->rtd[t], r) || (commitment.scheduled && !commitment.ifm_committed)) {
        add_start(account, -1);
        account->start.cost = 0;
    }
}

/* 11.8.1.3: the IFM bears the cost of the configuration that it scheduled, and real time the cost of any
 * change from it. */
static void accrue_configuration(const Hour *hour, int t, int r, UnitCommitment commitment, Pool pool)
{
    const PublishedInterval *rtd = &hour->rtd[t];
    const Resource *unit = &rtd->grid->resources.items[r];
    const Outcome *before = t ? hour->rtd[t - 1].outcome : hour->before.outcome;
    Account *account = &hour->ledger->accounts[r];
    int now = rtd->outcome->states[r].configuration,
        planned = commitment.scheduled ? hour->dam.outcome->states[r].configuration : 0;
    double planned_cost = multi_stage_extra_cost(unit, hour->dam.slot, planned);
    if (!commitment.runs || rtd->slot->unit_overrides[r].rmr_dispatched)
        return;
    accrue(hour, r, POOL_IFM, account->min_load_cost, for_interval(planned_cost, 0), 1);
    accrue(hour, r, pool, account->min_load_cost,
           for_interval(multi_stage_extra_cost(unit, rtd->slot, now) - planned_cost, 0), commitment.metric);
    if (before && now)
        accrue(hour, r, now == planned ? POOL_IFM : pool, account->start_cost,
               (Earnings){multi_stage_transition_cost(unit, before->states[r].configuration, now)}, 1);
}

/* 11.8.2.1.3, 11.8.4.1.3: counts the shut-down cost of a pump that the market stops, if its meter shows the
 * stop. The cost belongs to the IFM if the IFM has the pump off. */
static void accrue_pump_stop(const Hour *hour, int t, int r)
{
    const PublishedInterval *rtd = &hour->rtd[t];
    const Resource *unit = &hour->grid->resources.items[r];
    const Outcome *before = t ? hour->rtd[t - 1].outcome : hour->before.outcome;
    const BidStep *step = published_bid_step(rtd, r, rtd->outcome->mw[r]);
    if (before && before->mw[r] < 0 && rtd->outcome->mw[r] >= 0 &&
        hour_meter(hour, t, r) >= -conformance_band_mw(&hour->grid->tariff, unit) &&
        !rtd->slot->unit_overrides[r].out && rtd->slot->offers[r].step_count && !(step && step->priority))
        accrue(hour, r, hour->period->dam.outcome && hour->dam.outcome->mw[r] >= 0 ? POOL_IFM : POOL_RTM,
               hour->ledger->accounts[r].start_cost, (Earnings){unit->pump_stop_cost}, 1);
}

static UnitCommitment commitment_of(const Hour *hour, int t, int r)
{
    const PublishedInterval *rtd = &hour->rtd[t];
    const Resource *unit = &hour->grid->resources.items[r];
    double metered_mw = hour_meter(hour, t, r);
    bool is_on = rtd->outcome->states[r].status == UNIT_ON && !rtd->slot->unit_overrides[r].out;
    UnitCommitment commitment = {
        is_on &&
            (unit->pmin <= 0 ||
             (metered_mw > 0 && metered_mw >= unit->pmin - conformance_band_mw(&hour->grid->tariff, unit))),
        hour->period->dam.outcome && hour->dam.outcome->states[r].status == UNIT_ON};
    commitment.ifm_committed = commitment.scheduled && is_markets_own(&hour->dam, r);
    commitment.decommitted = commitment.scheduled && !is_on && !rtd->slot->unit_overrides[r].out &&
                             !unit_overrides_bar(&rtd->slot->unit_overrides[r], unit, PRODUCT_ENERGY);
    commitment.metric = performance(hour, r, hour->dam.outcome->mw[r], rtd->outcome->mw[r], metered_mw);
    return commitment;
}

void bid_cost_accrue_interval(const Hour *hour, int t, int r, Earnings earnings)
{
    const PublishedInterval *rtd = &hour->rtd[t];
    const Resource *unit = &hour->grid->resources.items[r];
    Account *account = &hour->ledger->accounts[r];
    if (!is_eligible(unit))
        return;
    UnitCommitment commitment = commitment_of(hour, t, r);
    Pool pool = hour->dam.outcome->states[r].status == UNIT_RUC ? POOL_RUC : POOL_RTM;
    if (commitment.scheduled && (commitment.runs || commitment.decommitted))
        accrue_day_ahead(hour, t, r, commitment);
    if (earnings.cost != 0 || earnings.revenue != 0)
        accrue(hour, r, POOL_RTM, account->bid_cost, for_interval(earnings.cost, earnings.revenue),
               commitment.metric);
    if (unit->pump_stop_cost > 0)
        accrue_pump_stop(hour, t, r);
    if (unit->configurations.count)
        accrue_configuration(hour, t, r, commitment, pool);
    if (!resource_is_committed(unit))
        return;
    accrue_start(hour, t, r, commitment, pool);
    /* 11.8.4.1.2: a unit that is shut down from its schedule saves its minimum load cost. */
    double cost = commitment.runs && !commitment.scheduled ? offers_min_load_cost(rtd->horizon, rtd->slot, r)
                  : commitment.decommitted && commitment.ifm_committed
                      ? -offers_min_load_cost(hour->dam.horizon, hour->dam.slot, r)
                      : 0;
    if ((cost != 0 || earnings.min_load_revenue != 0) && !rtd->slot->unit_overrides[r].out &&
        (commitment.scheduled ? commitment.ifm_committed : is_markets_own(rtd, r)))
        accrue(hour, r, pool, account->min_load_cost, for_interval(cost, earnings.min_load_revenue),
               commitment.metric);
}
