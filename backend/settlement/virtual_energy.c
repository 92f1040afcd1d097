/* Virtual awards: settled a day ahead, and closed out at the mean of the hour's FMM prices. */
#include "backend/settlement/deal_charges.h"

/* 11.21: returns what a price correction has made a virtual award lose against its own bid, in $/h. */
static double make_whole(const PublishedInterval *dam, const VirtualBid *bid, double mw)
{
    double sign = mw > 0 ? 1 : -1, lmp = dam->outcome->lmp[bid->node], dollars = 0, bottom_mw = 0;
    for (int s = 0; sign * lmp < sign * dam->uncorrected->lmp[bid->node] && s < bid->steps.count;
         bottom_mw = bid->steps.items[s++].mw)
        dollars += fmax(0, fmin(bid->steps.items[s].mw, fabs(mw)) - bottom_mw) *
                   fmax(0, sign * (bid->steps.items[s].price - lmp));
    return dollars;
}

/* Settles one award in both markets, and returns the real-time charge. Supply of 10 MWh at $50, with FMM at
 * $40, $44, $48 and $60, gains $20. */
static double settle_award(Hour *hour, const Deal *deal, double mw)
{
    const VirtualBid *bid = &deal->virtual_bid;
    Price price = published_price(&hour->dam, bid->node);
    double mwh = mw * hour->length, extra = make_whole(&hour->dam, bid, mw) / mw,
           mean = hour_mean_lmp(hour, hour->fmm, bid->node);
    day_ahead_post(
        hour, line_for(hour->start, bid->sc, CHARGE_DAM_VIRTUAL, -mwh, price.lmp + extra),
        price.congestion + extra,
        FORMULA("# MW of deal # x # h x the LMP of $, with $ a MWh to make it whole after a correction", -mw,
                deal->id, hour->length, price.lmp, extra));
    postings_add(
        hour->postings, line_for(hour->start, bid->sc, CHARGE_RTM_VIRTUAL, mwh, mean), mwh * mean,
        FORMULA("# MW of deal # x # h x $, the mean of the FMM prices", mw, deal->id, hour->length, mean));
    hour_weights(hour, WEIGHT_SCHEDULED)[bid->sc] += fmax(0, -mwh);
    hour_weights(hour, WEIGHT_UNSCHEDULED)[bid->sc] += mwh;
    return mwh * mean;
}

void virtual_energy_settle(Hour *hour)
{
    Deals deals = hour_day_ahead_deals(hour);
    double dollars = 0;
    EACH (const VirtualAward, award, hour->dam.outcome->virtuals)
        DEALS (deal, deals, DEAL_VIRTUAL)
            dollars += deal->id == award->deal ? settle_award(hour, deal, award->mw) : 0;
    postings_allocate(hour->postings, CHARGE_VIRTUAL_OFFSET, hour->start, -dollars,
                      hour_weights(hour, WEIGHT_MEASURED),
                      "measured demand; what is shared is the closing out of virtual awards");
}
