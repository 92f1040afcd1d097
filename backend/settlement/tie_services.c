/* Services that are imported over a full intertie pay its shadow price, as energy does. */
#include "backend/settlement/dealt.h"

static double upward_mw(const Stage *stage, int r)
{
    Award award = awards_find(stage->outcome->awards, r);
    return award.mw[SERVICE_REG_UP] + award_operating_mw(&award);
}

static double import_price(const Stage *stage, int r)
{
    return fmax(0, outcome_tie_price(stage->outcome, stage->grid->resources.items[r].bus));
}

#define HELD "# MW of services x # h x the scheduling limit's shadow price of $"

void tie_services_day_ahead(Hour *hour)
{
    for (int r = 0; hour->dam.outcome->ties.count && r < hour->grid->resources.count; r++) {
        double mw = upward_mw(&hour->dam, r), price = import_price(&hour->dam, r);
        if (mw * price > 0)
            day_ahead_post(hour,
                           line_of_meter(hour->start, r, CHARGE_DAM_TIE_SERVICES, mw * hour->length, price),
                           price, FORMULA(HELD, mw, hour->length, price));
    }
}

/* On what FMM has added, at the plain mean of its prices. */
void tie_services_real_time(const Hour *hour)
{
    double total = 0;
    for (int r = 0; hour_deals(hour).count && r < hour->grid->resources.count; r++) {
        double mw = 0, price = 0;
        for (int t = 0; t < hour->period->count; t++) {
            mw += fmax(0, upward_mw(&hour->fmm[t], r) - upward_mw(&hour->dam, r)) / hour->period->count;
            price += import_price(&hour->fmm[t], r) / hour->period->count;
        }
        if (mw * price > 0)
            book_post(hour->book,
                      line_of_meter(hour->start, r, CHARGE_FMM_TIE_SERVICES, mw * hour->length, price),
                      mw * hour->length * price, FORMULA(HELD, mw, hour->length, price));
        total += mw * hour->length * price;
    }
    book_share(hour->book, CHARGE_TIE_SERVICES_SHARE, hour->start, -total,
               hour_weights(hour, WEIGHT_MEASURED), "measured demand");
}
