/* Bid cost recovery for the day (11.8.5, 11.8.6). The IFM is netted by itself, and RUC with real time. */
#include "backend/settlement/ledger.h"

typedef struct {
    double paid, by_hour[MOST_HOURS]; /* the second is the net shortfall of those that are paid */
} Uplift;

static double shortfall_of(const Account *account, Pool pool)
{
    return account->start_cost[pool] + account->min_load_cost[pool] + account->bid_cost[pool] -
           account->revenue[pool];
}

static void pay(const Ledger *ledger, Book *book, int r, Pool pool, Uplift *uplift)
{
    static const Charge payments[] = {CHARGE_IFM_RECOVERY, CHARGE_RUC_RECOVERY, CHARGE_RTM_RECOVERY};
    const Account *account = &ledger->accounts[r];
    double surplus =
               pool == POOL_IFM ? 0 : fmax(0, -shortfall_of(account, pool == POOL_RUC ? POOL_RTM : POOL_RUC)),
           dollars = shortfall_of(account, pool) - surplus;
    if (dollars < 0.005)
        return;
    book_post(
        book, (Line){ledger->day_start, NAN, NAN, .meter = r, .charge = payments[pool]}, -dollars,
        FORMULA(
            surplus > 0
                ? "for the day, $ of starts and transitions + $ of minimum load + $ of energy and capacity "
                  "bids - $ of revenue - $ gained in the other of RUC and real time"
                : "for the day, $ of starts and transitions + $ of minimum load + $ of energy and capacity "
                  "bids - $ of revenue",
            account->start_cost[pool], account->min_load_cost[pool], account->bid_cost[pool],
            account->revenue[pool], surplus));
    uplift->paid += dollars;
    for (int hour = 0; hour < MOST_HOURS; hour++)
        uplift->by_hour[hour] += account->shortfall[pool][hour];
}

static double total_of(const double *weights, int count)
{
    double total = 0;
    for (int i = 0; i < count; i++)
        total += fmax(0, weights[i]);
    return total;
}

/* What was paid falls on the hours that had a net shortfall, in its ratio. */
static void allocate(const Ledger *ledger, Book *book, Pool pool, const Uplift *uplift)
{
    static const struct {
        Charge charge;
        Weight weight;
        const char *basis;
    } rules[] = {
        {CHARGE_IFM_UPLIFT, WEIGHT_SCHEDULED, "demand scheduled a day ahead"},
        {CHARGE_RUC_UPLIFT, WEIGHT_UNSCHEDULED, "load beyond the day-ahead schedule"},
        {CHARGE_RTM_UPLIFT, WEIGHT_RTM_UPLIFT, "measured demand, and imports reduced in FMM"},
    };
    for (int hour = 0; hour < MOST_HOURS && uplift->paid > 0; hour++) {
        const double *weights = ledger_weights(ledger, hour, rules[pool].weight);
        bool has_any = total_of(weights, ledger->parties->count) > 0;
        book_share(book, rules[pool].charge, ledger->day_start + hour * HOUR,
                   uplift->paid * fmax(0, uplift->by_hour[hour]) / total_of(uplift->by_hour, MOST_HOURS),
                   has_any ? weights : ledger_weights(ledger, hour, WEIGHT_MEASURED),
                   has_any ? rules[pool].basis : "measured demand");
    }
}

/* 30.12 */
void uplift_pay_claims(const Ledger *ledger, const Past *past, Book *book)
{
    double dollars = 0, *demand_mwh = NEW(book->arena, double, ledger->parties->count);
    DEALS (deal, past->deals, DEAL_CLAIM)
        if (past_carries(past, deal)) {
            book_post(book,
                      line_of_meter(ledger->day_start, deal->claim.resource, CHARGE_COST_CLAIM, NAN, NAN),
                      -deal->claim.dollars,
                      FORMULA("$ of fuel cost was verified, as deal #", deal->claim.dollars, deal->id));
            dollars += deal->claim.dollars;
        }
    for (int i = 0; i < MOST_HOURS * ledger->parties->count; i++)
        demand_mwh[i % ledger->parties->count] +=
            ledger_weights(ledger, i / ledger->parties->count, WEIGHT_MEASURED)[i % ledger->parties->count];
    book_share(book, CHARGE_COST_CLAIM_SHARE, ledger->day_start, dollars, demand_mwh,
               "the day's measured demand");
}

void uplift_settle(const Ledger *ledger, Book *book)
{
    for (Pool pool = 0; pool < POOL_COUNT; pool++) {
        Uplift uplift = {0};
        for (int r = 0; r < ledger->grid->resources.count; r++)
            pay(ledger, book, r, pool, &uplift);
        allocate(ledger, book, pool, &uplift);
    }
}
