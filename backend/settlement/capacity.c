/* Payments for ancillary services (11.10), RUC availability and flexible ramp (11.25), and their rescission.
 */
#include "backend/operations/conformance.h"
#include "backend/settlement/ledger.h"

/* One resource's capacity awards in the hour. */
typedef struct {
    const Hour *hour;
    Purchases *purchases;
    int resource, area;
    Award dam, fmm[HOUR_INTERVALS];
} Seller;

static const Bid *bid_in(const PublishedInterval *market, int r, Product product)
{
    return bids_find(&market->grid->resources.items[r].bids, product, market->slot->hour);
}

/* Returns the cost of a capacity bid between two quantities, in $/h. */
static double bid_cost(const PublishedInterval *market, int r, Product product, double from_mw, double to_mw)
{
    const Bid *bid = bid_in(market, r, product);
    double cost = 0, bottom_mw = 0;
    for (int s = 0; bid && s < bid->steps.count; bottom_mw = bid->steps.items[s++].mw)
        if (!bid->steps.items[s].priority)
            cost += fmax(0, fmin(bid->steps.items[s].mw, to_mw) - fmax(bottom_mw, from_mw)) *
                    fmin(bid->steps.items[s].price, market->grid->tariff.capacity_bid_cap);
    return cost;
}

/* What an award adds to the same service's award in the market before. Self-provision is not paid, and counts
 * against an obligation. */
typedef struct {
    double paid_mw, provided_mw, price;
} Sale;

static Sale sale_of(const Seller *seller, const PublishedInterval *market, Service service, double from_mw,
                    double to_mw)
{
    if (to_mw <= from_mw)
        return (Sale){0};
    double provided_mw = clamp(
        bid_self_scheduled_mw(bid_in(market, seller->resource, service_product(service)), 0), from_mw, to_mw);
    return (Sale){to_mw - provided_mw, provided_mw - from_mw,
                  outcome_service_price(market->outcome, market->grid, seller->area, service)};
}

static void count(const Seller *seller, Service service, Sale sale, double hours)
{
    seller->purchases->dollars[service] += sale.paid_mw * sale.price * hours;
    seller->purchases->mwh[service] += sale.paid_mw * hours;
    seller->purchases->provided_mwh[service][seller->hour->ledger->parties->of_meter[seller->resource]] +=
        sale.provided_mw * hours;
}

static void pay(const Seller *seller, const PublishedInterval *market, Service service, double from_mw,
                double to_mw, double hours)
{
    bool is_dam = market == &seller->hour->dam;
    Sale sale = sale_of(seller, market, service, from_mw, to_mw);
    if (to_mw <= from_mw)
        return;
    postings_add(
        seller->hour->postings,
        (Line){market->slot->window.from, -sale.paid_mw * hours, sale.price, .meter = seller->resource,
               .charge = (unsigned char)((is_dam ? CHARGE_DAM_REG_UP : CHARGE_FMM_REG_UP) + service)},
        -sale.paid_mw * hours * sale.price,
        FORMULA("(# MW awarded - # awarded before - # self-provided) x # h x the marginal price of $", to_mw,
                from_mw, sale.provided_mw, hours, sale.price));
    count(seller, service, sale, hours);
    bid_cost_accrue_capacity(seller->hour, seller->resource, is_dam ? POOL_IFM : POOL_RTM,
                             bid_cost(market, seller->resource, service_product(service), from_mw, to_mw) *
                                 hours,
                             sale.paid_mw * sale.price * hours);
}

/* 11.10.9: takes back the payment for capacity that was not provided, at the mean price that it was paid.
 * Nothing is taken back if that price is not positive. */
static void rescind(const Seller *seller, int t, Service service, double mw)
{
    const Hour *hour = seller->hour;
    double held_mw = fmax(seller->dam.mw[service], seller->fmm[t].mw[service]), share = mw / held_mw;
    Sale dam = sale_of(seller, &hour->dam, service, 0, seller->dam.mw[service]),
         fmm = sale_of(seller, &hour->fmm[t], service, seller->dam.mw[service], held_mw);
    double paid_mw = dam.paid_mw + fmm.paid_mw,
           price = paid_mw > 0 ? (dam.paid_mw * dam.price + fmm.paid_mw * fmm.price) / paid_mw : 0;
    Sale lost = {price > 0 ? -share * paid_mw : 0, -share * (dam.provided_mw + fmm.provided_mw), price};
    postings_add(
        hour->postings,
        (Line){hour_interval(hour, t), -lost.paid_mw * INTERVAL_HOURS, price, .meter = seller->resource,
               .charge = (unsigned char)(CHARGE_NO_PAY_REG_UP + service)},
        -lost.paid_mw * INTERVAL_HOURS * price,
        FORMULA("# of its # MW could not be had, or was not delivered, / 12 x the $ that it was paid",
                -lost.paid_mw, held_mw, price));
    count(seller, service, lost, INTERVAL_HOURS);
    /* 11.8.4.2.1: a rescinded real-time payment counts as neither revenue nor cost in bid cost recovery. */
    bid_cost_accrue_capacity(hour, seller->resource, POOL_RTM,
                             -share *
                                 bid_cost(&hour->fmm[t], seller->resource, service_product(service),
                                          seller->dam.mw[service], held_mw) *
                                 INTERVAL_HOURS,
                             -share * fmm.paid_mw * fmm.price * INTERVAL_HOURS);
}

/* Rescinds capacity that the unit cannot reach, has used for uninstructed energy, or did not deliver when
 * dispatched. The service of lowest quality is rescinded first. Returns the MW that were not delivered. */
static double rescind_lost(const Seller *seller, int t)
{
    const Hour *hour = seller->hour;
    const PublishedInterval *rtd = &hour->rtd[t];
    int r = seller->resource;
    const Resource *unit = &hour->grid->resources.items[r];
    double held[SERVICE_COUNT],
        up_mw = 0,
        short_mw = rtd->outcome->mw[r] + deviation_regulated_mw(rtd->outcome, r, hour_meter(hour, t, r)) -
                   hour_meter(hour, t, r),
        ceiling_mw = rtd->slot->offers[r].ceiling_mw;
    for (Service service = 0; service < SERVICE_FLEX_RAMP; service++)
        up_mw += (held[service] = fmax(seller->dam.mw[service], seller->fmm[t].mw[service])) *
                 (service != SERVICE_REG_DOWN);
    short_mw = fabs(short_mw) > conformance_band_mw(&hour->grid->tariff, unit) ? short_mw : 0;
    Award left = awards_find(rtd->outcome->awards, r);
    double undelivered_mw =
        clamp(short_mw, 0, fmax(0, award_operating_mw(&seller->fmm[t]) - award_operating_mw(&left)));
    double room_mw = rtd->slot->unit_overrides[r].held
                         ? 0
                         : ceiling_mw - fmin(0, unit->pmin) -
                               (rtd->outcome->states[r].status == UNIT_ON ? fmax(0, unit->pmin) : 0);
    double lost_mw =
        fmax(up_mw - fmax(0, room_mw),
             undelivered_mw + clamp(hour_meter(hour, t, r) + up_mw - ceiling_mw, 0, fmax(0, -short_mw)));
    bool is_gone = rtd->slot->unit_overrides[r].out || rtd->slot->unit_overrides[r].held ||
                   (rtd->outcome->mw[r] > 0 && hour_meter(hour, t, r) <= 0);
    for (int service = SERVICE_REG_DOWN; service >= 0; service--) {
        double mw = is_gone                       ? held[service]
                    : service == SERVICE_REG_DOWN ? 0
                                                  : clamp(lost_mw, 0, held[service]);
        lost_mw -= mw;
        if (mw > 1e-3)
            rescind(seller, t, (Service)service, mw);
    }
    return undelivered_mw;
}

double capacity_flexible_ramp_price(const Tariff *tariff, double shadow, double spin, double energy)
{
    return clamp(fmax(shadow - tariff->flexible_ramp_energy_share * fmax(0, energy), spin), 0,
                 tariff->flexible_ramp_price_cap);
}

static double flexible_ramp_price(const Hour *hour, int t, int area)
{
    const PublishedInterval *fmm = &hour->fmm[t];
    double energy = 0, intervals = 0;
    for (int i = 0; i < hour->period->count; i++)
        if (window_holds(fmm->slot->window, hour_interval(hour, i))) {
            energy += hour->rtd[i].outcome->energy[area];
            intervals++;
        }
    return capacity_flexible_ramp_price(
        &hour->grid->tariff, outcome_service_price(fmm->outcome, fmm->grid, area, SERVICE_FLEX_RAMP),
        outcome_service_price(fmm->outcome, fmm->grid, area, SERVICE_SPIN), energy / intervals);
}

/* Returns the share of each flexible ramp award that is paid, so that no more is paid for than is required.
 */
static double flexible_ramp_share(const Outcome *fmm)
{
    double awarded_mw = 0, required_mw = 0;
    EACH (const Award, award, fmm->awards)
        awarded_mw += award->mw[SERVICE_FLEX_RAMP];
    EACH (const Procurement, each, fmm->procurements)
        required_mw = each->service == SERVICE_FLEX_RAMP ? fmax(required_mw, each->required_mw) : required_mw;
    return awarded_mw > required_mw + 0.02 ? required_mw / awarded_mw : 1;
}

static void settle_flexible_ramp(const Seller *seller, const double *undelivered_mw)
{
    const Hour *hour = seller->hour;
    int r = seller->resource;
    double paid = 0, mwh = 0, held_mw[HOUR_INTERVALS] = {0};
    for (int t = 0; t < hour->period->count; t++) {
        if (seller->fmm[t].mw[SERVICE_FLEX_RAMP] <= 0)
            continue;
        double mw = held_mw[t] =
                   seller->fmm[t].mw[SERVICE_FLEX_RAMP] * flexible_ramp_share(hour->fmm[t].outcome),
               hours = hour_fmm_length(hour, t);
        double price = hours > 0 ? flexible_ramp_price(hour, t, seller->area) : 0;
        postings_add(
            hour->postings,
            (Line){hour->fmm[t].slot->window.from, -mw * hours, price, .meter = r,
                   .charge = CHARGE_FLEX_RAMP},
            -mw * hours * price,
            FORMULA("# MW x # h x $: the higher of the price of spin, and the shadow price less three "
                    "quarters of the price of energy",
                    mw, hours, price));
        paid += mw * hours * price;
        mwh += mw * hours;
    }
    seller->purchases->dollars[SERVICE_FLEX_RAMP] += paid;
    for (int t = 0; t < hour->period->count && paid > 0; t++) {
        double mw =
            clamp(hour->rtd[t].outcome->mw[r] - hour_meter(hour, t, r) - undelivered_mw[t], 0, held_mw[t]);
        postings_add(hour->postings,
                     (Line){hour_interval(hour, t), mw * INTERVAL_HOURS, paid / mwh, .meter = r,
                            .charge = CHARGE_FLEX_NO_PAY},
                     mw * INTERVAL_HOURS * paid / mwh,
                     FORMULA("# MW of its # was not delivered / 12 x the hour's mean price of $", mw,
                             held_mw[t], paid / mwh));
        seller->purchases->dollars[SERVICE_FLEX_RAMP] -= mw * INTERVAL_HOURS * paid / mwh;
    }
}

/* Minimum load and resource adequacy capacity are not paid. */
static void settle_ruc(const Hour *hour, RucAward award, Purchases *purchases)
{
    const PublishedInterval *dam = &hour->dam;
    int r = award.resource;
    const Resource *unit = &dam->grid->resources.items[r];
    double top_mw = dam->outcome->mw[r] + award.mw,
           mw = top_mw -
                fmax(fmax(dam->outcome->mw[r], unit->pmin), resource_adequacy_mw(unit, dam->slot->hour)),
           mwh = mw * hour->length;
    if (mw <= 0)
        return;
    postings_add(
        hour->postings, (Line){hour->start, -mwh, award.price, .meter = r, .charge = CHARGE_RUC_AVAILABILITY},
        -mwh * award.price,
        FORMULA("# MW, of # awarded, is above its minimum and its resource adequacy capacity x # h x $", mw,
                award.mw, hour->length, award.price));
    for (int t = 0; t < hour->period->count; t++) {
        /* 31.5.7: RUC capacity is rescinded if it was unavailable, or was dispatched and not delivered. */
        double dispatched_mw = hour->rtd[t].outcome->mw[r], metered_mw = hour_meter(hour, t, r);
        double undelivered_mw = dispatched_mw - metered_mw > conformance_band_mw(&hour->grid->tariff, unit)
                                    ? fmin(top_mw, dispatched_mw) - fmax(top_mw - mw, metered_mw)
                                    : 0;
        double lost_mw =
            clamp(fmax(0, top_mw - hour->rtd[t].slot->offers[r].ceiling_mw) + fmax(0, undelivered_mw), 0, mw);
        postings_add(hour->postings,
                     (Line){hour_interval(hour, t), lost_mw * INTERVAL_HOURS, award.price, .meter = r,
                            .charge = CHARGE_RUC_NO_PAY},
                     lost_mw * INTERVAL_HOURS * award.price,
                     FORMULA("# MW could not be had, or was not delivered, / 12 x $", lost_mw, award.price));
        mwh -= lost_mw * INTERVAL_HOURS;
    }
    purchases->ruc_dollars += mwh * award.price;
    purchases->ruc_mwh += mwh;
    bid_cost_accrue_capacity(hour, r, POOL_RUC, bid_cost(dam, r, PRODUCT_RUC, 0, mw) * mwh / mw,
                             mwh * award.price);
}

static void settle_seller(Seller *seller)
{
    const Hour *hour = seller->hour;
    double undelivered_mw[HOUR_INTERVALS] = {0};
    seller->dam = awards_find(hour->dam.outcome->awards, seller->resource);
    for (int t = 0; t < hour->period->count; t++)
        seller->fmm[t] = awards_find(hour->fmm[t].outcome->awards, seller->resource);
    for (Service service = 0; service < SERVICE_FLEX_RAMP; service++) {
        pay(seller, &hour->dam, service, 0, seller->dam.mw[service], hour->length);
        for (int t = 0; t < hour->period->count; t++)
            if (hour_fmm_length(hour, t) > 0)
                pay(seller, &hour->fmm[t], service, seller->dam.mw[service], seller->fmm[t].mw[service],
                    hour_fmm_length(hour, t));
    }
    for (int t = 0; t < hour->period->count; t++)
        undelivered_mw[t] = rescind_lost(seller, t);
    settle_flexible_ramp(seller, undelivered_mw);
}

Purchases capacity_settle(const Hour *hour)
{
    Purchases purchases = {0};
    bool *sells = NEW(hour->arena, bool, hour->grid->resources.count);
    for (Service service = 0; service < SERVICE_COUNT; service++)
        purchases.provided_mwh[service] = NEW(hour->arena, double, hour->ledger->parties->count);
    for (int t = -1; t < hour->period->count; t++)
        EACH (const Award, award, (t < 0 ? &hour->dam : &hour->fmm[t])->outcome->awards)
            sells[award->resource] = true;
    for (int r = 0; r < hour->grid->resources.count; r++)
        if (sells[r])
            settle_seller(&(Seller){hour, &purchases, r, case_area_of(hour->grid, r)});
    EACH (const RucAward, award, hour->dam.outcome->ruc_awards)
        settle_ruc(hour, *award, &purchases);
    return purchases;
}
