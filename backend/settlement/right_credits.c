/* Credits for ETCs and TORs (11.2.1.5, 11.5.7). A right's balanced schedule pays no congestion, and a TOR
 * with a loss share pays that share in place of marginal losses. */
#include "backend/settlement/deal_charges.h"

/* Returns the part of a right's schedule that its source and sink both meet. Rights that share a source or a
 * sink share its MW pro rata to their schedules. */
static double balanced_mw(Deals deals, const TransmissionRight *right, double source_mw, double sink_mw)
{
    double from_source_mw = 0, to_sink_mw = 0;
    DEALS (other, deals, DEAL_RIGHT) {
        from_source_mw += other->right.source_meter == right->source_meter ? other->right.scheduled_mw : 0;
        to_sink_mw += other->right.sink_meter == right->sink_meter ? other->right.scheduled_mw : 0;
    }
    return right->scheduled_mw > 0
               ? right->scheduled_mw * clamp(fmin(source_mw / from_source_mw, sink_mw / to_sink_mw), 0, 1)
               : 0;
}

static double day_ahead_mw(const Hour *hour, const char *name)
{
    const Outcome *dam = hour->dam.outcome;
    Deals deals = hour_day_ahead_deals(hour);
    DEALS (deal, deals, DEAL_RIGHT) {
        const TransmissionRight *right = &deal->right;
        if (text_same(right->name, name))
            return balanced_mw(deals, right, dam->mw[right->source_meter],
                               meter_resource(hour->grid, right->sink_meter)
                                   ? -dam->mw[right->sink_meter]
                                   : dam->area_mw[meter_node(hour->grid, right->sink_meter)]);
    }
    return 0;
}

/* Returns the credit for each MWh of a right, with its congestion and loss parts. */
static Price credit_of(const TransmissionRight *right, Price source, Price sink)
{
    double congestion = sink.congestion - source.congestion,
           loss = isnan(right->loss_share) ? 0
                                           : sink.loss - source.loss -
                                                 right->loss_share * (sink.lmp - sink.congestion - sink.loss);
    return (Price){congestion + loss, congestion, loss};
}

#define CREDIT                                                                                               \
    "# MW of deal # in balance x # h x ($ of congestion from source to sink + $ of losses beyond its own "   \
    "share)"

void right_credits_day_ahead(Hour *hour)
{
    Deals deals = hour_day_ahead_deals(hour);
    DEALS (deal, deals, DEAL_RIGHT) {
        const TransmissionRight *right = &deal->right;
        double mw = day_ahead_mw(hour, right->name);
        Price credit =
            credit_of(right, published_price(&hour->dam, meter_node(hour->grid, right->source_meter)),
                      published_price(&hour->dam, meter_node(hour->grid, right->sink_meter)));
        day_ahead_post(hour,
                       line_of_meter(hour->start, right->sink_meter, CHARGE_DAM_RIGHT_CREDIT,
                                     -mw * hour->length, credit.lmp),
                       credit.congestion,
                       FORMULA(CREDIT, mw, deal->id, hour->length, credit.congestion, credit.loss));
    }
}

/* Returns the mean of a meter's FMM and RTD prices, each weighted by how far that market is from the
 * day-ahead schedule. */
static Price weighted_price(const SettlementInterval *interval, int meter)
{
    const Hour *hour = interval->hour;
    const PublishedInterval *results[] = {&hour->fmm[interval->t], &hour->rtd[interval->t]};
    int node = meter_node(hour->grid, meter);
    Price sum = {0};
    double total = 0;
    for (int i = 0; i < COUNT(results); i++) {
        Price price = published_price(results[i], node);
        double weight =
            1e-9 + fabs(meter < hour->grid->resources.count
                            ? results[i]->outcome->mw[meter] - hour->dam.outcome->mw[meter]
                            : results[i]->outcome->area_mw[node] - hour->dam.outcome->area_mw[node]);
        sum = (Price){sum.lmp + weight * price.lmp, sum.congestion + weight * price.congestion,
                      sum.loss + weight * price.loss};
        total += weight;
    }
    return (Price){sum.lmp / total, sum.congestion / total, sum.loss / total};
}

void right_credits_real_time(SettlementInterval *interval)
{
    const Hour *hour = interval->hour;
    DEALS (deal, hour->rtd[interval->t].slot->deals, DEAL_RIGHT) {
        const TransmissionRight *right = &deal->right;
        double sink_mw = hour_meter(hour, interval->t, right->sink_meter) *
                         (right->sink_meter < hour->grid->resources.count ? -1 : 1);
        double mw = balanced_mw(hour->rtd[interval->t].slot->deals, right,
                                hour->rtd[interval->t].outcome->mw[right->source_meter], sink_mw),
               more_mw = mw - day_ahead_mw(hour, right->name);
        Price credit = credit_of(right, weighted_price(interval, right->source_meter),
                                 weighted_price(interval, right->sink_meter));
        imbalance_post(interval,
                       line_of_meter(interval->start, right->sink_meter, CHARGE_RTM_RIGHT_CREDIT,
                                     -more_mw * INTERVAL_HOURS, credit.lmp),
                       credit,
                       FORMULA(CREDIT, more_mw, deal->id, INTERVAL_HOURS, credit.congestion, credit.loss));
        interval->rights_mwh[hour->ledger->parties->of_meter[right->sink_meter]] += mw * INTERVAL_HOURS;
    }
}
