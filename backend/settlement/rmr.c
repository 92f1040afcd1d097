/* RMR contracts (zonal 30.6.1.2, 31.1.2, 31.1.3). The markets settle all energy as usual. Under the contract
 * option the owner then gives that back for the contract's price, and the utility of the unit's area bears
 * the difference. */
#include "backend/operations/conformance.h"
#include "backend/settlement/ledger.h"

/* What the markets paid, in $/h, for the first `mw` of its output. */
static double market_revenue(const Tick *tick, int r, double mw)
{
    const Hour *hour = tick->hour;
    const Stage *stages[] = {&hour->dam, &hour->fmm[tick->t], &hour->rtd[tick->t]};
    double revenue = 0, before_mw = 0;
    for (int i = 0; i < COUNT(stages); i++) {
        revenue += (fmin(stages[i]->outcome->mw[r], mw) - before_mw) * stage_lmp(stages[i], r);
        before_mw = fmin(stages[i]->outcome->mw[r], mw);
    }
    return revenue + (mw - before_mw) * stage_lmp(&hour->rtd[tick->t], r);
}

/* Returns the dollars that it posts. */
static double post(const Tick *tick, const Record *order, int r, Charge charge, double mwh, double price,
                   const Formula *formula)
{
    double dollars = isnan(mwh) ? price : mwh * price;
    book_post(tick->hour->book,
              (Line){tick->start, mwh, isnan(mwh) ? NAN : price, .premium_cents = -llround(100 * dollars),
                     .meter = r, .instruction = order ? order->id : 0, .charge = charge,
                     .quality = tick->hour->period->readings[tick->t].quality[r]},
              dollars, formula);
    return dollars;
}

static double pay_contract(const Tick *tick, const Record *order, double price)
{
    const Hour *hour = tick->hour;
    int r = order->resource;
    const Resource *unit = &hour->rtd[tick->t].grid->resources.items[r];
    const UnitState *state = &hour->rtd[tick->t].outcome->states[r];
    double mw = clamp(hour_meter(hour, tick->t, r), 0, order->instruction.min_mw);
    if (mw == 0)
        return 0;
    double revenue = market_revenue(tick, r, mw),
           start_cost = state->since == tick->start ? bid_cost_of_start(hour, tick->t, r) : 0;
    return post(tick, order, r, CHARGE_RMR_ENERGY, -mw * INTERVAL_HOURS, price,
                FORMULA("# MW delivered, of # called, / 12 x the contract's $", mw, order->instruction.min_mw,
                        price)) +
           post(tick, order, r, CHARGE_RMR_CREDIT, mw * INTERVAL_HOURS, revenue / mw,
                FORMULA("# MW / 12 x $, which the markets paid for it", mw, revenue / mw)) +
           post(tick, order, r, CHARGE_RMR_START, NAN, -start_cost,
                FORMULA("a start under the contract, at $ (hot: $)", start_cost, unit->start_cost));
}

/* What was scheduled and not delivered is bought back as imbalance energy. For what was never scheduled,
 * because the unit was out or would not follow, the owner pays the costs that it saved, less the availability
 * payment that it lost. */
void rmr_settle(const Tick *tick, int r)
{
    const Hour *hour = tick->hour;
    const Stage *rtd = &hour->rtd[tick->t];
    const Resource *unit = &rtd->grid->resources.items[r];
    const UnitOverrides *overridden = &rtd->slot->unit_overrides[r];
    const Record *order = stage_order(rtd, RECORD_RMR, r, 1);
    double price = !isnan(unit->contract_price) ? unit->contract_price
                   : !isnan(unit->deb)          ? unit->deb
                                                : stage_lmp(rtd, r);
    double rate = unit->contract ? unit->contract->availability_price : 0,
           band_mw = conformance_band_mw(&hour->grid->tariff, unit);
    double ceiling_mw = overridden->out ? 0 : fmin(unit->pmax, overridden->ceiling_mw),
           unscheduled_mw = order ? fmax(0, order->instruction.min_mw - ceiling_mw) : 0;
    bool failed = order && hour_meter(hour, tick->t, r) <
                               (unscheduled_mw > 0 ? order->instruction.min_mw
                                                   : fmin(order->instruction.min_mw, rtd->outcome->mw[r])) -
                                   band_mw;
    double dollars =
        order && order->instruction.rmr_option == RMR_CONTRACT ? pay_contract(tick, order, price) : 0;
    double owed = failed ? fmax(0, unscheduled_mw * price - unit->pmax * rate) * INTERVAL_HOURS : 0;
    if (!failed && rate != 0)
        dollars += post(tick, NULL, r, CHARGE_RMR_AVAILABILITY, -ceiling_mw * INTERVAL_HOURS, rate,
                        FORMULA("# MW available / 12 x the contract's $", ceiling_mw, rate));
    dollars += post(tick, order, r, CHARGE_RMR_UNDELIVERED, NAN, owed,
                    FORMULA("(# MW not delivered x $ of costs saved - $ an hour of availability lost) / 12",
                            unscheduled_mw, price, unit->pmax * rate));
    book_post(hour->book,
              (Line){tick->start, NAN, NAN, .meter = meter_of_area(hour->grid, case_area_of(hour->grid, r)),
                     .charge = CHARGE_RMR_COST},
              -dollars, FORMULA("the net of the contract's lines for a unit in this area: $", -dollars));
}
