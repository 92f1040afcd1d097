/* Prices the energy of exceptional dispatch and emergency assistance, and allocates its excess cost
 * (11.5.6, 11.5.8). */
#include "backend/settlement/exceptional.h"

#include "backend/grid/limits.h"
#include "backend/settlement/ledger.h"

bool exceptional_is_test(ExceptionalType type)
{
    return type == ED_AS_TEST || type == ED_PRE_COMMERCIAL_TEST || type == ED_PMAX_TEST ||
           type == ED_PERIODIC_TEST;
}

static double own_price(ExceptionalTerms terms)
{
    return isnan(terms.bid) ? terms.deb : terms.bid;
}

double exceptional_increment_price(ExceptionalTerms terms)
{
    if (terms.type == ED_RIGHTS_CHANGE)
        return terms.lmp; /* 11.5.6.6 */
    if (terms.mitigated && terms.lmp < terms.bid && terms.bid < terms.deb)
        return terms.bid; /* 11.5.6.7.3 */
    if (exceptional_is_test(terms.type) || terms.mitigated)
        return fmax(terms.lmp, terms.deb); /* 11.5.6.4, 39.10 */
    return fmax(fmax(terms.lmp, own_price(terms)), terms.negotiated);
}

double exceptional_decrement_price(ExceptionalTerms terms)
{
    return terms.type == ED_RIGHTS_CHANGE ? terms.lmp
                                          : fmin(fmin(terms.lmp, own_price(terms)), terms.negotiated);
}

/* Returns whether the payment beyond the LMP is an excess cost payment on a line of its own. If not, it is in
 * the price of the energy, and so reaches the imbalance offset. */
static bool is_paid_apart(ExceptionalType type, bool adds)
{
    if (type == ED_TRANSMISSION_MODELING)
        return true; /* 11.5.6.2 */
    return adds && !exceptional_is_test(type) && type != ED_OTHER_MODELING &&
           type != ED_SYSTEM_CONDITIONS; /* 11.5.6.1, 11.5.6.2.4 */
}

/* 39.10.3, 11.5.6.7.1: with supplemental revenues elected, capacity that is bid and is not resource adequacy
 * is paid its bid even though it is mitigated. */
static bool earns_supplement(const Movement *movement, Slice slice)
{
    const Resource *unit = &movement->market->grid->resources.items[movement->resource];
    return slice.step && !(slice.low_mw < unit->ra_mw) &&
           deals_elect(movement->market->slot->deals, movement->resource, ELECT_SUPPLEMENTAL);
}

void exceptional_pay(const SettlementInterval *interval, const Movement *movement, Slice slice,
                     Payment *payment, Payment *undelivered)
{
    const Hour *hour = interval->hour;
    const Record *order = payment->order = slice.order;
    int r = movement->resource;
    bool adds = movement->to_mw > movement->from_mw, assists = slice.type == ENERGY_ASSISTANCE;
    double lmp =
        assists ? (published_lmp(&hour->fmm[interval->t], r) + published_lmp(&hour->rtd[interval->t], r)) / 2
                : published_lmp(movement->market, r);
    double metered_mw = clamp(hour_meter(hour, interval->t, r), slice.low_mw, slice.high_mw),
           mw = adds ? slice.high_mw - slice.low_mw : slice.low_mw - slice.high_mw;
    double delivered_mw = metered_mw - (adds ? slice.low_mw : slice.high_mw);
    Instruction ordered = assists ? (Instruction){.price = order->assistance.price} : order->instruction;
    ExceptionalTerms terms = {lmp,
                              !slice.step            ? NAN
                              : slice.step->priority ? lmp
                                                     : slice.step->price,
                              movement->market->grid->resources.items[r].deb,
                              ordered.price,
                              ordered.type,
                              ordered.mitigated && !earns_supplement(movement, slice)};
    double price = assists ? (!isnan(ordered.price) && adds ? ordered.price : lmp)
                   : adds  ? exceptional_increment_price(terms)
                           : exceptional_decrement_price(terms);
    double premium = delivered_mw * (price - lmp);
    payment->mw += delivered_mw;
    payment->dollars_an_hour += delivered_mw * lmp;
    undelivered->mw += mw - delivered_mw;
    undelivered->dollars_an_hour += (mw - delivered_mw) * lmp;
    if (assists || is_paid_apart(terms.type, adds)) {
        payment->excess_an_hour += premium;
        payment->excess_mw += premium != 0 ? fabs(delivered_mw) : 0;
    } else {
        payment->dollars_an_hour += premium;
        payment->premium_an_hour += premium;
    }
}

/* The cost of a limit that the model lacks falls on the utilities at the ends of the line, or on the
 * resource's own. */
static void charge_utilities(const SettlementInterval *interval, const Record *order, double dollars,
                             double mwh)
{
    const Case *grid = interval->hour->grid;
    const Parties *parties = interval->hour->ledger->parties;
    double *weights = NEW(interval->hour->arena, double, parties->count);
    int branch = order->instruction.line ? names_find(&grid->branch_names, order->instruction.line) : -1,
        own = grid->resources.items[order->resource].bus;
    const int buses[] = {branch < 0 ? own : grid->branches.items[branch].from,
                         branch < 0 ? own : grid->branches.items[branch].to};
    for (int end = 0; end < COUNT(buses); end++)
        weights[parties->of_meter[meter_of_area(grid, grid->buses.items[buses[end]].area)]] +=
            mwh / COUNT(buses);
    postings_allocate(interval->hour->postings, CHARGE_MODELING_COST, interval->start, dollars, weights,
                      "exceptional dispatch for a limit in its territory");
}

void exceptional_post_excess(SettlementInterval *interval, int r, const Payment *payment)
{
    if (payment->excess_an_hour == 0)
        return;
    const Record *order = payment->order;
    bool assists = order->kind == RECORD_ASSISTANCE,
         for_limit = !assists && order->instruction.type == ED_TRANSMISSION_MODELING;
    double dollars = payment->excess_an_hour * INTERVAL_HOURS, mwh = payment->excess_mw * INTERVAL_HOURS;
    postings_add(interval->hour->postings,
                 (Line){interval->start, -mwh, dollars / mwh, .premium_cents = llround(100 * dollars),
                        .meter = r, .instruction = assists ? 0 : order->id,
                        .charge = assists     ? CHARGE_ASSISTANCE_EXCESS
                                  : for_limit ? CHARGE_MODELING_EXCESS
                                              : CHARGE_EMERGENCY_EXCESS,
                        .quality = interval->hour->period->readings[interval->t].quality[r]},
                 -dollars,
                 FORMULA("# MW delivered / 12 x $, by which its own price differs from the market's $",
                         payment->excess_mw, dollars / mwh, payment->dollars_an_hour / payment->mw));
    if (for_limit) {
        charge_utilities(interval, order, dollars, mwh);
    } else {
        interval->excess += dollars;
        interval->excess_mwh += mwh;
    }
}

/* 11.5.6.2.5.2: a coordinator whose own unused bids would have covered its deviation is spared the first
 * tier. */
void exceptional_allocate(const SettlementInterval *interval)
{
    for (int sc = 0; sc < interval->hour->ledger->parties->count; sc++)
        interval->deviation_mwh[sc] =
            interval->spare_mwh[sc] >= interval->deviation_mwh[sc] ? 0 : interval->deviation_mwh[sc];
    postings_allocate_in_tiers(interval->hour->postings,
                               (Tiers){CHARGE_EXCESS_FIRST_TIER, CHARGE_EXCESS_SECOND_TIER, interval->start,
                                       interval->excess, interval->excess_mwh, interval->deviation_mwh,
                                       interval->demand_mwh});
}
