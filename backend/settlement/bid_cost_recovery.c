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

/* 11.8.1: whether it is the market that has the unit on, and not a self-schedule, an RMR dispatch or a test.
 */
static bool is_markets_own(const Stage *stage, int r)
{
    const Resource *unit = &stage->grid->resources.items[r];
    const Offer *offer = &stage->slot->offers[r];
    const Record *order = stage_order(stage, RECORD_EXCEPTIONAL, r, 1);
    return resource_is_committed(unit) && !unit->must_run &&
           !(offer->step_count && offer->steps[0].priority) &&
           !stage->slot->unit_overrides[r].rmr_dispatched &&
           !(order && order->instruction.min_mw > 0 && exceptional_is_test(order->instruction.type));
}

/* A metric of performance lowers costs and deepens losses, and never works in the resource's favour. */
static void book(const Hour *hour, int r, Pool pool, double *kind, Earnings dollars, double metric)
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

void bid_cost_book_capacity(const Hour *hour, int r, Pool pool, double cost, double revenue)
{
    if (is_eligible(&hour->grid->resources.items[r]))
        book(hour, r, pool, hour->ledger->accounts[r].bid_cost, (Earnings){cost, revenue}, 1);
}

/* 11.8.4.1.5: what the market moved on the resource's own bid. Below its minimum there is no bid, and only
 * revenue. */
void bid_cost_count_slice(const Hour *hour, const Movement *movement, Slice slice, Earnings *earnings)
{
    const Stage *stage = movement->stage;
    int r = movement->resource;
    double mw = copysign(slice.high_mw - slice.low_mw, movement->to_mw - movement->from_mw),
           lmp = stage_lmp(stage, r), middle_mw = (slice.low_mw + slice.high_mw) / 2;
    bool is_economic = slice.type == ENERGY_OPTIMAL || slice.type == ENERGY_PUMPING;
    if (slice.type == ENERGY_MIN_LOAD ||
        (is_economic && middle_mw > 0 && middle_mw < stage->grid->resources.items[r].pmin)) {
        earnings->min_load_revenue += mw * lmp;
    } else if (is_economic && slice.step && !slice.step->priority &&
               middle_mw < stage->slot->offers[r].ceiling_mw &&
               !(stage->slot->unit_overrides[r].rmr_dispatched &&
                 middle_mw < stage->slot->unit_overrides[r].min_mw)) {
        earnings->cost +=
            mw * deviation_bid(hour, r, slice.step->price, lmp, middle_mw > hour->dam.outcome->mw[r]);
        earnings->revenue += mw * lmp;
    }
}

/* The share of a move from `base_mw` that was made, if the meter is outside the tolerance band
 * (11.8.2.5, 11.8.4.4). */
static double performance(const Hour *hour, int r, double base_mw, double expected_mw, double metered_mw)
{
    if (fabs(metered_mw - expected_mw) <=
            conformance_band_mw(&hour->grid->tariff, &hour->grid->resources.items[r]) ||
        expected_mw == base_mw)
        return 1;
    return clamp((metered_mw - base_mw) / (expected_mw - base_mw), 0, 1);
}

/* How a unit stands in one interval. */
typedef struct {
    bool runs;          /* it is dispatched on, and its meter agrees */
    bool scheduled;     /* the IFM has it on */
    bool ifm_committed; /* and by the market's own choice */
    bool decommitted;   /* real time has then shut it down */
    double metric;      /* of its performance in real time */
} Conduct;

static void book_day_ahead(const Hour *hour, int t, int r, Conduct conduct)
{
    const Stage *dam = &hour->dam, *rtd = &hour->rtd[t];
    const Resource *unit = &dam->grid->resources.items[r];
    const Offer *offer = &dam->slot->offers[r];
    const UnitOverrides *overridden = &dam->slot->unit_overrides[r];
    Account *account = &hour->ledger->accounts[r];
    double lmp = stage_lmp(dam, r), least_mw = fmax(fmax(0, unit->pmin), overridden->rerated_mw),
           floor_mw = least_mw;
    double top_mw = fmin(dam->outcome->mw[r], fmax(least_mw, rtd->slot->offers[r].ceiling_mw));
    if (conduct.ifm_committed)
        book(hour, r, POOL_IFM, account->min_load_cost,
             for_interval(offers_min_load_cost(dam->horizon, dam->slot, r), lmp * fmin(least_mw, top_mw)),
             conduct.decommitted ? conduct.metric : 1);
    for (int s = 0; s < offer->step_count && offer->steps[s].priority; s++)
        floor_mw = fmax(floor_mw, offer->steps[s].mw);
    floor_mw = overridden->rmr_dispatched ? fmax(floor_mw, overridden->min_mw) : floor_mw;
    if (top_mw > floor_mw || (top_mw < 0 && floor_mw == 0))
        book(hour, r, POOL_IFM, account->bid_cost,
             for_interval(top_mw > 0 ? offer_cost(offer, floor_mw, top_mw) : -offer_cost(offer, top_mw, 0),
                          lmp * (top_mw - floor_mw)),
             conduct.decommitted ? conduct.metric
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

/* A start is the IFM's, at its day-ahead bid, if the unit stays on into a commitment period that began today
 * and has had none yet. It is lost if the run turns out to be a self-commitment or an RMR dispatch
 * (11.8.2.1.1, 11.8.3.1.1, 11.8.4.1.1). */
static void book_start(const Hour *hour, int t, int r, Conduct conduct, Pool pool)
{
    Account *account = &hour->ledger->accounts[r];
    Instant period = hour->dam.outcome->states[r].since;
    if (!conduct.runs) {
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
    if (conduct.ifm_committed && period >= hour->ledger->day_start && period != account->claimed) {
        add_start(account, -1);
        account->start.pool = POOL_IFM;
        account->start.cost +=
            hour->dam.grid->resources.items[r].start_cost - hour->rtd[t].grid->resources.items[r].start_cost;
        account->claimed = period;
        add_start(account, 1);
    } else if (!is_markets_own(&hour->rtd[t], r) || (conduct.scheduled && !conduct.ifm_committed)) {
        add_start(account, -1);
        account->start.cost = 0;
    }
}

/* 11.8.1.3: the IFM bears the configuration that it scheduled, and real time the difference that it makes. */
static void book_configuration(const Hour *hour, int t, int r, Conduct conduct, Pool pool)
{
    const Stage *rtd = &hour->rtd[t];
    const Resource *unit = &rtd->grid->resources.items[r];
    const Outcome *before = t ? hour->rtd[t - 1].outcome : hour->before.outcome;
    Account *account = &hour->ledger->accounts[r];
    int now = rtd->outcome->states[r].configuration,
        planned = conduct.scheduled ? hour->dam.outcome->states[r].configuration : 0;
    double planned_cost = multi_stage_extra_cost(unit, hour->dam.slot, planned);
    if (!conduct.runs || rtd->slot->unit_overrides[r].rmr_dispatched)
        return;
    book(hour, r, POOL_IFM, account->min_load_cost, for_interval(planned_cost, 0), 1);
    book(hour, r, pool, account->min_load_cost,
         for_interval(multi_stage_extra_cost(unit, rtd->slot, now) - planned_cost, 0), conduct.metric);
    if (before && now)
        book(hour, r, now == planned ? POOL_IFM : pool, account->start_cost,
             (Earnings){multi_stage_transition_cost(unit, before->states[r].configuration, now)}, 1);
}

/* 11.8.2.1.3, 11.8.4.1.3: a pump that the market stops, as its meter shows. It is the IFM's if that has the
 * pump off. */
static void book_pump_stop(const Hour *hour, int t, int r)
{
    const Stage *rtd = &hour->rtd[t];
    const Resource *unit = &hour->grid->resources.items[r];
    const Outcome *before = t ? hour->rtd[t - 1].outcome : hour->before.outcome;
    const BidStep *step = stage_step(rtd, r, rtd->outcome->mw[r]);
    if (before && before->mw[r] < 0 && rtd->outcome->mw[r] >= 0 &&
        hour_meter(hour, t, r) >= -conformance_band_mw(&hour->grid->tariff, unit) &&
        !rtd->slot->unit_overrides[r].out && rtd->slot->offers[r].step_count && !(step && step->priority))
        book(hour, r, hour->period->dam.outcome && hour->dam.outcome->mw[r] >= 0 ? POOL_IFM : POOL_RTM,
             hour->ledger->accounts[r].start_cost, (Earnings){unit->pump_stop_cost}, 1);
}

static Conduct conduct_of(const Hour *hour, int t, int r)
{
    const Stage *rtd = &hour->rtd[t];
    const Resource *unit = &hour->grid->resources.items[r];
    double metered_mw = hour_meter(hour, t, r);
    bool is_on = rtd->outcome->states[r].status == UNIT_ON && !rtd->slot->unit_overrides[r].out;
    Conduct conduct = {is_on && (unit->pmin <= 0 ||
                                 (metered_mw > 0 &&
                                  metered_mw >= unit->pmin - conformance_band_mw(&hour->grid->tariff, unit))),
                       hour->period->dam.outcome && hour->dam.outcome->states[r].status == UNIT_ON};
    conduct.ifm_committed = conduct.scheduled && is_markets_own(&hour->dam, r);
    conduct.decommitted = conduct.scheduled && !is_on && !rtd->slot->unit_overrides[r].out &&
                          !unit_overrides_bar(&rtd->slot->unit_overrides[r], unit, PRODUCT_ENERGY);
    conduct.metric = performance(hour, r, hour->dam.outcome->mw[r], rtd->outcome->mw[r], metered_mw);
    return conduct;
}

void bid_cost_book_interval(const Hour *hour, int t, int r, Earnings earnings)
{
    const Stage *rtd = &hour->rtd[t];
    const Resource *unit = &hour->grid->resources.items[r];
    Account *account = &hour->ledger->accounts[r];
    if (!is_eligible(unit))
        return;
    Conduct conduct = conduct_of(hour, t, r);
    Pool pool = hour->dam.outcome->states[r].status == UNIT_RUC ? POOL_RUC : POOL_RTM;
    if (conduct.scheduled && (conduct.runs || conduct.decommitted))
        book_day_ahead(hour, t, r, conduct);
    if (earnings.cost != 0 || earnings.revenue != 0)
        book(hour, r, POOL_RTM, account->bid_cost, for_interval(earnings.cost, earnings.revenue),
             conduct.metric);
    if (unit->pump_stop_cost > 0)
        book_pump_stop(hour, t, r);
    if (unit->configurations.count)
        book_configuration(hour, t, r, conduct, pool);
    if (!resource_is_committed(unit))
        return;
    book_start(hour, t, r, conduct, pool);
    /* 11.8.4.1.2: a unit that is shut down from its schedule saves its minimum load cost. */
    double cost = conduct.runs && !conduct.scheduled ? offers_min_load_cost(rtd->horizon, rtd->slot, r)
                  : conduct.decommitted && conduct.ifm_committed
                      ? -offers_min_load_cost(hour->dam.horizon, hour->dam.slot, r)
                      : 0;
    if ((cost != 0 || earnings.min_load_revenue != 0) && !rtd->slot->unit_overrides[r].out &&
        (conduct.scheduled ? conduct.ifm_committed : is_markets_own(rtd, r)))
        book(hour, r, pool, account->min_load_cost, for_interval(cost, earnings.min_load_revenue),
             conduct.metric);
}
