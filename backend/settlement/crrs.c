/* Settles congestion revenue rights (11.2.4). They are paid in full, and the balancing account bears any
 * shortfall of congestion rent. */
#include "backend/grid/ptdf.h"
#include "backend/settlement/deal_charges.h"

/* Returns, by bus, a coordinator's virtual awards other than at LAPs, plus the day-ahead intertie schedules
 * that it reversed (11.32). Returns NULL if there are none. */
static double *virtual_mw(const Hour *hour, int sc)
{
    const Case *grid = hour->grid;
    double *mw = NEW(hour->arena, double, grid->buses.count), any_mw = 0;
    EACH (const VirtualAward, award, hour->dam.outcome->virtuals)
        DEALS (deal, hour->dam.slot->deals, DEAL_VIRTUAL)
            if (deal->id == award->deal && deal->virtual_bid.sc == sc &&
                deal->virtual_bid.node >= grid->areas.count) {
                mw[deal->virtual_bid.node - grid->areas.count] += award->mw;
                any_mw += fabs(award->mw);
            }
    for (int r = 0; r < grid->resources.count; r++)
        if (resource_is_intertie(&grid->resources.items[r]) && hour->ledger->parties->of_meter[r] == sc) {
            double reduced_mw = declines_reversed_mw(hour, r);
            mw[grid->resources.items[r].bus] += copysign(reduced_mw, hour->dam.outcome->mw[r]);
            any_mw += reduced_mw;
        }
    return any_mw > 0 ? mw : NULL;
}

/* Returns a limit's shadow price, with the sign of the flow that binds; 0 if it does not bind. */
static double value_of(Constraints constraints, int limit)
{
    EACH (const Constraint, each, constraints)
        if (each->limit == limit)
            return copysign(each->shadow_price, each->flow_mw);
    return 0;
}

static void add_gain(Ledger *ledger, CrrGain gain)
{
    EACH (CrrGain, each, ledger->crr_gains)
        if (each->sc == gain.sc && each->limit == gain.limit && each->is_peak == gain.is_peak) {
            each->dollars += gain.dollars;
            return;
        }
    PUSH(ledger->arena, ledger->crr_gains, gain);
}

static void weigh_limit(const Hour *hour, const Network *network, int sc, const double *mw,
                        const Constraint *bound)
{
    const Case *grid = hour->grid;
    double *share = NEW(hour->arena, double, grid->buses.count), impact_mw = 0, held_mw = 0, real_time = 0;
    const double *factors = ptdf_of(network, hour->arena, bound->limit);
    ptdf_load_shares(network, hour->dam.slot->demand.by_bus, share);
    const double *reference = ptdf_mean(network, hour->arena, factors, share);
    for (int b = 0; b < grid->buses.count; b++)
        impact_mw += mw[b] * (factors[b] - reference[network->island_of[b]]);
    DEALS (deal, hour->dam.slot->deals, DEAL_CRR)
        held_mw += deal->crr.sc == sc ? deal->crr.mw * (case_node_mean(grid, deal->crr.source_node, factors) -
                                                        case_node_mean(grid, deal->crr.sink_node, factors))
                                      : 0;
    for (int t = 0; t < hour->period->count; t++)
        real_time += value_of(hour->fmm[t].outcome->constraints, bound->limit) / hour->period->count;
    int ending = hour_ending(hour->start);
    bool is_peak = ending >= grid->tariff.crr_first_peak_hour && ending <= grid->tariff.crr_last_peak_hour;
    if (impact_mw * held_mw > 0 && fabs(impact_mw) > grid->tariff.crr_impact_share * bound->limit_mw)
        add_gain(hour->ledger,
                 (CrrGain){sc, bound->limit, is_peak,
                           held_mw * hour->length *
                               (value_of(hour->dam.outcome->constraints, bound->limit) - real_time)});
}

/* 11.2.4.6: records what a holder's CRRs gained on each limit that its virtual awards moved. The shift
 * factors are those of the case's network with no outages. */
static void weigh_holder(const Hour *hour, int sc)
{
    const double *mw = virtual_mw(hour, sc);
    Constraints bound = hour->dam.outcome->constraints;
    Network network = {0};
    OWN(hour->arena, bound);
    for (int t = 0; mw && t < hour->period->count; t++)
        EACH (const Constraint, each, hour->fmm[t].outcome->constraints) {
            int place = 0;
            while (place < bound.count && bound.items[place].limit != each->limit)
                place++;
            if (place == bound.count)
                PUSH(hour->arena, bound, *each);
        }
    if (mw && bound.count && network_open(&network, hour->arena, hour->grid, &(Error){0}))
        EACH (const Constraint, each, bound)
            weigh_limit(hour, &network, sc, mw, each);
    network_close(&network);
}

void crrs_settle(Hour *hour)
{
    Deals deals = hour_day_ahead_deals(hour);
    bool *is_holder = deals.count ? NEW(hour->arena, bool, hour->ledger->parties->count) : NULL;
    DEALS (deal, deals, DEAL_CRR) {
        const Crr *crr = &deal->crr;
        double sink = outcome_congestion(hour->dam.outcome, crr->sink_node),
               source = outcome_congestion(hour->dam.outcome, crr->source_node),
               price = crr->type == CRR_OPTION ? fmax(0, sink - source) : sink - source;
        day_ahead_post(hour, line_for(hour->start, crr->sc, CHARGE_CRR, -crr->mw * hour->length, price),
                       price,
                       FORMULA("# MW of deal # x # h x (congestion of $ at its sink - $ at its source), but "
                               "an option is never charged",
                               crr->mw, deal->id, hour->length, sink, source));
        if (is_holder && !is_holder[crr->sc])
            weigh_holder(hour, crr->sc);
        if (is_holder)
            is_holder[crr->sc] = true;
    }
}

double crrs_take_back(const Ledger *ledger, Postings *postings)
{
    double dollars = 0;
    EACH (const CrrGain, gain, ledger->crr_gains) {
        dollars += fmax(0, gain->dollars);
        postings_add(postings, line_for(ledger->day_start, gain->sc, CHARGE_CRR_ADJUSTMENT, NAN, NAN),
                     fmax(0, gain->dollars),
                     FORMULA("a limit that its virtual awards moved was worth $ more to its CRRs a day ahead "
                             "than in real time",
                             gain->dollars));
    }
    return dollars;
}
