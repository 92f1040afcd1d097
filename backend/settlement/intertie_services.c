/* Ancillary services that are imported over a congested intertie pay its shadow price, as energy does
 * (11.10.1.2.1). */
#include "backend/settlement/deal_charges.h"

static double upward_mw(const PublishedInterval *market, int r)
{
    Award award = awards_find(market->outcome->awards, r);
    return award.mw[SERVICE_REG_UP] + award_operating_mw(&award);
}

static double import_price(const PublishedInterval *market, int r)
{
    return fmax(0, outcome_tie_price(market->outcome, market->grid->resources.items[r].bus));
}

#define HELD "# MW of services x # h x the scheduling limit's shadow price of $"

void intertie_services_day_ahead(Hour *hour)
{
    for (int r = 0; hour->dam.outcome->ties.count && r < hour->grid->resources.count; r++) {
        double mw = upward_mw(&hour->dam, r), price = import_price(&hour->dam, r);
        if (mw * price > 0)
            day_ahead_post(hour,
                           line_of_meter(hour->start, r, CHARGE_DAM_TIE_SERVICES, mw * hour->length, price),
                           price, FORMULA(HELD, mw, hour->length, price));
    }
}

/* Charges the services that FMM has added to the day-ahead awards, at the plain mean of FMM's shadow prices.
 */
void intertie_services_real_time(const Hour *hour)
{
    double total = 0;
    for (int r = 0; hour_deals(hour).count && r < hour->grid->resources.count; r++) {
        double mw = 0, price = 0;
        for (int t = 0; t < hour->period->count; t++) {
            mw += fmax(0, upward_mw(&hour->fmm[t], r) - upward_mw(&hour->dam, r)) / hour->period->count;
            price += import_price(&hour->fmm[t], r) / hour->period->count;
        }
        if (mw * price > 0)
            postings_add(hour->postings,
                         line_of_meter(hour->start, r, CHARGE_FMM_TIE_SERVICES, mw * hour->length, price),
                         mw * hour->length * price, FORMULA(HELD, mw, hour->length, price));
        total += mw * hour->length * price;
    }
    postings_allocate(hour->postings, CHARGE_TIE_SERVICES_SHARE, hour->start, -total,
                      hour_weights(hour, WEIGHT_MEASURED), "measured demand");
}
