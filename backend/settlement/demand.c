/* The hourly real-time price of a LAP (11.5.2.2). */
#include "backend/settlement/ledger.h"

typedef enum { BY_NET, BY_GROSS, EQUALLY } Weighing;

static void add(Price *sum, double *total, double deviation_mw, Weighing weighing, const Outcome *outcome,
                int area)
{
    double weight = weighing == EQUALLY ? 1 : weighing == BY_GROSS ? fabs(deviation_mw) : deviation_mw;
    *sum = (Price){sum->lmp + weight * outcome->lmp[area],
                   sum->congestion + weight * outcome_congestion(outcome, area),
                   sum->loss + weight * outcome->loss[area]};
    *total += weight;
}

/* FMM's prices are weighted by how far its forecast is from the day-ahead schedule, and RTD's by how far its
 * forecast is from FMM's. If that gives a price outside the hour's range, the absolute deviations are the
 * weights. For a schedule of 1,000 MW, with FMM at 1,100 MW and $50 and RTD at 1,150 MW and $80, the price is
 * $60. */
Price demand_hourly_price(const Hour *hour, int area)
{
    double lowest = 0, highest = 0;
    for (int t = 0; t < hour->period->count; t++) {
        lowest = fmin(lowest, fmin(hour->fmm[t].outcome->lmp[area], hour->rtd[t].outcome->lmp[area]));
        highest = fmax(highest, fmax(hour->fmm[t].outcome->lmp[area], hour->rtd[t].outcome->lmp[area]));
    }
    for (Weighing weighing = BY_NET;; weighing++) {
        Price sum = {0};
        double total = 0;
        for (int t = 0; t < hour->period->count; t++) {
            const Outcome *fmm = hour->fmm[t].outcome, *rtd = hour->rtd[t].outcome;
            add(&sum, &total, fmm->area_mw[area] - hour->dam.outcome->area_mw[area], weighing, fmm, area);
            add(&sum, &total, rtd->area_mw[area] - fmm->area_mw[area], weighing, rtd, area);
        }
        if (weighing == EQUALLY ||
            (fabs(total) > 1e-3 && sum.lmp / total >= lowest - 1e-9 && sum.lmp / total <= highest + 1e-9))
            return (Price){sum.lmp / total, sum.congestion / total, sum.loss / total};
    }
}
