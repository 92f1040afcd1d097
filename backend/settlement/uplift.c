/* Bid cost recovery for the day (11.8.5, 11.8.6). The IFM is netted by itself, and RUC with real time. */
#include "backend/settlement/ledger.h"

typedef struct {
    double paid, by_hour[MOST_HOURS]; /* by_hour is the net shortfall of the resources that are paid */
} Uplift;

static double shortfall_of(const Account *account, Pool pool)
{
    return account->start_cost[pool] + account->min_load_cost[pool] + account->bid_cost[pool] -
           account->revenue[pool];
}

static void pay(const Ledger *ledger, Postings *postings, int r, Pool pool, Uplift *uplift)
{
    static const Charge payments[] = {CHARGE_IFM_RECOVERY, CHARGE_RUC_RECOVERY, CHARGE_RTM_RECOVERY};
    const Account *account = &ledger->accounts[r];
    double surplus =
               pool == POOL_IFM ? 0 : fmax(0, -shortfall_of(account, pool == POOL_RUC ? POOL_RTM : POOL_RUC)),
           dollars = shortfall_of(account, pool) - surplus;
    if (dollars < 0.005)
        return;
    postings_add(
        postings, (Line){ledger->day_start, NAN, NAN, .meter = r, .charge = payments[pool]}, -dollars,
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

/* Allocates the day's payments to the hours that had a net shortfall, pro rata, and each hour's part to the
 * parties. */
static void allocate(const Ledger *ledger, Postings *postings, Pool pool, const Uplift *uplift)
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
        postings_allocate(postings, rules[pool].charge, ledger->day_start + hour * HOUR,
                          uplift->paid * fmax(0, uplift->by_hour[hour]) /
                              total_of(uplift->by_hour, MOST_HOURS),
                          has_any ? weights : ledger_weights(ledger, hour, WEIGHT_MEASURED),
                          has_any ? rules[pool].basis : "measured demand");
    }
}

/* 30.12: pays the fuel costs that were verified after the market, and allocates them by measured demand. */
void uplift_pay_claims(const Ledger *ledger, const LookBack *look_back, Postings *postings)
{
    double dollars = 0, *demand_mwh = NEW(postings->arena, double, ledger->parties->count);
    DEALS (deal, look_back->deals, DEAL_CLAIM)
        if (look_back_carries(look_back, deal)) {
            postings_add(postings,
                         line_of_meter(ledger->day_start, deal->claim.resource, CHARGE_COST_CLAIM, NAN, NAN),
                         -deal->claim.dollars,
                         FORMULA("$ of fuel cost was verified, as deal #", deal->claim.dollars, deal->id));
            dollars += deal->claim.dollars;
        }
    for (int i = 0; i < MOST_HOURS * ledger->parties->count; i++)
        demand_mwh[i % ledger->parties->count] +=
            ledger_weights(ledger, i / ledger->parties->count, WEIGHT_MEASURED)[i % ledger->parties->count];
    postings_allocate(postings, CHARGE_COST_CLAIM_SHARE, ledger->day_start, dollars, demand_mwh,
                      "the day's measured demand");
}

void uplift_settle(const Ledger *ledger, Postings *postings)
{
    for (Pool pool = 0; pool < POOL_COUNT; pool++) {
        Uplift uplift = {0};
        for (int r = 0; r < ledger->grid->resources.count; r++)
            pay(ledger, postings, r, pool, &uplift);
        allocate(ledger, postings, pool, &uplift);
    }
}
