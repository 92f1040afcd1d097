/* Regulation is paid for the mileage that it is instructed to move, times its accuracy. Load bears the cost.
 */
#include "backend/market/deal_effects.h"
#include "backend/settlement/deal_charges.h"

void mileage_pay(const Hour *hour)
{
    Deals deals = hour_deals(hour);
    double total = 0;
    DEALS (deal, deals, DEAL_MILEAGE) {
        const MileageBid *bid = &deal->mileage;
        double mileage_mw = 0, dollars = 0, accuracy = isnan(bid->accuracy) ? 1 : bid->accuracy;
        for (int t = 0; t < hour->period->count; t++) {
            const PublishedInterval *fmm = &hour->fmm[t];
            double held_mw =
                hour->rtd[t].slot->unit_overrides[bid->resource].out
                    ? 0
                    : awards_find(fmm->outcome->awards, bid->resource).mw[mileage_service(bid->way)];
            Mileage mileage =
                held_mw > 0 ? mileage_of(fmm->grid, fmm->slot, fmm->outcome, bid->way) : (Mileage){0};
            double mw = held_mw * bid->multiplier * mileage.share * INTERVAL_HOURS;
            mileage_mw += mw;
            dollars += mw * mileage.price * accuracy;
        }
        if (mileage_mw > 0)
            postings_add(
                hour->postings,
                line_of_meter(hour->start, bid->resource, CHARGE_MILEAGE, -mileage_mw, dollars / mileage_mw),
                -dollars,
                FORMULA("# MW of instructed mileage x $, the highest bid of those that held the service "
                        "times an accuracy of #",
                        mileage_mw, dollars / mileage_mw, accuracy));
        total += dollars;
    }
    postings_allocate(hour->postings, CHARGE_MILEAGE_COST, hour->start, total,
                      hour_weights(hour, WEIGHT_LOAD), "metered load");
}
