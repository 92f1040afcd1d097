/* Day-ahead energy (11.2), with its congestion rent and its surplus on losses. */
#include "backend/settlement/deal_charges.h"

double day_ahead_export_make_whole(const PublishedInterval *market, int r, double from_mw, double to_mw)
{
    const Offer *offer = &market->slot->offers[r];
    double dollars = 0, bottom_mw = market->grid->resources.items[r].pmin, lmp = published_lmp(market, r);
    if (market->grid->resources.items[r].type != RESOURCE_EXPORT ||
        lmp <= market->uncorrected->lmp[published_node(market, r)])
        return 0;
    for (int s = 0; s < offer->step_count; bottom_mw = offer->steps[s++].mw)
        if (!offer->steps[s].priority)
            dollars += fmax(0, fmin(offer->steps[s].mw, from_mw) - fmax(bottom_mw, to_mw)) *
                       fmax(0, lmp - offer->steps[s].price);
    return dollars;
}

/* 11.21.1: returns what an upward price correction makes an area's demand cost above its bid, in $/h. If 60
 * MW cleared on a bid of $80 and 40 MW on $50, a correction to $70 gives $800. */
static double demand_make_whole(const PublishedInterval *dam, int area)
{
    const Bid *bid = bids_find(&dam->grid->areas.items[area].demand, PRODUCT_ENERGY, dam->slot->hour);
    double dollars = 0, bottom_mw = 0, lmp = dam->outcome->lmp[area];
    for (int s = 0; bid && lmp > dam->uncorrected->lmp[area] && s < bid->steps.count;
         bottom_mw = bid->steps.items[s++].mw)
        if (!bid->steps.items[s].priority)
            dollars += fmax(0, fmin(bid->steps.items[s].mw, dam->outcome->area_mw[area]) - bottom_mw) *
                       fmax(0, lmp - bid->steps.items[s].price);
    return dollars;
}

void day_ahead_post(Hour *hour, Line line, double congestion, const Formula *formula)
{
    line.quality = (unsigned char)hour->dam.quality;
    postings_add(hour->postings, line, line.mwh * line.price, formula);
    hour->rent += line.mwh * congestion;
    hour->surplus += line.mwh * (line.price - congestion);
}

static void settle_energy(Hour *hour)
{
    const Case *grid = hour->grid;
    const PublishedInterval *dam = &hour->dam;
    const Outcome *outcome = dam->outcome;
    for (int meter = 0; meter < meter_count(grid); meter++) {
        int area = meter - grid->resources.count, node = area < 0 ? published_node(dam, meter) : area;
        double mw = area < 0 ? -outcome->mw[meter] : outcome->area_mw[area], lmp = outcome->lmp[node];
        if (mw == 0)
            continue;
        double make_whole =
            area < 0 ? day_ahead_export_make_whole(dam, meter, 0, -mw) : demand_make_whole(dam, area);
        double mwh = mw * hour->length, price = lmp - make_whole / mw,
               base = outcome->energy[node] + outcome->loss[node];
        day_ahead_post(hour, line_of_meter(hour->start, meter, CHARGE_DAM_ENERGY, mwh, price), price - base,
                       make_whole > 0
                           ? FORMULA("# MW x # h x the derived price: the corrected LMP of $, less $ "
                                     "an hour by which that is above the bid (11.21.1)",
                                     mw, hour->length, lmp, make_whole)
                           : FORMULA("# MW scheduled x # h x the LMP of $", mw, hour->length, lmp));
        if (mw > 0 && (area >= 0 || grid->resources.items[meter].type == RESOURCE_EXPORT))
            hour_weights(hour, WEIGHT_SCHEDULED)[hour->ledger->parties->of_meter[meter]] += mwh;
    }
}

void day_ahead_settle(Hour *hour)
{
    settle_energy(hour);
    virtual_energy_settle(hour);
    right_credits_day_ahead(hour);
    mss_net_day_ahead(hour);
    intertie_services_day_ahead(hour);
    crrs_settle(hour);
    double rent = hour->rent, surplus = hour->surplus;
    for (int sc = 0; hour_deals(hour).count && sc < hour->ledger->parties->count; sc++)
        hour_weights(hour, WEIGHT_SCHEDULED)[sc] += trades_obligation_mwh(hour, TRADE_UPLIFT, sc);
    hour->ledger->congestion_rent += rent;
    postings_add(
        hour->postings,
        (Line){hour->start, NAN, NAN, .sc = hour->ledger->parties->iso, .meter = NO_METER,
               .charge = CHARGE_DAM_CONGESTION},
        -rent,
        FORMULA(
            "the congestion part of what demand pays, less that of what supply, rights and CRRs are paid: $",
            rent));
    postings_allocate(
        hour->postings, CHARGE_LOSS_SURPLUS, hour->start, -surplus, hour_weights(hour, WEIGHT_MEASURED),
        "measured demand; what is shared is the surplus on the energy and loss parts of the LMPs");
    postings_round(hour->postings, hour->start);
}

void day_ahead_clear_account(const Ledger *ledger, Postings *postings, double taken_back)
{
    double *demand_mwh = NEW(postings->arena, double, ledger->parties->count);
    for (int hour = 0; hour < MOST_HOURS; hour++)
        for (int sc = 0; sc < ledger->parties->count; sc++)
            demand_mwh[sc] += ledger_weights(ledger, hour, WEIGHT_MEASURED)[sc] -
                              ledger_weights(ledger, hour, WEIGHT_RIGHTS)[sc];
    postings_add(postings,
                 (Line){ledger->day_start, NAN, NAN, .sc = ledger->parties->iso, .meter = NO_METER,
                        .charge = CHARGE_CRR_CLEARING},
                 ledger->congestion_rent,
                 FORMULA("the account pays out its balance for the day: $", ledger->congestion_rent));
    postings_allocate(postings, CHARGE_CRR_CLEARING, ledger->day_start, -ledger->congestion_rent - taken_back,
                      demand_mwh, "the day's measured demand, less that under ETCs and TORs");
}
