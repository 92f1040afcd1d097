/* Surcharges on an area that has elected reserve sharing (40.5.4). It must offer its load plus a margin a day
 * ahead, and replace capacity that then fails. */
#include "backend/settlement/deal_charges.h"

/* 40.5.1(3): returns whether the time to replace a failed unit has passed. That time is the next chance to
 * bid, and one hour more. */
static bool is_overdue(const Hour *hour, int r)
{
    Instant allowed = (Instant)hour->grid->tariff.rtm_close_minutes * MINUTE + HOUR;
    EACH (const Record, record, hour->rtd[0].desk->records)
        if (record->kind == RECORD_OUTAGE && record->resource == r &&
            window_holds(record->window, hour->start) && record->window.from + allowed <= hour->start)
            return true;
    return false;
}

static double charge(const Hour *hour, int meter, double mw, double multiple, double lmp, const char *how,
                     double needed_mw)
{
    double mwh = fmax(0, mw) * hour->length;
    double price = fmax(0, multiple * lmp);
    postings_add(hour->postings, line_of_meter(hour->start, meter, CHARGE_SURCHARGE, mwh, price), mwh * price,
                 FORMULA(how, mw, needed_mw, hour->length, price, multiple));
    return mwh * price;
}

static void settle_area(const Hour *hour, int meter)
{
    const Tariff *tariff = &hour->grid->tariff;
    const Parties *parties = hour->ledger->parties;
    int area = meter_node(hour->grid, meter), sc = parties->of_meter[meter];
    double forecast_mw = hour->dam.slot->demand.forecast_mw[area],
           needed_mw = tariff->reserve_sharing_share * forecast_mw, offered_mw = 0, lost_mw = 0, left_mw = 0;
    for (int r = 0; r < hour->grid->resources.count; r++)
        if (parties->of_meter[r] == sc) {
            offered_mw +=
                hour->dam.slot->offers[r].step_count ? fmax(0, hour->dam.slot->offers[r].high_mw) : 0;
            left_mw +=
                hour->rtd[0].slot->offers[r].step_count ? fmax(0, hour->rtd[0].slot->offers[r].high_mw) : 0;
            lost_mw += is_overdue(hour, r) ? fmax(0, hour->dam.outcome->mw[r]) : 0;
        }
    double dollars =
        charge(hour, meter, needed_mw - offered_mw, tariff->day_ahead_surcharge_share,
               hour->dam.outcome->lmp[area],
               "# MW short of the # to be offered x # h x $, # times the day-ahead price", needed_mw) +
        charge(hour, meter, fmin(lost_mw, tariff->reserve_replacement_share * forecast_mw - left_mw),
               tariff->real_time_surcharge_share, hour_mean_lmp(hour, hour->rtd, area),
               "# MW not replaced of the # that failed x # h x $, # times the mean RTD price", lost_mw);
    double *others_mwh = COPY(hour->arena, hour_weights(hour, WEIGHT_MEASURED), parties->count);
    others_mwh[sc] = 0;
    postings_allocate(hour->postings, CHARGE_SURCHARGE_SHARE, hour->start, -dollars, others_mwh,
                      "the others' measured demand");
}

void surcharges_settle(const Hour *hour)
{
    Deals deals = hour_day_ahead_deals(hour);
    DEALS (deal, deals, DEAL_ELECTION)
        if (deal->election.option == ELECT_RESERVE_SHARING)
            settle_area(hour, deal->election.meter);
}
