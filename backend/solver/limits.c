/* Which flow limits are rows of the LP. */
#include <math.h>

#include "backend/solver/model.h"
#include "backend/solver/select.h"

/* A row is carried into the next interval if its branch is loaded to this share of its limit. */
#define NEARLY_BINDING 0.98

static const FlowRow slack_row = {.row = {.status = LP_BASIC}};

static void add_row(const Model *model, Period *period, int branch, FlowRow row)
{
    row.branch = branch;
    PUSH(model->arena, period->limits, row);
    if (model->shift_factors[branch])
        return;
    network_sensitivity(model->problem->network, &(FlowTerm){branch, 1}, 1, model->by_bus);
    double *factors = model->shift_factors[branch] = NEW(model->arena, double, model->grid->resources.count);
    for (int r = 0; r < model->grid->resources.count; r++)
        factors[r] = model->by_bus[model_bus(model, r)];
}

void limits_start(const Model *model, Period *period, const Period *before)
{
    if (!before) {
        EACH (const int, branch, model->problem->likely_branches)
            add_row(model, period, *branch, slack_row);
        return;
    }
    EACH (const FlowRow, limit, before->limits) {
        double limit_mw = model->grid->branches.items[limit->branch].limit_mw;
        if (fabs(before->flow_mw[limit->branch]) >= NEARLY_BINDING * limit_mw)
            add_row(model, period, limit->branch, *limit);
    }
}

bool limits_add_violated(const Model *model, Period *period, int most)
{
    Arena scratch = {0};
    const Branch *branches = model->grid->branches.items;
    bool *held = NEW(&scratch, bool, model->grid->branches.count);
    LIST(int) violated = {0};
    LIST(Weighted) entries = {0};
    EACH (const FlowRow, limit, period->limits)
        held[limit->branch] = true;
    for (int l = 0; l < model->grid->branches.count; l++)
        if (fabs(period->flow_mw[l]) > branches[l].limit_mw + MW_TOLERANCE && !held[l]) {
            PUSH(&scratch, violated, l);
            PUSH(&scratch, entries, (Weighted){branches[l].limit_mw / fabs(period->flow_mw[l]), 1});
        }
    double threshold = select_threshold(entries.items, entries.count, most);
    EACH (const int, l, violated)
        if (branches[*l].limit_mw / fabs(period->flow_mw[*l]) <= threshold)
            add_row(model, period, *l, slack_row);
    arena_free(&scratch);
    return entries.count > 0;
}
