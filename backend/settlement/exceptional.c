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

/* Whether the part beyond the LMP is paid apart, or is in the price of the energy and so reaches the offset.
 */
static bool is_paid_apart(ExceptionalType type, bool adds)
{
    if (type == ED_TRANSMISSION_MODELING)
        return true; /* 11.5.6.2 */
    return adds && !exceptional_is_test(type) && type != ED_OTHER_MODELING &&
           type != ED_SYSTEM_CONDITIONS; /* 11.5.6.1, 11.5.6.2.4 */
}

/* 39.10.3, 11.5.6.7.1: capacity that is bid, and is not resource adequacy, is paid its bid though it is
 * mitigated. */
static bool earns_supplement(const Movement *movement, Slice slice)
{
    const Resource *unit = &movement->stage->grid->resources.items[movement->resource];
    return slice.step && !(slice.low_mw < unit->ra_mw) &&
           deals_elect(movement->stage->slot->deals, movement->resource, ELECT_SUPPLEMENTAL);
}

void exceptional_pay(const Tick *tick, const Movement *movement, Slice slice, Payment *payment,
                     Payment *undelivered)
{
    const Hour *hour = tick->hour;
    const Record *order = payment->order = slice.order;
    int r = movement->resource;
    bool adds = movement->to_mw > movement->from_mw, assists = slice.type == ENERGY_ASSISTANCE;
    double lmp = assists ? (stage_lmp(&hour->fmm[tick->t], r) + stage_lmp(&hour->rtd[tick->t], r)) / 2
                         : stage_lmp(movement->stage, r);
    double metered_mw = clamp(hour_meter(hour, tick->t, r), slice.low_mw, slice.high_mw),
           mw = adds ? slice.high_mw - slice.low_mw : slice.low_mw - slice.high_mw;
    double delivered_mw = metered_mw - (adds ? slice.low_mw : slice.high_mw);
    Instruction ordered = assists ? (Instruction){.price = order->assistance.price} : order->instruction;
    ExceptionalTerms terms = {lmp,
                              !slice.step            ? NAN
                              : slice.step->priority ? lmp
                                                     : slice.step->price,
                              movement->stage->grid->resources.items[r].deb,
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
static void charge_utilities(const Tick *tick, const Record *order, double dollars, double mwh)
{
    const Case *grid = tick->hour->grid;
    const Parties *parties = tick->hour->ledger->parties;
    double *weights = NEW(tick->hour->arena, double, parties->count);
    int branch = order->instruction.line ? names_find(&grid->branch_names, order->instruction.line) : -1,
        own = grid->resources.items[order->resource].bus;
    const int buses[] = {branch < 0 ? own : grid->branches.items[branch].from,
                         branch < 0 ? own : grid->branches.items[branch].to};
    for (int end = 0; end < COUNT(buses); end++)
        weights[parties->of_meter[meter_of_area(grid, grid->buses.items[buses[end]].area)]] +=
            mwh / COUNT(buses);
    book_share(tick->hour->book, CHARGE_MODELING_COST, tick->start, dollars, weights,
               "exceptional dispatch for a limit in its territory");
}

void exceptional_post_excess(Tick *tick, int r, const Payment *payment)
{
    if (payment->excess_an_hour == 0)
        return;
    const Record *order = payment->order;
    bool assists = order->kind == RECORD_ASSISTANCE,
         for_limit = !assists && order->instruction.type == ED_TRANSMISSION_MODELING;
    double dollars = payment->excess_an_hour * INTERVAL_HOURS, mwh = payment->excess_mw * INTERVAL_HOURS;
    book_post(tick->hour->book,
              (Line){tick->start, -mwh, dollars / mwh, .premium_cents = llround(100 * dollars), .meter = r,
                     .instruction = assists ? 0 : order->id,
                     .charge = assists     ? CHARGE_ASSISTANCE_EXCESS
                               : for_limit ? CHARGE_MODELING_EXCESS
                                           : CHARGE_EMERGENCY_EXCESS,
                     .quality = tick->hour->period->readings[tick->t].quality[r]},
              -dollars,
              FORMULA("# MW delivered / 12 x $, by which its own price differs from the market's $",
                      payment->excess_mw, dollars / mwh, payment->dollars_an_hour / payment->mw));
    if (for_limit) {
        charge_utilities(tick, order, dollars, mwh);
    } else {
        tick->excess += dollars;
        tick->excess_mwh += mwh;
    }
}

/* 11.5.6.2.5.2: one whose own bids would have covered its deviation is spared the first tier. */
void exceptional_allocate(const Tick *tick)
{
    for (int sc = 0; sc < tick->hour->ledger->parties->count; sc++)
        tick->deviation_mwh[sc] =
            tick->spare_mwh[sc] >= tick->deviation_mwh[sc] ? 0 : tick->deviation_mwh[sc];
    book_share_in_tiers(tick->hour->book,
                        (Tiers){CHARGE_EXCESS_FIRST_TIER, CHARGE_EXCESS_SECOND_TIER, tick->start,
                                tick->excess, tick->excess_mwh, tick->deviation_mwh, tick->demand_mwh});
}
