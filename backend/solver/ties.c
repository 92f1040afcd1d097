/* Where equal limits in series bind at once, the price at the bus between them could be anything in a range,
 * and any of the branches could carry the shadow price. The one that the case lists last is made to carry it,
 * so that the answer does not depend on the solver's path. A sliver of demand at the bus, in the pricing run
 * only, loads that branch a hair more than the others.
 *
 * A $10 unit feeds a $40 market over two lines of 64 MW. The bus between them is at $10 if the second line is
 * listed last, and at $40 if the first is. */
#include <math.h>

#include "backend/solver/model.h"

#define SLIVER_MW (3 * MW_TOLERANCE)

void ties_break(const Model *model, Period *period)
{
    int buses = model->grid->buses.count, rank = 0;
    int *last_in = NEW(model->arena, int, buses), *last_out = NEW(model->arena, int, buses);
    double *nudged_mw = NULL;
    for (int l = 0; l < model->grid->branches.count; l++) {
        const Branch *branch = &model->grid->branches.items[l];
        if (fabs(fabs(period->flow_mw[l]) - branch->limit_mw) > MW_TOLERANCE)
            continue;
        last_out[period->flow_mw[l] > 0 ? branch->from : branch->to] = ++rank;
        last_in[period->flow_mw[l] > 0 ? branch->to : branch->from] = rank;
    }
    for (int b = 0; b < buses; b++) {
        if (!last_in[b] || !last_out[b] || period->demand_mw[b] != 0)
            continue;
        if (!nudged_mw)
            period->demand_mw = nudged_mw =
                arena_copy(model->arena, period->demand_mw, (size_t)buses, sizeof(double));
        nudged_mw[b] = SLIVER_MW * (last_in[b] - last_out[b]);
        period->solved = false;
    }
}
