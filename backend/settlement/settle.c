/* The order in which an hour and a day are settled. */
#include "backend/settlement/settle.h"

#include "backend/settlement/deal_charges.h"

static int weight_count(const Ledger *ledger)
{
    return MOST_HOURS * WEIGHT_COUNT * ledger->parties->count;
}

Ledger *ledger_new(Arena *arena, const Case *grid, const Parties *parties, Day day)
{
    Ledger ledger = {arena,
                     grid,
                     parties,
                     day_start(day),
                     NEW(arena, Account, grid->resources.count),
                     NEW(arena, unsigned char, grid->resources.count)};
    ledger.weights = NEW(arena, double, weight_count(&ledger));
    return COPY(arena, &ledger, 1);
}

Ledger *ledger_copy(Arena *arena, const Ledger *ledger)
{
    Ledger *copy = COPY(arena, ledger, 1);
    copy->arena = arena;
    OWN(arena, copy->crr_gains);
    copy->accounts = COPY(arena, ledger->accounts, ledger->grid->resources.count);
    copy->deviations = COPY(arena, ledger->deviations, ledger->grid->resources.count);
    copy->weights = COPY(arena, ledger->weights, weight_count(ledger));
    return copy;
}

static void set_markets(Hour *hour, const Terms *terms)
{
    const Period *period = hour->period;
    const Outcome *dam = period->dam.outcome;
    hour->dam = published_interval_new(hour->arena, terms, MARKET_DAM, hour->start, period->dam, NULL);
    if (period->before.outcome)
        hour->before =
            published_interval_new(hour->arena, terms, MARKET_RTD, period->start - 1, period->before, NULL);
    for (int t = 0; t < period->count; t++) {
        bool goes_on = t && window_holds(hour->fmm[t - 1].slot->window, hour_interval(hour, t));
        hour->fmm[t] = goes_on ? hour->fmm[t - 1]
                               : published_interval_new(hour->arena, terms, MARKET_FMM,
                                                        hour_interval(hour, t), period->fmm[t], dam);
        hour->rtd[t] = published_interval_new(hour->arena, terms, MARKET_RTD, hour_interval(hour, t),
                                              period->rtd[t], dam);
    }
    if (hour->grid->tariff.standard_ramp_minutes > 0 &&
        hour_interval(hour, period->count) == hour->start + HOUR &&
        hour->start + HOUR < case_span(hour->grid).to)
        hour->after = published_interval_new(hour->arena, terms, MARKET_RTD, hour->start + HOUR,
                                             period->rtd[period->count - 1], period->dam_after.outcome);
}

/* 11.17.1.2.2: the rule holds for both hours of any two in a row that have enough intervals flagged. */
static void set_persistent(Hour *hour, const Terms *terms)
{
    unsigned char *before = hour->ledger->deviations;
    hour->persistent = NEW(hour->arena, bool, hour->grid->resources.count);
    for (int r = 0; terms->deviations && r < hour->grid->resources.count; r++) {
        hour->persistent[r] =
            terms->deviations[r] +
                max_int(before[r], terms->next_deviations ? terms->next_deviations[r] : 0) >=
            hour->grid->tariff.persistent_intervals;
        before[r] = terms->deviations[r];
    }
}

static void settle_nodal(Hour *hour)
{
    day_ahead_settle(hour);
    Purchases purchases = capacity_settle(hour);
    obligations_settle(hour, &purchases);
    intertie_services_real_time(hour);
    mileage_pay(hour);
    trades_settle(hour);
    mss_charge_deviations(hour);
    surcharges_settle(hour);
    declines_settle_hour(hour);
    intermittent_note_hour(hour);
}

/* Real time is settled first, because it finds the measured demand by which the other charges are allocated.
 */
Lines settle_period(Arena *arena, Ledger *ledger, const Period *period, Terms terms)
{
    Arena scratch = {0};
    Postings postings = {&scratch, ledger->parties, .trace = terms.trace};
    Instant start = hour_start(period->start);
    Hour hour = {&scratch,
                 ledger,
                 &postings,
                 ledger->grid,
                 period,
                 start,
                 (int)((start - ledger->day_start) / HOUR),
                 period->count * INTERVAL_HOURS};
    set_markets(&hour, &terms);
    set_persistent(&hour, &terms);
    imbalance_settle(&hour);
    (hour.grid->uses.zonal ? zonal_settle_usage : settle_nodal)(&hour);
    postings_round(&postings, start);
    OWN(arena, postings.lines);
    arena_free(&scratch);
    return postings.lines;
}

Lines settle_day(Arena *arena, const Ledger *ledger, const LookBack *look_back, Trace *trace)
{
    Postings postings = {arena, ledger->parties, .trace = trace};
    uplift_settle(ledger, &postings);
    uplift_pay_claims(ledger, look_back, &postings);
    day_ahead_clear_account(ledger, &postings, crrs_take_back(ledger, &postings));
    declines_settle_month(ledger, look_back, &postings);
    intermittent_resettle(ledger, look_back, &postings);
    defaults_share(ledger, look_back, &postings);
    zonal_settle_auctions(ledger, look_back->deals, &postings);
    postings_round(&postings, ledger->day_start);
    return postings.lines;
}
