/* Persistent deviation (11.17): a unit that keeps overshooting its dispatch is not paid its own bid for it.
 */
#include "backend/operations/conformance.h"
#include "backend/settlement/ledger.h"

/* An interval is flagged if the unit overshoots its dispatch, away from its day-ahead schedule, by more than
 * the tolerance band and by more than a share of the move that it was asked for. */
unsigned char *period_deviations(Arena *arena, const Case *grid, const Period *period)
{
    unsigned char *counts = NEW(arena, unsigned char, grid->resources.count);
    for (int t = 0; t < period->count; t++) {
        const double *metered = period->readings[t].mw,
                     *before = t ? period->readings[t - 1].mw : period->before_mw,
                     *expected = period->rtd[t].outcome->mw;
        for (int r = 0; before && r < grid->resources.count; r++) {
            double excess_mw = metered[r] - expected[r] -
                               deviation_regulated_mw(period->rtd[t].outcome, r, metered[r]),
                   scheduled_mw = period->dam.outcome ? period->dam.outcome->mw[r] : 0;
            if (excess_mw * (expected[r] - scheduled_mw) > 0 &&
                fabs(excess_mw) > conformance_band_mw(&grid->tariff, &grid->resources.items[r]))
                counts[r] =
                    (unsigned char)(counts[r] + (fabs(excess_mw) > grid->tariff.persistent_share *
                                                                       fabs(before[r] - expected[r])));
        }
    }
    return counts;
}

/* 11.17.1.2.2: a unit that deviates persistently gets the least favourable of its bid, its default energy bid
 * and the LMP. */
double deviation_bid(const Hour *hour, int r, double bid, double lmp, bool above_schedule)
{
    double deb = hour->rtd[0].grid->resources.items[r].deb;
    if (!hour->persistent[r])
        return bid;
    return above_schedule ? fmin(fmin(deb, bid), lmp) : fmax(fmax(deb, bid), lmp);
}

double deviation_regulated_mw(const Outcome *rtd, int r, double metered_mw)
{
    Award award = metered_mw == rtd->mw[r] ? (Award){r} : awards_find(rtd->awards, r);
    return clamp(metered_mw - rtd->mw[r], -award.mw[SERVICE_REG_DOWN], award.mw[SERVICE_REG_UP]);
}
