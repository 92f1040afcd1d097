/* RMR contracts (zonal 30.6.1.2, 31.1.2, 31.1.3). The markets settle all energy as usual. Under the contract
 * option the owner then gives that back for the contract's price, and the utility of the unit's area bears
 * the difference. */
#include "backend/operations/conformance.h"
#include "backend/settlement/ledger.h"

/* Returns what the markets paid for the first `mw` of a unit's output, in $/h. */
static double market_revenue(const SettlementInterval *interval, int r, double mw)
{
    const Hour *hour = interval->hour;
    const PublishedInterval *results[] = {&hour->dam, &hour->fmm[interval->t], &hour->rtd[interval->t]};
    double revenue = 0, before_mw = 0;
    for (int i = 0; i < COUNT(results); i++) {
        revenue += (fmin(results[i]->outcome->mw[r], mw) - before_mw) * published_lmp(results[i], r);
        before_mw = fmin(results[i]->outcome->mw[r], mw);
    }
    return revenue + (mw - before_mw) * published_lmp(&hour->rtd[interval->t], r);
}

/* Posts one line of an RMR contract, and returns its dollars. */
static double post(const SettlementInterval *interval, const Record *order, int r, Charge charge, double mwh,
                   double price, const Formula *formula)
{
    double dollars = isnan(mwh) ? price : mwh * price;
    postings_add(interval->hour->postings,
                 (Line){interval->start, mwh, isnan(mwh) ? NAN : price,
                        .premium_cents = -llround(100 * dollars), .meter = r,
                        .instruction = order ? order->id : 0, .charge = charge,
                        .quality = interval->hour->period->readings[interval->t].quality[r]},
                 dollars, formula);
    return dollars;
}

static double pay_contract(const SettlementInterval *interval, const Record *order, double price)
{
    const Hour *hour = interval->hour;
    int r = order->resource;
    const Resource *unit = &hour->rtd[interval->t].grid->resources.items[r];
    const UnitState *state = &hour->rtd[interval->t].outcome->states[r];
    double mw = clamp(hour_meter(hour, interval->t, r), 0, order->instruction.min_mw);
    if (mw == 0)
        return 0;
    double revenue = market_revenue(interval, r, mw),
           start_cost = state->since == interval->start ? bid_cost_of_start(hour, interval->t, r) : 0;
    return post(interval, order, r, CHARGE_RMR_ENERGY, -mw * INTERVAL_HOURS, price,
                FORMULA("# MW delivered, of # called, / 12 x the contract's $", mw, order->instruction.min_mw,
                        price)) +
           post(interval, order, r, CHARGE_RMR_CREDIT, mw * INTERVAL_HOURS, revenue / mw,
                FORMULA("# MW / 12 x $, which the markets paid for it", mw, revenue / mw)) +
           post(interval, order, r, CHARGE_RMR_START, NAN, -start_cost,
                FORMULA("a start under the contract, at $ (hot: $)", start_cost, unit->start_cost));
}

/* What was scheduled and not delivered is bought back as imbalance energy. For what was never scheduled,
 * because the unit was out or would not follow, the owner pays the costs that it saved, less the availability
 * payment that it lost. */
void rmr_settle(const SettlementInterval *interval, int r)
{
    const Hour *hour = interval->hour;
    const PublishedInterval *rtd = &hour->rtd[interval->t];
    const Resource *unit = &rtd->grid->resources.items[r];
    const UnitOverrides *overridden = &rtd->slot->unit_overrides[r];
    const Record *order = published_instruction(rtd, RECORD_RMR, r, 1);
    double price = !isnan(unit->contract_price) ? unit->contract_price
                   : !isnan(unit->deb)          ? unit->deb
                                                : published_lmp(rtd, r);
    double rate = unit->contract ? unit->contract->availability_price : 0,
           band_mw = conformance_band_mw(&hour->grid->tariff, unit);
    double ceiling_mw = overridden->out ? 0 : fmin(unit->pmax, overridden->ceiling_mw),
           unscheduled_mw = order ? fmax(0, order->instruction.min_mw - ceiling_mw) : 0;
    bool failed = order && hour_meter(hour, interval->t, r) <
                               (unscheduled_mw > 0 ? order->instruction.min_mw
                                                   : fmin(order->instruction.min_mw, rtd->outcome->mw[r])) -
                                   band_mw;
    double dollars =
        order && order->instruction.rmr_option == RMR_CONTRACT ? pay_contract(interval, order, price) : 0;
    double owed = failed ? fmax(0, unscheduled_mw * price - unit->pmax * rate) * INTERVAL_HOURS : 0;
    if (!failed && rate != 0)
        dollars += post(interval, NULL, r, CHARGE_RMR_AVAILABILITY, -ceiling_mw * INTERVAL_HOURS, rate,
                        FORMULA("# MW available / 12 x the contract's $", ceiling_mw, rate));
    dollars += post(interval, order, r, CHARGE_RMR_UNDELIVERED, NAN, owed,
                    FORMULA("(# MW not delivered x $ of costs saved - $ an hour of availability lost) / 12",
                            unscheduled_mw, price, unit->pmax * rate));
    postings_add(hour->postings,
                 (Line){interval->start, NAN, NAN,
                        .meter = meter_of_area(hour->grid, case_area_of(hour->grid, r)),
                        .charge = CHARGE_RMR_COST},
                 -dollars, FORMULA("the net of the contract's lines for a unit in this area: $", -dollars));
}
