/* The zonal market's own charges. Its real-time energy is settled as the nodal market's is, against the
 * hour-ahead schedules. */
#include "backend/grid/auction.h"
#include "backend/grid/deal_rules.h"
#include "backend/settlement/deal_charges.h"

#define YEAR_HOURS 8760.0

/* Returns what a coordinator pays at one market's usage prices, in $/h, for the final schedules and trades in
 * `schedules`. */
static double use_value(const Hour *hour, const PublishedInterval *schedules, const Outcome *prices, int sc)
{
    const Case *grid = hour->grid;
    double dollars = 0;
    for (int meter = 0; meter < meter_count(grid); meter++)
        if (hour->ledger->parties->of_meter[meter] == sc)
            dollars +=
                prices->lmp[meter_node(grid, meter)] *
                (meter < grid->resources.count ? -schedules->outcome->mw[meter]
                                               : schedules->outcome->area_mw[meter - grid->resources.count]);
    DEALS (deal, schedules->slot->deals, DEAL_SCHEDULE)
        if (schedule_is_trade(&deal->schedule) && (schedules != &hour->dam || hour->period->dam.outcome))
            dollars -= prices->lmp[meter_node(grid, deal->schedule.meter)] *
                       deal_scheduled_mw(grid, &deal->schedule, sc);
    return dollars;
}

/* Returns whether a constraint is on this line and binds in this direction. */
static bool binds_on(const Constraint *constraint, int line, int direction)
{
    return constraint->limit == line && (constraint->flow_mw < 0) == direction;
}

static const Constraint *bound_at(const Outcome *outcome, const FtrAuction *auction)
{
    EACH (const Constraint, each, outcome->constraints)
        if (binds_on(each, auction->line, auction->direction))
            return each;
    return NULL;
}

/* zonal 36.6: pays out an interface's usage charges. FTRs get the share that they are of its day-ahead flow,
 * up to all of it, and the owner gets the rest. Returns the dollars paid out. */
static double pay_interface(const Hour *hour, const Constraint *bound, double dollars)
{
    Deals deals = hour_deals(hour);
    double flow_mw = fabs(bound->flow_mw), sold_mw = 0, paid = 0;
    int owner = NO_ONE;
    DEALS (deal, deals, DEAL_AUCTION)
        if (binds_on(bound, deal->auction.line, deal->auction.direction)) {
            const Constraint *day_ahead = bound_at(hour->dam.outcome, &deal->auction);
            flow_mw = day_ahead ? fabs(day_ahead->flow_mw) : flow_mw;
            sold_mw += auction_result(hour->arena, hour->grid, deals, &deal->auction).sold_mw;
            owner = deal->auction.owner_sc;
        }
    DEALS (deal, deals, DEAL_RIGHT)
        flow_mw -= binds_on(bound, deal->right.line, deal->right.direction) ? deal->right.scheduled_mw : 0;
    DEALS (deal, deals, DEAL_AUCTION) {
        if (!binds_on(bound, deal->auction.line, deal->auction.direction))
            continue;
        const double *mw = auction_result(hour->arena, hour->grid, deals, &deal->auction).mw;
        for (int sc = 0; sc < hour->grid->sc_names.list.count; sc++) {
            double own = mw[sc] > 0 ? dollars * mw[sc] / fmax(flow_mw, sold_mw) : 0;
            postings_add(hour->postings, line_for(hour->start, sc, CHARGE_FTR, NAN, NAN), -own,
                         FORMULA("$ of usage charges on the interface x # rights / # MW", dollars, mw[sc],
                                 fmax(flow_mw, sold_mw)));
            paid += own;
        }
    }
    if (owner == NO_ONE)
        return 0;
    postings_add(hour->postings, line_for(hour->start, owner, CHARGE_USAGE_REVENUE, NAN, NAN), paid - dollars,
                 FORMULA("$ of usage charges on its interface - $ paid to FTRs", dollars, paid));
    return dollars;
}

/* Divides usage charges among the interfaces by shadow price times flow. The part of an interface that has no
 * named owner goes back to load. */
static void pay_out(const Hour *hour, const Outcome *market, double dollars)
{
    double total = 0, left = dollars;
    EACH (const Constraint, each, market->constraints)
        total += each->shadow_price * fabs(each->flow_mw);
    EACH (const Constraint, each, market->constraints)
        left -= total > 0
                    ? pay_interface(hour, each, dollars * each->shadow_price * fabs(each->flow_mw) / total)
                    : 0;
    postings_allocate(hour->postings, CHARGE_USAGE_REVENUE, hour->start, -left,
                      hour_weights(hour, WEIGHT_MEASURED),
                      "measured demand; what is shared is the usage charges of interfaces with no owner");
}

static bool is_alike(const Case *grid, const Outcome *a, const Outcome *b)
{
    bool same = true;
    for (int meter = 0, area = -grid->resources.count; meter < meter_count(grid); meter++, area++)
        same = same && (area < 0 ? a->mw[meter] == b->mw[meter]
                                 : a->area_mw[area] == b->area_mw[area] && a->lmp[area] == b->lmp[area]);
    return same;
}

void zonal_settle_usage(Hour *hour)
{
    int parties = hour->grid->sc_names.list.count;
    right_credits_day_ahead(hour);
    double dollars = hour->rent + hour->surplus;
    for (int sc = 0; sc < parties; sc++) {
        double rate = use_value(hour, &hour->dam, hour->dam.outcome, sc);
        postings_add(
            hour->postings, line_for(hour->start, sc, CHARGE_DAM_USAGE, NAN, NAN), rate * hour->length,
            FORMULA("$ an hour for its flows between zones, at each interface's marginal value, x # h", rate,
                    hour->length));
        dollars += rate * hour->length;
    }
    pay_out(hour, hour->dam.outcome, dollars);
    for (int t = 0, count = 1; t < hour->period->count; t += count) {
        const PublishedInterval *fmm = &hour->fmm[t];
        for (count = 1; t + count < hour->period->count &&
                        is_alike(hour->grid, hour->fmm[t + count].outcome, fmm->outcome);)
            count++;
        dollars = 0;
        for (int sc = 0; sc < parties; sc++) {
            double rate =
                use_value(hour, fmm, fmm->outcome, sc) - use_value(hour, &hour->dam, fmm->outcome, sc);
            postings_add(hour->postings, line_for(hour->start, sc, CHARGE_HOUR_USAGE, NAN, NAN),
                         rate * count * INTERVAL_HOURS,
                         FORMULA("$ an hour for the change in its flows since the day-ahead market, at the "
                                 "hour-ahead values, x # h",
                                 rate, count * INTERVAL_HOURS));
            dollars += rate * count * INTERVAL_HOURS;
        }
        pay_out(hour, fmm->outcome, dollars);
    }
}

Price zonal_hourly_price(const Hour *hour, int area)
{
    double sum = 0, total = 0;
    for (int t = 0; t < hour->period->count; t++) {
        const Outcome *rtd = hour->rtd[t].outcome;
        double weight = 1e-9 + fabs(rtd->supply_mw - hour->fmm[t].outcome->supply_mw);
        sum += weight * rtd->lmp[area];
        total += weight;
    }
    return (Price){zonal_is_administered(hour) ? hour->grid->tariff.administrative_price : sum / total};
}

/* zonal 27.1.1.6: a unit that is moved against its zone's price is paid no less than its bid, or charged no
 * more. Returns the difference in $/h. */
static double redispatch_rate(const Hour *hour, int t, int r)
{
    const PublishedInterval *rtd = &hour->rtd[t];
    const Offer *offer = &rtd->slot->offers[r];
    double from_mw = hour->fmm[t].outcome->mw[r], to_mw = rtd->outcome->mw[r],
           bottom_mw = hour->grid->resources.items[r].pmin, rate = 0;
    if (unit_is_instructed(&rtd->slot->unit_overrides[r]))
        return 0;
    for (int s = 0; s < offer->step_count; bottom_mw = offer->steps[s++].mw)
        if (!offer->steps[s].priority)
            rate += fmax(0, fmin(fmin(offer->steps[s].mw, offer->ceiling_mw), fmax(from_mw, to_mw)) -
                                fmax(bottom_mw, fmin(from_mw, to_mw))) *
                    fmax(0, (to_mw > from_mw ? 1 : -1) * (offer->steps[s].price - published_lmp(rtd, r)));
    return rate;
}

static bool has_inner_congestion(const Hour *hour, int t, int zone)
{
    EACH (const Constraint, each, hour->rtd[t].outcome->constraints) {
        const Branch *branch = limit_numbered(hour->grid, each->limit).branch;
        if (!limit_is_interface(hour->grid, each->limit) &&
            (zone == NO_ONE ||
             hour->grid->areas.items[hour->grid->buses.items[branch->from].area].zone == zone))
            return true;
    }
    return false;
}

static void charge_grid_operations(const SettlementInterval *interval)
{
    const Hour *hour = interval->hour;
    const Case *grid = hour->grid;
    double dollars = 0, *demand_mwh = NEW(hour->arena, double, hour->ledger->parties->count);
    for (int meter = 0; meter < meter_count(grid); meter++) {
        const Resource *unit = meter_resource(grid, meter);
        double rate = unit ? redispatch_rate(hour, interval->t, meter) : 0;
        postings_add(
            hour->postings, line_of_meter(interval->start, meter, CHARGE_REDISPATCH, NAN, NAN),
            -rate * INTERVAL_HOURS,
            FORMULA("$ an hour by which its bid for the move is beyond the zone's price / 12", rate));
        dollars += rate * INTERVAL_HOURS;
        if ((!unit || unit->type == RESOURCE_EXPORT) &&
            has_inner_congestion(hour, interval->t,
                                 grid->areas.items[case_area_at(grid, meter_node(grid, meter))].zone))
            demand_mwh[hour->ledger->parties->of_meter[meter]] +=
                fabs(hour_meter(hour, interval->t, meter)) * INTERVAL_HOURS;
    }
    postings_allocate(hour->postings, CHARGE_GRID_OPERATIONS, interval->start, dollars, demand_mwh,
                      "demand and exports in the zones with congestion within them");
}

void zonal_settle_interval(SettlementInterval *interval)
{
    const Hour *hour = interval->hour;
    const PublishedInterval *rtd = &hour->rtd[interval->t];
    for (int r = 0; rtd->outcome->multipliers && r < hour->grid->resources.count; r++) {
        double mw = fmax(0, hour_meter(hour, interval->t, r)), multiplier = rtd->outcome->multipliers[r];
        imbalance_post(interval,
                       line_of_meter(interval->start, r, CHARGE_LOSS_OBLIGATION,
                                     mw * (1 - multiplier) * INTERVAL_HOURS, published_lmp(rtd, r)),
                       (Price){0},
                       FORMULA("# MW metered x (1 - its multiplier of #) / 12 x the ex post price of $", mw,
                               multiplier, published_lmp(rtd, r)));
    }
    if (has_inner_congestion(hour, interval->t, NO_ONE))
        charge_grid_operations(interval);
}

/* zonal 36.4.2.7, 36.5: an auction is settled on the first day of its rights, for the part of a year that
 * they last. */
void zonal_settle_auctions(const Ledger *ledger, Deals deals, Postings *postings)
{
    DEALS (deal, deals, DEAL_AUCTION) {
        Window window = deal_window(deals, deal);
        AuctionResult result = auction_result(postings->arena, ledger->grid, deals, &deal->auction);
        double years = (double)(window.to - window.from) / HOUR / YEAR_HOURS;
        if (day_start(trading_day(window.from)) != ledger->day_start)
            continue;
        for (int sc = 0; sc < ledger->grid->sc_names.list.count; sc++) {
            double mw = result.mw[sc] - (sc == deal->auction.owner_sc ? result.sold_mw : 0);
            postings_add(postings, line_for(ledger->day_start, sc, CHARGE_AUCTION, NAN, NAN),
                         mw * result.price * years,
                         FORMULA("# rights of deal # x $ a MW-year x # days / 365", mw, deal->id,
                                 result.price, years * 365));
        }
    }
}

bool zonal_is_administered(const Hour *hour)
{
    for (int t = 0; t < hour->period->count; t++)
        if (hour->rtd[t].outcome->shed_mw > 0)
            return true;
    return false;
}
