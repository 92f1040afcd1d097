/* Makes prices unique where equal limits in series bind at once. The prices between such branches could be
 * anything in a range, and any of them could carry the shadow price. The one that the case lists last is made
 * to carry it, so that the answer does not depend on the solver's path: in the pricing run, the others'
 * limits are raised by a few watts.
 *
 * A $10 unit feeds a $40 market over two lines of 64 MW. The bus between them is at $10 if the second line is
 * listed last, and at $40 if the first is. */
#include <math.h>

#include "backend/solver/model.h"

#define TIE_BREAK_MW (3 * MW_TOLERANCE)

/* The branches that are at their limits, in the case's order. */
typedef LIST(int) FullBranches;

static bool has_shadow_price(const Period *period, int branch)
{
    EACH (const FlowRow, limit, period->limits)
        if (limit->monitor->limit == branch)
            return fabs(limit->row.dual) > PRICE_TOLERANCE;
    return false;
}

/* Raises the limits of the full branches that have one rating, each by more than those listed after it. */
static void ease_all_but_last(const Model *model, Period *period, FullBranches full, double limit_mw)
{
    int later = 0;
    for (int i = full.count - 1; i >= 0; i--)
        if (model->grid->branches.items[full.items[i]].limit_mw == limit_mw)
            limits_enforce(model, period, full.items[i])->ease_mw = TIE_BREAK_MW * later++;
    period->solved = period->solved && later < 2;
}

void price_ties_break(const Model *model, Period *period)
{
    const Branch *branches = model->grid->branches.items;
    FullBranches full = {0};
    for (int l = 0; l < model->grid->branches.count; l++)
        if (fabs(fabs(period->flow_mw[l]) - branches[l].limit_mw) <= MW_TOLERANCE && branches[l].in_service &&
            !ratings_find(period->input->ratings, l))
            PUSH(model->arena, full, l);
    EACH (const int, l, full)
        if (!has_shadow_price(period, *l))
            ease_all_but_last(model, period, full, branches[*l].limit_mw);
}
