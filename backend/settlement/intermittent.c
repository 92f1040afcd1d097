/* Participating intermittent resources (11.12) settle like any other resource, and are resettled when the
 * month ends. */
#include "backend/settlement/deal_charges.h"

void intermittent_note_hour(const Hour *hour)
{
    Deals deals = hour_deals(hour);
    DEALS (deal, deals, DEAL_ELECTION) {
        int r = deal->election.meter;
        if (deal->election.option != ELECT_PIRP)
            continue;
        double forecast_mwh = case_available(hour->dam.grid, &hour->grid->resources.items[r], BID_MARKET_DAM,
                                             (Window){hour->start, hour->start + HOUR}) *
                              hour->length;
        double mean = hour_mean_lmp(hour, hour->rtd, meter_node(hour->grid, r)), mwh = 0, dollars = 0;
        for (int t = 0; t < hour->period->count; t++) {
            mwh += hour_meter(hour, t, r) * INTERVAL_HOURS;
            dollars += hour_meter(hour, t, r) * INTERVAL_HOURS * published_lmp(&hour->rtd[t], r);
        }
        postings_add(
            hour->postings, line_of_meter(hour->start, r, CHARGE_PIRP_FORECAST_MEMO, forecast_mwh, mean), 0,
            FORMULA(
                "# MWh were forecast, at a mean RTD price of $. That counts towards the month's resettlement",
                forecast_mwh, mean));
        if (mwh != 0)
            postings_add(hour->postings,
                         line_of_meter(hour->start, r, CHARGE_PIRP_METER_MEMO, mwh, dollars / mwh), 0,
                         FORMULA("# MWh were metered, at a weighted RTD price of $. That counts towards the "
                                 "month's resettlement",
                                 mwh, dollars / mwh));
    }
}

void intermittent_resettle(const Ledger *ledger, const LookBack *look_back, Postings *postings)
{
    double total = 0, *short_mwh = NEW(postings->arena, double, ledger->parties->count),
           *demand_mwh = NEW(postings->arena, double, ledger->parties->count), any_mwh = 0;
    for (int r = 0; r < ledger->grid->resources.count; r++) {
        Intermittent month = look_back->of_resource[r];
        if (month.forecast_mwh == 0 && month.metered_mwh == 0)
            continue;
        double price = month.metered_mwh != 0 ? month.metered_dollars / month.metered_mwh
                                              : month.forecast_dollars / month.forecast_mwh;
        double dollars =
            month.paid_dollars - month.forecast_dollars - (month.metered_mwh - month.forecast_mwh) * price;
        postings_add(postings, line_of_meter(ledger->day_start, r, CHARGE_PIRP, NAN, NAN), dollars,
                     FORMULA("$ that the markets paid - $ for its forecasts - (# MWh metered - # forecast) x "
                             "the month's weighted RTD price of $",
                             month.paid_dollars, month.forecast_dollars, month.metered_mwh,
                             month.forecast_mwh, price));
        total += dollars;
    }
    for (int sc = 0; sc < ledger->parties->count; sc++) {
        any_mwh += short_mwh[sc] = look_back->of_party[sc].short_mwh;
        demand_mwh[sc] = look_back->of_party[sc].demand_mwh;
    }
    postings_allocate(postings, CHARGE_PIRP_SHARE, ledger->day_start, -total,
                      any_mwh > 0 ? short_mwh : demand_mwh,
                      any_mwh > 0 ? "the month's net negative deviations" : "the month's measured demand");
}
