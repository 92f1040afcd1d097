/* Regulation is paid for the mileage that it is instructed to move, times its accuracy. Load bears the cost.
 */
#include "backend/market/dealt.h"
#include "backend/settlement/dealt.h"

void mileage_pay(const Hour *hour)
{
    Deals deals = hour_deals(hour);
    double total = 0;
    DEALS (bid, deals, DEAL_MILEAGE) {
        double mileage_mw = 0, dollars = 0, accuracy = isnan(bid->share) ? 1 : bid->share;
        for (int t = 0; t < hour->period->count; t++) {
            const Stage *fmm = &hour->fmm[t];
            double held_mw = hour->rtd[t].slot->unit_overrides[bid->meter].out
                                 ? 0
                                 : awards_find(fmm->outcome->awards, bid->meter)
                                       .mw[mileage_service((MileageWay)bid->type)];
            Mileage mileage = held_mw > 0
                                  ? mileage_of(fmm->grid, fmm->slot, fmm->outcome, (MileageWay)bid->type)
                                  : (Mileage){0};
            double mw = held_mw * bid->figure * mileage.share * INTERVAL_HOURS;
            mileage_mw += mw;
            dollars += mw * mileage.price * accuracy;
        }
        if (mileage_mw > 0)
            book_post(
                hour->book,
                line_of_meter(hour->start, bid->meter, CHARGE_MILEAGE, -mileage_mw, dollars / mileage_mw),
                -dollars,
                FORMULA("# MW of instructed mileage x $, the highest bid of those that held the service "
                        "times an accuracy of #",
                        mileage_mw, dollars / mileage_mw, accuracy));
        total += dollars;
    }
    book_share(hour->book, CHARGE_MILEAGE_COST, hour->start, total, hour_weights(hour, WEIGHT_LOAD),
               "metered load");
}
