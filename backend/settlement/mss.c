/* Metered subsystems. Gross settlement is as for anyone else. Under net settlement, what an MSS generates for
 * its own load neither pays nor earns the difference between their prices, and only its net load counts as
 * measured demand. */
#include "backend/settlement/deal_charges.h"

typedef struct {
    double mw;
    Price price; /* weighted by output */
} Generation;

static Generation generation_of(const Hour *hour, const PublishedInterval *market, const double *mw, int area)
{
    Generation own = {0};
    for (int r = 0; r < hour->grid->resources.count; r++)
        if (mw[r] > 0 && meter_is_within(hour->grid, r, area)) {
            Price price = published_price(market, published_node(market, r));
            own = (Generation){own.mw + mw[r],
                               {own.price.lmp + mw[r] * price.lmp,
                                own.price.congestion + mw[r] * price.congestion,
                                own.price.loss + mw[r] * price.loss}};
        }
    return own.mw > 0 ? (Generation){own.mw,
                                     {own.price.lmp / own.mw, own.price.congestion / own.mw,
                                      own.price.loss / own.mw}}
                      : own;
}

static double netted_day_ahead_mw(const Hour *hour, int area)
{
    return fmin(generation_of(hour, &hour->dam, hour->dam.outcome->mw, area).mw,
                hour->dam.outcome->area_mw[area]);
}

#define NETTED "# MW of its own load and generation are netted x # h x (the LAP's $ - the generation's $)"

void mss_net_day_ahead(Hour *hour)
{
    Deals deals = hour_day_ahead_deals(hour);
    DEALS (deal, deals, DEAL_ELECTION) {
        int area = meter_node(hour->grid, deal->election.meter);
        if (deal->election.option != ELECT_NET)
            continue;
        Price load = published_price(&hour->dam, area),
              own = generation_of(hour, &hour->dam, hour->dam.outcome->mw, area).price;
        double mw = netted_day_ahead_mw(hour, area);
        day_ahead_post(hour,
                       line_of_meter(hour->start, deal->election.meter, CHARGE_MSS_NET, -mw * hour->length,
                                     load.lmp - own.lmp),
                       load.congestion - own.congestion,
                       FORMULA(NETTED, mw, hour->length, load.lmp, own.lmp));
        hour_weights(hour, WEIGHT_SCHEDULED)[hour->ledger->parties->of_meter[deal->election.meter]] -=
            mw * hour->length;
    }
}

void mss_net_real_time(SettlementInterval *interval)
{
    const Hour *hour = interval->hour;
    const PublishedInterval *rtd = &hour->rtd[interval->t];
    DEALS (deal, rtd->slot->deals, DEAL_ELECTION) {
        int area = meter_node(hour->grid, deal->election.meter);
        if (deal->election.option != ELECT_NET)
            continue;
        Generation own = generation_of(hour, rtd, hour->period->readings[interval->t].mw, area);
        Price load = published_price(rtd, area),
              gap = {load.lmp - own.price.lmp, load.congestion - own.price.congestion,
                     load.loss - own.price.loss};
        double mw = clamp(hour_meter(hour, interval->t, deal->election.meter), 0, own.mw),
               more_mw = own.mw > 0 ? mw - netted_day_ahead_mw(hour, area) : 0;
        imbalance_post(interval,
                       line_of_meter(interval->start, deal->election.meter, CHARGE_RTM_MSS_NET,
                                     -more_mw * INTERVAL_HOURS, gap.lmp),
                       gap, FORMULA(NETTED, more_mw, INTERVAL_HOURS, load.lmp, own.price.lmp));
        interval->demand_mwh[hour->ledger->parties->of_meter[deal->election.meter]] -= mw * INTERVAL_HOURS;
    }
}

/* Returns how far an MSS's generation has missed its load, each measured against its schedule. A move that
 * the ISO ordered does not count. */
static double imbalance_mw(const Hour *hour, int t, int area)
{
    double mw = hour->dam.outcome->area_mw[area] - hour_meter(hour, t, meter_of_area(hour->grid, area));
    for (int r = 0; r < hour->grid->resources.count; r++) {
        const UnitOverrides *overridden = &hour->rtd[t].slot->unit_overrides[r];
        if (meter_is_within(hour->grid, r, area))
            mw += hour_meter(hour, t, r) -
                  (unit_is_instructed(overridden) ? hour->rtd[t].outcome->mw[r] : hour->dam.outcome->mw[r]);
    }
    return mw;
}

/* Beyond a load-following MSS's deviation band, a surplus forfeits its price and a shortfall pays a multiple
 * of the price. */
void mss_charge_deviations(const Hour *hour)
{
    const Tariff *tariff = &hour->grid->tariff;
    Deals deals = hour_deals(hour);
    double total = 0;
    DEALS (deal, deals, DEAL_ELECTION) {
        int area = meter_node(hour->grid, deal->election.meter);
        double mwh = 0, dollars = 0;
        for (int t = 0; deal->election.option == ELECT_FOLLOW_LOAD && t < hour->period->count; t++) {
            double mw = imbalance_mw(hour, t, area),
                   beyond_mwh = fmax(0, fabs(mw) - tariff->mss_band_share *
                                                       hour_meter(hour, t, deal->election.meter)) *
                                INTERVAL_HOURS;
            mwh += beyond_mwh;
            dollars += beyond_mwh * fmax(0, hour->rtd[t].outcome->lmp[area]) *
                       (mw < 0 ? tariff->mss_short_share : 1);
        }
        if (mwh > 0)
            postings_add(
                hour->postings,
                line_of_meter(hour->start, deal->election.meter, CHARGE_MSS_PENALTY, mwh, dollars / mwh),
                dollars,
                FORMULA("# MWh lay beyond # of its load, at the LAP's RTD price, or # times that where "
                        "it fell short",
                        mwh, tariff->mss_band_share, tariff->mss_short_share));
        total += dollars;
    }
    postings_allocate(hour->postings, CHARGE_MSS_PENALTY_SHARE, hour->start, -total,
                      hour_weights(hour, WEIGHT_MEASURED), "measured demand");
}
