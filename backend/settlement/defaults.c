/* What a coordinator has failed to pay is taken off its statement, and shared among all the others. */
#include "backend/settlement/deal_charges.h"

typedef enum { BY_RECEIVABLE, BY_TURNOVER, BY_SIZE, BASIS_KINDS } DefaultBasis;

static double weight_of(const PartyTotals *party, DefaultBasis basis)
{
    double size_mwh = 0;
    for (SizeMeasure measure = 0; measure < SIZE_COUNT; measure++)
        size_mwh = fmax(size_mwh, party->size_mwh[measure]);
    return basis == BY_RECEIVABLE ? fmax(0, -party->net_dollars)
           : basis == BY_TURNOVER ? party->gross_dollars
                                  : size_mwh;
}

static void share(const Ledger *ledger, const LookBack *look_back, Postings *postings, const Deal *deal)
{
    const Tariff *tariff = &ledger->grid->tariff;
    const double parts[BASIS_KINDS] = {tariff->default_receivable_share, tariff->default_billed_share,
                                       1 - (tariff->default_receivable_share + tariff->default_billed_share)};
    static const char *const bases[BASIS_KINDS] = {"net amounts payable to each, in dollars",
                                                   "amounts billed either way, in dollars",
                                                   "each one's largest volume"};
    const PaymentDefault *debt = &deal->payment_default;
    const Parties *parties = ledger->parties;
    double *weights = NEW(postings->arena, double, parties->count);
    postings_add(
        postings, line_for(ledger->day_start, debt->sc, CHARGE_DEFAULT, NAN, NAN), -debt->unpaid_dollars,
        FORMULA("$ of deal # was not paid, and is borne by the others", debt->unpaid_dollars, deal->id));
    for (DefaultBasis basis = 0; basis < BASIS_KINDS; basis++) {
        for (int sc = 0; sc < parties->count; sc++)
            weights[sc] =
                sc == debt->sc || sc == parties->iso ? 0 : weight_of(&look_back->of_party[sc], basis);
        postings_allocate(postings, CHARGE_DEFAULT_SHARE, ledger->day_start,
                          parts[basis] * debt->unpaid_dollars, weights, bases[basis]);
    }
}

void defaults_share(const Ledger *ledger, const LookBack *look_back, Postings *postings)
{
    DEALS (debt, look_back->deals, DEAL_DEFAULT)
        if (look_back_carries(look_back, debt))
            share(ledger, look_back, postings, debt);
}
