/* Real-time energy (11.5): instructed, uninstructed and unaccounted for, and the offsets that balance them.
 */
#include "backend/market/deal_effects.h"
#include "backend/settlement/deal_charges.h"

/* Published outputs are rounded one by one, so they miss the load by up to this. */
#define ROUNDING_MW 0.01

void imbalance_post(SettlementInterval *interval, Line line, Price at, const Formula *formula)
{
    line.start = interval->start;
    postings_add(interval->hour->postings, line, line.mwh * line.price, formula);
    interval->dollars += line.mwh * line.price;
    interval->congestion += line.mwh * at.congestion;
    interval->loss += line.mwh * at.loss;
}

static void pay_slice(const SettlementInterval *interval, const Movement *movement, Slice slice,
                      Payment *payment, Payment *undelivered)
{
    const PublishedInterval *market = movement->market;
    int r = movement->resource;
    double mw = copysign(slice.high_mw - slice.low_mw, movement->to_mw - movement->from_mw),
           price = published_lmp(market, r);
    if (slice.order) {
        exceptional_pay(interval, movement, slice, payment, undelivered);
        return;
    }
    if (slice.type == ENERGY_RESIDUAL)
        price = deviation_bid(interval->hour, r, slice.step->price, price,
                              slice.low_mw >= interval->hour->dam.outcome->mw[r]);
    payment->mw += mw;
    payment->dollars_an_hour += mw * price;
    if (mw < 0 && market->quality == QUALITY_CORRECTED && market->horizon->process == PROCESS_FMM)
        payment->dollars_an_hour += day_ahead_export_make_whole(market, r, slice.high_mw, slice.low_mw);
}

static const char *const how_priced[ENERGY_TYPE_COUNT] = {
    [ENERGY_EXCEPTIONAL] = "# MW, of the move from # to # MW, was against the price / 12 x $; the LMP is $",
    [ENERGY_ASSISTANCE] =
        "# MW, of the move from # to # MW, / 12 x $, the mean of the FMM and RTD prices; this market's is $",
    [ENERGY_RESIDUAL] =
        ("# MW, of the move from # to # MW, is a ramp from or to another hour / 12 x that hour's "
         "bid of $; the LMP is $"),
};

static void post_payment(SettlementInterval *interval, const Movement *movement, Charge charge,
                         const Payment *paid, const char *how)
{
    const PublishedInterval *market = movement->market;
    int r = movement->resource;
    if (paid->mw == 0)
        return;
    double price = paid->dollars_an_hour / paid->mw;
    imbalance_post(
        interval,
        (Line){.mwh = -paid->mw * INTERVAL_HOURS,
               .price = price,
               .premium_cents = llround(100 * paid->premium_an_hour * INTERVAL_HOURS),
               .meter = r,
               .instruction = paid->order && record_is_instruction(paid->order->kind) ? paid->order->id : 0,
               .charge = charge,
               .quality = market->quality},
        published_price(market, published_node(market, r)),
        FORMULA(how ? how : "# MW, of the move from # to # MW, / 12 x the LMP of $", paid->mw,
                movement->from_mw, movement->to_mw, price, published_lmp(market, r)));
    exceptional_post_excess(interval, r, paid);
}

static void settle_movement(SettlementInterval *interval, const Movement *movement, Charge first,
                            Earnings *earnings)
{
    Payment payments[ENERGY_TYPE_COUNT] = {0}, undelivered[ENERGY_TYPE_COUNT] = {0};
    for (Slice slice = {.high_mw = fmin(movement->from_mw, movement->to_mw)};
         slice.high_mw < fmax(movement->from_mw, movement->to_mw);) {
        slice = slice_at(movement, slice.high_mw);
        pay_slice(interval, movement, slice, &payments[slice.type], &undelivered[slice.type]);
        bid_cost_count_slice(interval->hour, movement, slice, earnings);
    }
    for (EnergyType type = 0; type < ENERGY_TYPE_COUNT; type++) {
        post_payment(interval, movement, (Charge)(first + type), &payments[type], how_priced[type]);
        post_payment(
            interval, movement, (Charge)(first + type), &undelivered[type],
            "# MW, of the move from # to # MW, was ordered and not delivered, so / 12 x only the market's $");
    }
}

/* Returns 1 or -1 if the unit ramps up or down into interval t as fast as it can, and otherwise 0. */
static signed char heading_in(const Hour *hour, int t, int r)
{
    const PublishedInterval *before = t ? &hour->rtd[t - 1] : &hour->before;
    double step_mw = before->outcome ? hour->rtd[t].outcome->mw[r] - before->outcome->mw[r] : 0;
    return (signed char)(fabs(step_mw) < hour->rtd[t].slot->offers[r].ramp_mw - 1e-2 ? 0
                         : step_mw > 0                                               ? 1
                                                                                     : -1);
}

/* 34.17.4: returns whether a unit ramps at full rate from here to the end of the hour, against the price,
 * because of the next hour's bid and not an instruction. */
static bool ramps_ahead(const Hour *hour, int t, int r)
{
    if (!hour->after.outcome || unit_is_instructed(&hour->after.slot->unit_overrides[r]))
        return false;
    int last = hour->period->count - 1, heading = (int)heading_in(hour, last, r);
    for (int later_t = t + 1; heading && later_t < last; later_t++)
        heading = heading_in(hour, later_t, r) == heading ? heading : 0;
    const BidStep *step =
        heading ? published_bid_step(&hour->rtd[t], r, hour->rtd[t].outcome->mw[r] - heading * 1e-3) : NULL;
    return step && heading * (step->price - published_lmp(&hour->rtd[t], r)) > 0;
}

/* 11.5.5: energy is residual while a unit has ramped at full rate since the hour began, or will until it
 * ends. Returns the interval of the other hour whose bid prices that energy, or NULL. */
static const PublishedInterval *ramp_origin(const SettlementInterval *interval, int r)
{
    const Hour *hour = interval->hour;
    signed char heading = heading_in(hour, interval->t, r);
    interval->ramping[r] =
        (signed char)(interval->start == hour->start || interval->ramping[r] == heading ? heading : 0);
    return ramps_ahead(hour, interval->t, r) ? &hour->after : interval->ramping[r] ? &hour->before : NULL;
}

/* 34.17.4: standard ramping energy, which lies between an hourly schedule and the ramp to the next one, is
 * settled at $0, so its payment is taken back. A twenty-minute ramp from 100 MW to 200 has 12.5 and 37.5 MW
 * of it in the hour's last two intervals. */
static void settle_standard_ramp(SettlementInterval *interval, int r)
{
    const Hour *hour = interval->hour;
    const PublishedInterval *rtd = &hour->rtd[interval->t];
    double minute = (double)(interval->start - hour->start) / MINUTE + 2.5;
    const Outcome *other = (minute < 30 ? hour->period->dam_before : hour->period->dam_after).outcome;
    if (!other || !hour->period->dam.outcome)
        return;
    double share = fmax(0, 0.5 - fmin(minute, 60 - minute) / hour->grid->tariff.standard_ramp_minutes),
           mw = share * (other->mw[r] - hour->dam.outcome->mw[r]);
    if (mw != 0)
        imbalance_post(
            interval,
            line_of_meter(interval->start, r, CHARGE_STANDARD_RAMP, mw * INTERVAL_HOURS,
                          published_lmp(rtd, r)),
            published_price(rtd, published_node(rtd, r)),
            FORMULA("# of the step between its day-ahead # and # MW is settled at nothing, so / 12 x the RTD "
                    "LMP of $ is taken back",
                    share, hour->dam.outcome->mw[r], other->mw[r], published_lmp(rtd, r)));
}

static void settle_resource(SettlementInterval *interval, int r)
{
    const Hour *hour = interval->hour;
    const PublishedInterval *fmm = &hour->fmm[interval->t], *rtd = &hour->rtd[interval->t],
                            *origin = ramp_origin(interval, r);
    const Resource *unit = &hour->grid->resources.items[r];
    double dam_mw = hour->dam.outcome->mw[r], fmm_mw = fmm->outcome->mw[r], rtd_mw = rtd->outcome->mw[r],
           metered_mw = hour_meter(hour, interval->t, r);
    int sc = hour->ledger->parties->of_meter[r];
    Earnings earnings = {0};
    bool is_zonal = hour->grid->uses.zonal;
    if (fmm_mw != dam_mw && !is_zonal)
        settle_movement(interval, &(Movement){fmm, r, dam_mw, fmm_mw, dam_mw > 0}, CHARGE_FMM_OPTIMAL,
                        &earnings);
    if (rtd_mw != fmm_mw)
        settle_movement(interval, &(Movement){rtd, r, fmm_mw, rtd_mw, dam_mw > 0, origin}, CHARGE_RTD_OPTIMAL,
                        &earnings);
    double regulated_mw = deviation_regulated_mw(rtd->outcome, r, metered_mw);
    if (regulated_mw != 0)
        imbalance_post(interval,
                       line_of_meter(interval->start, r, CHARGE_REGULATION_ENERGY,
                                     -regulated_mw * INTERVAL_HOURS, published_lmp(rtd, r)),
                       published_price(rtd, published_node(rtd, r)),
                       FORMULA("# MW from its dispatch, within its regulation award, / 12 x the RTD LMP of $",
                               regulated_mw, published_lmp(rtd, r)));
    rtd_mw += regulated_mw;
    if (metered_mw != rtd_mw)
        imbalance_post(interval,
                       (Line){.mwh = (rtd_mw - metered_mw) * INTERVAL_HOURS,
                              .price = published_lmp(rtd, r),
                              .meter = r,
                              .charge = CHARGE_UNINSTRUCTED,
                              .quality = (unsigned char)max_int(
                                  (int)rtd->quality, hour->period->readings[interval->t].quality[r])},
                       published_price(rtd, published_node(rtd, r)),
                       FORMULA("(# MW dispatched - # metered) / 12 x the RTD LMP of $", rtd_mw, metered_mw,
                               published_lmp(rtd, r)));
    if (!is_zonal) {
        settle_standard_ramp(interval, r);
        bid_cost_accrue_interval(hour, interval->t, r, earnings);
    }
    if (unit->rmr_condition)
        rmr_settle(interval, r);
    interval->deviation_mwh[sc] += (rtd_mw - metered_mw) * INTERVAL_HOURS;
    hour_weights(hour, WEIGHT_SUPPLY_SHORT)[sc] += fmax(0, rtd_mw - metered_mw) * INTERVAL_HOURS;
    if (rtd->outcome->states[r].status == UNIT_ON && rtd->slot->offers[r].high_mw > rtd_mw)
        interval->spare_mwh[sc] +=
            fmax(0, fmin(rtd->slot->offers[r].high_mw, rtd->slot->unit_overrides[r].max_mw) - rtd_mw) *
            INTERVAL_HOURS;
    if (unit->type == RESOURCE_EXPORT)
        interval->demand_mwh[sc] += fmax(0, -metered_mw) * INTERVAL_HOURS;
    else if (unit->type == RESOURCE_IMPORT && !unit->hourly_block)
        hour_weights(hour, WEIGHT_RTM_UPLIFT)[sc] += fmax(0, dam_mw - fmm_mw) * INTERVAL_HOURS;
}

/* Settles each area's load against its schedule. Unaccounted-for energy, which was generated and neither
 * metered as load nor lost, is shared by the areas' load (11.5.3). */
static void settle_areas(SettlementInterval *interval)
{
    const Hour *hour = interval->hour;
    const Case *grid = hour->grid;
    const PublishedInterval *rtd = &hour->rtd[interval->t];
    double supply_mw = 0, load_mw = 0, loss_mw = outcome_loss_mw(rtd->outcome);
    for (int meter = 0; meter < meter_count(grid); meter++)
        *(meter < grid->resources.count ? &supply_mw : &load_mw) += hour_meter(hour, interval->t, meter);
    for (int a = 0; a < grid->areas.count; a++) {
        int meter = meter_of_area(grid, a), sc = hour->ledger->parties->of_meter[meter];
        double mw = hour_meter(hour, interval->t, meter),
               scheduled_mw = (grid->uses.zonal ? hour->fmm[interval->t] : hour->dam).outcome->area_mw[a],
               unaccounted_mw = supply_mw - load_mw - loss_mw;
        Price price = interval->lap_prices[a];
        Line line = {
            .mwh = (mw - scheduled_mw) * INTERVAL_HOURS,
            .price = price.lmp,
            .meter = meter,
            .charge = CHARGE_DEMAND,
            .quality = (unsigned char)max_int(max_int((int)rtd->quality, (int)hour->fmm[interval->t].quality),
                                              hour->period->readings[interval->t].quality[meter])};
        line.quality = grid->uses.zonal && zonal_is_administered(hour)
                           ? (unsigned char)max_int(line.quality, QUALITY_ADMINISTRATIVE)
                           : line.quality;
        imbalance_post(
            interval, line, price,
            FORMULA(grid->uses.zonal
                        ? "(# MW metered - # scheduled an hour ahead) / 12 x the hourly ex post price of $"
                        : "(# MW metered - # scheduled a day ahead) / 12 x $, the hour's FMM and RTD prices "
                          "weighted by their forecasts' deviations",
                    mw, scheduled_mw, price.lmp));
        interval->demand_mwh[sc] += fmax(0, mw) * INTERVAL_HOURS;
        interval->deviation_mwh[sc] += line.mwh;
        hour_weights(hour, WEIGHT_LOAD)[sc] += fmax(0, mw) * INTERVAL_HOURS;
        hour_weights(hour, WEIGHT_UNSCHEDULED)[sc] +=
            subsystems_skip_ruc(grid, rtd->slot->deals, a) ? 0 : line.mwh;
        if (fabs(unaccounted_mw) < ROUNDING_MW || load_mw <= 0)
            continue;
        line.charge = CHARGE_UNACCOUNTED;
        line.mwh = unaccounted_mw * mw / load_mw * INTERVAL_HOURS;
        imbalance_post(
            interval, line, price,
            FORMULA("(# MW supplied - # metered as load - # lost) x this area's # MW / all load / 12 "
                    "x the hourly price of $",
                    supply_mw, load_mw, loss_mw, mw, price.lmp));
    }
}

static void settle_offsets(const SettlementInterval *interval)
{
    Postings *postings = interval->hour->postings;
    double *exposed_mwh = COPY(interval->hour->arena, interval->demand_mwh, postings->parties->count);
    for (int sc = 0; sc < postings->parties->count; sc++)
        exposed_mwh[sc] -= interval->rights_mwh[sc];
    postings_allocate(
        postings, CHARGE_CONGESTION_OFFSET, interval->start, -interval->congestion, exposed_mwh,
        "measured demand, less that under ETCs and TORs; what is shared is the congestion part of all "
        "real-time energy");
    postings_allocate(postings, CHARGE_LOSS_OFFSET, interval->start, -interval->loss, interval->demand_mwh,
                      "measured demand; what is shared is the loss part of all real-time energy");
    postings_allocate(
        postings, CHARGE_IMBALANCE_OFFSET, interval->start,
        interval->congestion + interval->loss - interval->dollars, interval->demand_mwh,
        "measured demand; what is shared is instructed, uninstructed and unaccounted-for energy, less "
        "their congestion and loss parts");
}

void imbalance_settle(Hour *hour)
{
    int parties = hour->ledger->parties->count;
    Price *lap_prices = NEW(hour->arena, Price, hour->grid->areas.count);
    signed char *ramping = NEW(hour->arena, signed char, hour->grid->resources.count);
    for (int a = 0; a < hour->grid->areas.count; a++)
        lap_prices[a] = (hour->grid->uses.zonal ? zonal_hourly_price : demand_hourly_price)(hour, a);
    for (int t = 0; t < hour->period->count; t++) {
        SettlementInterval interval = {hour,
                                       t,
                                       hour_interval(hour, t),
                                       lap_prices,
                                       NEW(hour->arena, double, parties),
                                       NEW(hour->arena, double, parties),
                                       NEW(hour->arena, double, parties),
                                       .rights_mwh = NEW(hour->arena, double, parties),
                                       .ramping = ramping};
        for (int r = 0; r < hour->grid->resources.count; r++)
            settle_resource(&interval, r);
        settle_areas(&interval);
        mss_net_real_time(&interval);
        (hour->grid->uses.zonal ? zonal_settle_interval : right_credits_real_time)(&interval);
        settle_offsets(&interval);
        exceptional_allocate(&interval);
        postings_round(hour->postings, interval.start);
        for (int sc = 0; sc < parties; sc++) {
            hour_weights(hour, WEIGHT_MEASURED)[sc] += interval.demand_mwh[sc];
            hour_weights(hour, WEIGHT_RIGHTS)[sc] += interval.rights_mwh[sc];
            hour_weights(hour, WEIGHT_RTM_UPLIFT)[sc] += interval.demand_mwh[sc];
        }
    }
}
