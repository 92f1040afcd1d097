/* What load pays for the hour's ancillary services (11.10.2), RUC capacity and flexible ramp. */
#include "backend/settlement/deal_charges.h"

/* Returns the hour's requirement for a service: the system's, or the sum of the regions' if that is more. */
static double required_mwh(const Hour *hour, Service service)
{
    double mwh = 0;
    for (int t = 0; t < hour->period->count; t++) {
        double system_mw = 0, regions_mw = 0;
        EACH (const Procurement, each, hour->fmm[t].outcome->procurements)
            *(each->region == SYSTEM_REGION ? &system_mw : &regions_mw) +=
                each->service == service ? each->required_mw : 0;
        mwh += fmax(system_mw, regions_mw) * INTERVAL_HOURS;
    }
    return mwh;
}

static double sum_of(const Hour *hour, const double *by_party)
{
    double sum = 0;
    for (int sc = 0; sc < hour->ledger->parties->count; sc++)
        sum += by_party[sc];
    return sum;
}

/* What was bought of a service beyond its own requirement counts, with its cost, as the service of next lower
 * quality (11.10.4.1). */
static void substitute(const Hour *hour, Purchases *purchases)
{
    for (Service service = SERVICE_REG_UP; service < SERVICE_NON_SPIN; service++) {
        double spare_mwh = clamp(purchases->mwh[service] + sum_of(hour, purchases->provided_mwh[service]) -
                                     required_mwh(hour, service),
                                 0, fmax(0, purchases->mwh[service]));
        double dollars =
            spare_mwh > 0 ? purchases->dollars[service] * spare_mwh / purchases->mwh[service] : 0;
        purchases->mwh[service] -= spare_mwh;
        purchases->dollars[service] -= dollars;
        purchases->mwh[service + 1] += spare_mwh;
        purchases->dollars[service + 1] += dollars;
    }
}

/* Charges each party its obligation for a service, and adds its purchase to `bought_mwh`. Returns the dollars
 * charged in all. */
static double charge_obligations(const Hour *hour, const Purchases *purchases, Service service,
                                 double *bought_mwh)
{
    const double *demand_mwh = hour_weights(
        hour, service == SERVICE_REG_UP || service == SERVICE_REG_DOWN ? WEIGHT_LOAD : WEIGHT_MEASURED);
    double rate = purchases->mwh[service] > 1e-6 ? purchases->dollars[service] / purchases->mwh[service] : 0;
    double total_mwh = sum_of(hour, demand_mwh), needed_mwh = required_mwh(hour, service), charged = 0;
    for (int sc = 0; sc < hour->ledger->parties->count && total_mwh > 0; sc++) {
        double provided_mwh = purchases->provided_mwh[service][sc],
               traded_mwh = trades_obligation_mwh(hour, (TradeProduct)(TRADE_REG_UP + service), sc),
               mwh = needed_mwh * demand_mwh[sc] / total_mwh - provided_mwh + traded_mwh;
        postings_add(
            hour->postings,
            (Line){hour->start, mwh, rate, .sc = sc, .meter = NO_METER,
                   .charge = (unsigned char)(CHARGE_OBLIGATION_REG_UP + service)},
            mwh * rate,
            FORMULA(
                "(# MWh required x # / # MWh of demand - # self-provided + # traded) x the user rate, which "
                "is $ of cost / # MWh bought",
                needed_mwh, demand_mwh[sc], total_mwh, provided_mwh, traded_mwh, purchases->dollars[service],
                purchases->mwh[service]));
        charged += mwh * rate;
        bought_mwh[sc] += fmax(0, mwh);
    }
    return charged;
}

void obligations_settle(const Hour *hour, const Purchases *bought)
{
    Purchases purchases = *bought;
    double *bought_mwh = NEW(hour->arena, double, hour->ledger->parties->count), unpaid = 0,
           flexible = purchases.dollars[SERVICE_FLEX_RAMP];
    const double *demand_mwh = hour_weights(hour, WEIGHT_MEASURED),
                 *short_mwh = hour_weights(hour, WEIGHT_SUPPLY_SHORT);
    substitute(hour, &purchases);
    for (Service service = 0; service < SERVICE_FLEX_RAMP; service++)
        unpaid += purchases.dollars[service] - charge_obligations(hour, &purchases, service, bought_mwh);
    postings_allocate(
        hour->postings, CHARGE_SERVICE_NEUTRALITY, hour->start, unpaid, bought_mwh,
        "services bought; what is shared is the payments for them, less the charges at the user rates");
    postings_allocate_in_tiers(hour->postings, (Tiers){CHARGE_RUC_COST, CHARGE_RUC_COST, hour->start,
                                                       purchases.ruc_dollars, purchases.ruc_mwh,
                                                       hour_weights(hour, WEIGHT_UNSCHEDULED), demand_mwh});
    double on_supply =
        sum_of(hour, short_mwh) > 0 ? flexible * (1 - hour->grid->tariff.flexible_ramp_demand_share) : 0;
    postings_allocate(hour->postings, CHARGE_FLEX_DEMAND_COST, hour->start, flexible - on_supply, demand_mwh,
                      "measured demand");
    postings_allocate(hour->postings, CHARGE_FLEX_SUPPLY_COST, hour->start, on_supply, short_mwh,
                      "supply that fell short of its dispatch");
}
