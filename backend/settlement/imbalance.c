/* Real-time energy (11.5): instructed, uninstructed and unaccounted for, and the offsets that balance them.
 */
#include "backend/market/dealt.h"
#include "backend/settlement/dealt.h"

/* Published outputs are rounded one by one, so they miss the load by up to this. */
#define ROUNDING_MW 0.01

void imbalance_post(Tick *tick, Line line, Price at, const Formula *formula)
{
    line.start = tick->start;
    book_post(tick->hour->book, line, line.mwh * line.price, formula);
    tick->dollars += line.mwh * line.price;
    tick->congestion += line.mwh * at.congestion;
    tick->loss += line.mwh * at.loss;
}

static void pay_slice(const Tick *tick, const Movement *movement, Slice slice, Payment *payment,
                      Payment *undelivered)
{
    const Stage *stage = movement->stage;
    int r = movement->resource;
    double mw = copysign(slice.high_mw - slice.low_mw, movement->to_mw - movement->from_mw),
           price = stage_lmp(stage, r);
    if (slice.order) {
        exceptional_pay(tick, movement, slice, payment, undelivered);
        return;
    }
    if (slice.type == ENERGY_RESIDUAL)
        price = deviation_bid(tick->hour, r, slice.step->price, price,
                              slice.low_mw >= tick->hour->dam.outcome->mw[r]);
    payment->mw += mw;
    payment->dollars_an_hour += mw * price;
    if (mw < 0 && stage->quality == QUALITY_CORRECTED && stage->horizon->process == PROCESS_FMM)
        payment->dollars_an_hour += day_ahead_export_make_whole(stage, r, slice.high_mw, slice.low_mw);
}

static const char *const how_priced[ENERGY_TYPE_COUNT] = {
    [ENERGY_EXCEPTIONAL] = "# MW, of the move from # to # MW, was against the price / 12 x $; the LMP is $",
    [ENERGY_ASSISTANCE] =
        "# MW, of the move from # to # MW, / 12 x $, the mean of the FMM and RTD prices; this market's is $",
    [ENERGY_RESIDUAL] =
        ("# MW, of the move from # to # MW, is a ramp from or to another hour / 12 x that hour's "
         "bid of $; the LMP is $"),
};

static void post_payment(Tick *tick, const Movement *movement, Charge charge, const Payment *paid,
                         const char *how)
{
    const Stage *stage = movement->stage;
    int r = movement->resource;
    if (paid->mw == 0)
        return;
    double price = paid->dollars_an_hour / paid->mw;
    imbalance_post(
        tick,
        (Line){.mwh = -paid->mw * INTERVAL_HOURS,
               .price = price,
               .premium_cents = llround(100 * paid->premium_an_hour * INTERVAL_HOURS),
               .meter = r,
               .instruction = paid->order && record_is_instruction(paid->order->kind) ? paid->order->id : 0,
               .charge = charge,
               .quality = stage->quality},
        stage_price(stage, stage_node(stage, r)),
        FORMULA(how ? how : "# MW, of the move from # to # MW, / 12 x the LMP of $", paid->mw,
                movement->from_mw, movement->to_mw, price, stage_lmp(stage, r)));
    exceptional_post_excess(tick, r, paid);
}

static void settle_movement(Tick *tick, const Movement *movement, Charge first, Earnings *earnings)
{
    Payment payments[ENERGY_TYPE_COUNT] = {0}, undelivered[ENERGY_TYPE_COUNT] = {0};
    for (Slice slice = {.high_mw = fmin(movement->from_mw, movement->to_mw)};
         slice.high_mw < fmax(movement->from_mw, movement->to_mw);) {
        slice = slice_at(movement, slice.high_mw);
        pay_slice(tick, movement, slice, &payments[slice.type], &undelivered[slice.type]);
        bid_cost_count_slice(tick->hour, movement, slice, earnings);
    }
    for (EnergyType type = 0; type < ENERGY_TYPE_COUNT; type++) {
        post_payment(tick, movement, (Charge)(first + type), &payments[type], how_priced[type]);
        post_payment(
            tick, movement, (Charge)(first + type), &undelivered[type],
            "# MW, of the move from # to # MW, was ordered and not delivered, so / 12 x only the market's $");
    }
}

/* 1 or -1 if the unit moves into interval t as fast as it can; else 0. */
static signed char heading_in(const Hour *hour, int t, int r)
{
    const Stage *before = t ? &hour->rtd[t - 1] : &hour->before;
    double step_mw = before->outcome ? hour->rtd[t].outcome->mw[r] - before->outcome->mw[r] : 0;
    return (signed char)(fabs(step_mw) < hour->rtd[t].slot->offers[r].ramp_mw - 1e-2 ? 0
                         : step_mw > 0                                               ? 1
                                                                                     : -1);
}

/* 34.17.4: it ramps flat out from here to the end of the hour, against the price, for the next hour's bid and
 * not for an instruction. */
static bool ramps_ahead(const Hour *hour, int t, int r)
{
    if (!hour->after.outcome || unit_is_instructed(&hour->after.slot->unit_overrides[r]))
        return false;
    int last = hour->period->count - 1, heading = (int)heading_in(hour, last, r);
    for (int later_t = t + 1; heading && later_t < last; later_t++)
        heading = heading_in(hour, later_t, r) == heading ? heading : 0;
    const BidStep *step =
        heading ? stage_step(&hour->rtd[t], r, hour->rtd[t].outcome->mw[r] - heading * 1e-3) : NULL;
    return step && heading * (step->price - stage_lmp(&hour->rtd[t], r)) > 0;
}

/* 11.5.5: energy is residual while a unit has ramped flat out ever since the hour began, or will until it
 * ends. */
static const Stage *ramp_origin(const Tick *tick, int r)
{
    const Hour *hour = tick->hour;
    signed char heading = heading_in(hour, tick->t, r);
    tick->ramping[r] = (signed char)(tick->start == hour->start || tick->ramping[r] == heading ? heading : 0);
    return ramps_ahead(hour, tick->t, r) ? &hour->after : tick->ramping[r] ? &hour->before : NULL;
}

/* 34.17.4: what lies between an hourly schedule and the standard ramp to the next one is settled at nothing.
 * So its price is taken back. From 100 MW to 200 in twenty minutes, that is 12.5 and 37.5 MW in the last two
 * intervals. */
static void settle_standard_ramp(Tick *tick, int r)
{
    const Hour *hour = tick->hour;
    const Stage *rtd = &hour->rtd[tick->t];
    double minute = (double)(tick->start - hour->start) / MINUTE + 2.5;
    const Outcome *other = (minute < 30 ? hour->period->dam_before : hour->period->dam_after).outcome;
    if (!other || !hour->period->dam.outcome)
        return;
    double share = fmax(0, 0.5 - fmin(minute, 60 - minute) / hour->grid->tariff.standard_ramp_minutes),
           mw = share * (other->mw[r] - hour->dam.outcome->mw[r]);
    if (mw != 0)
        imbalance_post(
            tick, line_of_meter(tick->start, r, CHARGE_STANDARD_RAMP, mw * INTERVAL_HOURS, stage_lmp(rtd, r)),
            stage_price(rtd, stage_node(rtd, r)),
            FORMULA("# of the step between its day-ahead # and # MW is settled at nothing, so / 12 x the RTD "
                    "LMP of $ is taken back",
                    share, hour->dam.outcome->mw[r], other->mw[r], stage_lmp(rtd, r)));
}

static void settle_resource(Tick *tick, int r)
{
    const Hour *hour = tick->hour;
    const Stage *fmm = &hour->fmm[tick->t], *rtd = &hour->rtd[tick->t], *origin = ramp_origin(tick, r);
    const Resource *unit = &hour->grid->resources.items[r];
    double dam_mw = hour->dam.outcome->mw[r], fmm_mw = fmm->outcome->mw[r], rtd_mw = rtd->outcome->mw[r],
           metered_mw = hour_meter(hour, tick->t, r);
    int sc = hour->ledger->parties->of_meter[r];
    Earnings earnings = {0};
    bool is_zonal = hour->grid->uses.zonal;
    if (fmm_mw != dam_mw && !is_zonal)
        settle_movement(tick, &(Movement){fmm, r, dam_mw, fmm_mw, dam_mw > 0}, CHARGE_FMM_OPTIMAL, &earnings);
    if (rtd_mw != fmm_mw)
        settle_movement(tick, &(Movement){rtd, r, fmm_mw, rtd_mw, dam_mw > 0, origin}, CHARGE_RTD_OPTIMAL,
                        &earnings);
    double regulated_mw = deviation_regulated_mw(rtd->outcome, r, metered_mw);
    if (regulated_mw != 0)
        imbalance_post(tick,
                       line_of_meter(tick->start, r, CHARGE_REGULATION_ENERGY, -regulated_mw * INTERVAL_HOURS,
                                     stage_lmp(rtd, r)),
                       stage_price(rtd, stage_node(rtd, r)),
                       FORMULA("# MW from its dispatch, within its regulation award, / 12 x the RTD LMP of $",
                               regulated_mw, stage_lmp(rtd, r)));
    rtd_mw += regulated_mw;
    if (metered_mw != rtd_mw)
        imbalance_post(tick,
                       (Line){.mwh = (rtd_mw - metered_mw) * INTERVAL_HOURS,
                              .price = stage_lmp(rtd, r),
                              .meter = r,
                              .charge = CHARGE_UNINSTRUCTED,
                              .quality = (unsigned char)max_int((int)rtd->quality,
                                                                hour->period->readings[tick->t].quality[r])},
                       stage_price(rtd, stage_node(rtd, r)),
                       FORMULA("(# MW dispatched - # metered) / 12 x the RTD LMP of $", rtd_mw, metered_mw,
                               stage_lmp(rtd, r)));
    if (!is_zonal) {
        settle_standard_ramp(tick, r);
        bid_cost_book_interval(hour, tick->t, r, earnings);
    }
    if (unit->rmr_condition)
        rmr_settle(tick, r);
    tick->deviation_mwh[sc] += (rtd_mw - metered_mw) * INTERVAL_HOURS;
    hour_weights(hour, WEIGHT_SUPPLY_SHORT)[sc] += fmax(0, rtd_mw - metered_mw) * INTERVAL_HOURS;
    if (rtd->outcome->states[r].status == UNIT_ON && rtd->slot->offers[r].high_mw > rtd_mw)
        tick->spare_mwh[sc] +=
            fmax(0, fmin(rtd->slot->offers[r].high_mw, rtd->slot->unit_overrides[r].max_mw) - rtd_mw) *
            INTERVAL_HOURS;
    if (unit->type == RESOURCE_EXPORT)
        tick->demand_mwh[sc] += fmax(0, -metered_mw) * INTERVAL_HOURS;
    else if (unit->type == RESOURCE_IMPORT && !unit->hourly_block)
        hour_weights(hour, WEIGHT_RTM_UPLIFT)[sc] += fmax(0, dam_mw - fmm_mw) * INTERVAL_HOURS;
}

/* What was generated and neither metered as load nor lost is shared by the areas' load (11.5.3). */
static void settle_areas(Tick *tick)
{
    const Hour *hour = tick->hour;
    const Case *grid = hour->grid;
    const Stage *rtd = &hour->rtd[tick->t];
    double supply_mw = 0, load_mw = 0, loss_mw = outcome_loss_mw(rtd->outcome);
    for (int meter = 0; meter < meter_count(grid); meter++)
        *(meter < grid->resources.count ? &supply_mw : &load_mw) += hour_meter(hour, tick->t, meter);
    for (int a = 0; a < grid->areas.count; a++) {
        int meter = meter_of_area(grid, a), sc = hour->ledger->parties->of_meter[meter];
        double mw = hour_meter(hour, tick->t, meter),
               scheduled_mw = (grid->uses.zonal ? hour->fmm[tick->t] : hour->dam).outcome->area_mw[a],
               unaccounted_mw = supply_mw - load_mw - loss_mw;
        Price price = tick->lap_prices[a];
        Line line = {.mwh = (mw - scheduled_mw) * INTERVAL_HOURS,
                     .price = price.lmp,
                     .meter = meter,
                     .charge = CHARGE_DEMAND,
                     .quality =
                         (unsigned char)max_int(max_int((int)rtd->quality, (int)hour->fmm[tick->t].quality),
                                                hour->period->readings[tick->t].quality[meter])};
        line.quality = grid->uses.zonal && zonal_is_administered(hour)
                           ? (unsigned char)max_int(line.quality, QUALITY_ADMINISTRATIVE)
                           : line.quality;
        imbalance_post(
            tick, line, price,
            FORMULA(grid->uses.zonal
                        ? "(# MW metered - # scheduled an hour ahead) / 12 x the hourly ex post price of $"
                        : "(# MW metered - # scheduled a day ahead) / 12 x $, the hour's FMM and RTD prices "
                          "weighted by their forecasts' deviations",
                    mw, scheduled_mw, price.lmp));
        tick->demand_mwh[sc] += fmax(0, mw) * INTERVAL_HOURS;
        tick->deviation_mwh[sc] += line.mwh;
        hour_weights(hour, WEIGHT_LOAD)[sc] += fmax(0, mw) * INTERVAL_HOURS;
        hour_weights(hour, WEIGHT_UNSCHEDULED)[sc] +=
            subsystems_skip_ruc(grid, rtd->slot->deals, a) ? 0 : line.mwh;
        if (fabs(unaccounted_mw) < ROUNDING_MW || load_mw <= 0)
            continue;
        line.charge = CHARGE_UNACCOUNTED;
        line.mwh = unaccounted_mw * mw / load_mw * INTERVAL_HOURS;
        imbalance_post(
            tick, line, price,
            FORMULA("(# MW supplied - # metered as load - # lost) x this area's # MW / all load / 12 "
                    "x the hourly price of $",
                    supply_mw, load_mw, loss_mw, mw, price.lmp));
    }
}

static void settle_offsets(const Tick *tick)
{
    Book *book = tick->hour->book;
    double *exposed_mwh = COPY(tick->hour->arena, tick->demand_mwh, book->parties->count);
    for (int sc = 0; sc < book->parties->count; sc++)
        exposed_mwh[sc] -= tick->rights_mwh[sc];
    book_share(book, CHARGE_CONGESTION_OFFSET, tick->start, -tick->congestion, exposed_mwh,
               "measured demand, less that under ETCs and TORs; what is shared is the congestion part of all "
               "real-time energy");
    book_share(book, CHARGE_LOSS_OFFSET, tick->start, -tick->loss, tick->demand_mwh,
               "measured demand; what is shared is the loss part of all real-time energy");
    book_share(book, CHARGE_IMBALANCE_OFFSET, tick->start, tick->congestion + tick->loss - tick->dollars,
               tick->demand_mwh,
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
        Tick tick = {hour,
                     t,
                     hour_interval(hour, t),
                     lap_prices,
                     NEW(hour->arena, double, parties),
                     NEW(hour->arena, double, parties),
                     NEW(hour->arena, double, parties),
                     .rights_mwh = NEW(hour->arena, double, parties),
                     .ramping = ramping};
        for (int r = 0; r < hour->grid->resources.count; r++)
            settle_resource(&tick, r);
        settle_areas(&tick);
        mss_net_real_time(&tick);
        (hour->grid->uses.zonal ? zonal_settle_interval : right_credits_real_time)(&tick);
        settle_offsets(&tick);
        exceptional_allocate(&tick);
        book_round(hour->book, tick.start);
        for (int sc = 0; sc < parties; sc++) {
            hour_weights(hour, WEIGHT_MEASURED)[sc] += tick.demand_mwh[sc];
            hour_weights(hour, WEIGHT_RIGHTS)[sc] += tick.rights_mwh[sc];
            hour_weights(hour, WEIGHT_RTM_UPLIFT)[sc] += tick.demand_mwh[sc];
        }
    }
}
