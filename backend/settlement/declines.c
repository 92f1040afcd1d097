/* Charges for intertie schedules that are declined (11.31), that are reversed with no tag (11.32), or that
 * source and sink in one balancing area (11.33). */
#include "backend/settlement/deal_charges.h"

/* Only the month's total is charged, so the hour gets a memo line with no amount. */
static void note_decline(const Hour *hour, int r)
{
    double mwh = 0, dollars = 0;
    for (int t = 0; t < hour->period->count; t++) {
        const PublishedInterval *fmm = &hour->fmm[t];
        const IntertieTag *tag = deals_tag(fmm->slot->deals, r);
        double own_mwh = tag && tag->type == TAG_DECLINED
                             ? fmax(0, fabs(fmm->outcome->states[r].block_mw) - tag->mw) * INTERVAL_HOURS
                             : 0;
        mwh += own_mwh;
        dollars += own_mwh * fmax(hour->grid->tariff.decline_least_price,
                                  hour->grid->tariff.decline_price_share * published_lmp(fmm, r));
    }
    if (mwh > 0)
        postings_add(
            hour->postings, line_of_meter(hour->start, r, CHARGE_DECLINE_MEMO, mwh, dollars / mwh), 0,
            FORMULA("# MWh of its block were declined, at $: # of the FMM price, or the least price. "
                    "That counts towards the month's charge",
                    mwh, dollars / mwh, hour->grid->tariff.decline_price_share));
}

double declines_reversed_mw(const Hour *hour, int r)
{
    double mw = fabs(hour->dam.outcome->mw[r]);
    DEALS (deal, hour->dam.slot->deals, DEAL_RIGHT)
        mw -= deal->right.source_meter == r || deal->right.sink_meter == r ? deal->right.scheduled_mw : 0;
    return fmax(0, fmin(mw, fabs(hour->dam.outcome->mw[r]) - fabs(hour_mean_mw(hour, hour->fmm, r))));
}

/* 11.32: takes back any gain from buying back a day-ahead schedule that was not tagged. Returns the dollars
 * charged. */
static double charge_reversal(const Hour *hour, const IntertieTag *tag)
{
    int r = tag->resource;
    double day_ahead = published_lmp(&hour->dam, r),
           mean = hour_mean_lmp(hour, hour->fmm, meter_node(hour->grid, r)),
           gain = fmax(0, hour->dam.outcome->mw[r] > 0 ? day_ahead - mean : mean - day_ahead);
    double mw = clamp(fabs(hour->dam.outcome->mw[r]) - tag->mw, 0, declines_reversed_mw(hour, r));
    if (gain > 0)
        postings_add(hour->postings, line_of_meter(hour->start, r, CHARGE_REVERSAL, mw * hour->length, gain),
                     mw * hour->length * gain,
                     FORMULA("# MW reversed with no tag x # h x the gain between the day-ahead $ and FMM's $",
                             mw, hour->length, day_ahead, mean));
    return mw * hour->length * gain;
}

static double reprice(const Hour *hour, int r, double mw, double own, double lower)
{
    if (mw <= 0 || own <= lower)
        return 0;
    postings_add(hour->postings,
                 line_of_meter(hour->start, r, CHARGE_SAME_AREA, mw * hour->length, own - lower),
                 mw * hour->length * (own - lower),
                 FORMULA("# MW imported against its own export x # h x (its $ - the export's $)", mw,
                         hour->length, own, lower));
    return mw * hour->length * (own - lower);
}

/* 11.33: the import is paid the lower of the two prices, each of the market that awarded it. */
static double charge_same_area(const Hour *hour, const ElectedOption *pair)
{
    int in = pair->meter, out = pair->partner_meter;
    const double *dam_mw = hour->dam.outcome->mw;
    double mw = fmin(hour_mean_mw(hour, hour->fmm, in), -hour_mean_mw(hour, hour->fmm, out)),
           early_mw = fmin(mw, dam_mw[in]);
    double export_price = dam_mw[out] < 0 ? published_lmp(&hour->dam, out)
                                          : hour_mean_lmp(hour, hour->fmm, meter_node(hour->grid, out));
    return reprice(hour, in, early_mw, published_lmp(&hour->dam, in), export_price) +
           reprice(hour, in, mw - early_mw, hour_mean_lmp(hour, hour->fmm, meter_node(hour->grid, in)),
                   export_price);
}

void declines_settle_hour(const Hour *hour)
{
    Deals deals = hour_deals(hour);
    double dollars = 0;
    EACH (const Deal, deal, deals)
        if (deal->kind == DEAL_TAG && deal->tag.type == TAG_WITHDRAWN)
            dollars += charge_reversal(hour, &deal->tag);
        else if (deal->kind == DEAL_ELECTION && deal->election.option == ELECT_SAME_AREA)
            dollars += charge_same_area(hour, &deal->election);
    postings_allocate(hour->postings, CHARGE_PRACTICE_SHARE, hour->start, -dollars,
                      hour_weights(hour, WEIGHT_MEASURED), "measured demand");
    for (int r = 0; hour->fmm[hour->period->count - 1].grid->deals.count && r < hour->grid->resources.count;
         r++)
        if (hour->grid->resources.items[r].hourly_block)
            note_decline(hour, r);
}

/* Charges a month's declines beyond the threshold, and returns the dollars. If 1,500 of 10,000 MWh are
 * declined at an LMP of $60, the threshold is 1,000 MWh, so a third of $45,000 is charged. */
static double charge_month(const Ledger *ledger, Postings *postings, int sc, Charge charge, Declines month)
{
    const Tariff *tariff = &ledger->grid->tariff;
    double free_mwh = fmax(tariff->decline_mwh, tariff->decline_share * month.scheduled_mwh);
    if (month.declined_mwh <= free_mwh)
        return 0;
    double mwh = month.declined_mwh - free_mwh, price = month.potential_dollars / month.declined_mwh;
    postings_add(
        postings, line_for(ledger->day_start, sc, charge, mwh, price), mwh * price,
        FORMULA("$ of potential charges x (# MWh declined - a threshold of #) / those declined; # MWh "
                "were scheduled in the month",
                month.potential_dollars, month.declined_mwh, free_mwh, month.scheduled_mwh));
    return mwh * price;
}

void declines_settle_month(const Ledger *ledger, const LookBack *look_back, Postings *postings)
{
    double dollars = 0, *demand_mwh = NEW(postings->arena, double, ledger->parties->count);
    for (int sc = 0; sc < ledger->parties->count; sc++) {
        dollars +=
            charge_month(ledger, postings, sc, CHARGE_IMPORT_DECLINE, look_back->of_party[sc].imports) +
            charge_month(ledger, postings, sc, CHARGE_EXPORT_DECLINE, look_back->of_party[sc].exports);
        demand_mwh[sc] = look_back->of_party[sc].demand_mwh;
    }
    postings_allocate(postings, CHARGE_DECLINE_SHARE, ledger->day_start, -dollars, demand_mwh,
                      "the month's measured demand");
}
