/* Line outage distribution factors (LODF), and the flows after a contingency that follow from them. */
#include "backend/grid/lodf.h"

#include <math.h>
#include <string.h>

#include "backend/grid/limits.h"

static void add_scaled(double *to, const double *from, double scale, int count)
{
    for (int i = 0; i < count; i++)
        to[i] += scale * from[i];
}

/* Takes a contingency's branches out one at a time. `factors[k]` starts as the flows from a transfer across
 * the k-th branch, and is updated as the branches before it go out. It ends as the MW that each branch gains
 * for each MW that the k-th carried before the contingency. */
static int lose_branches(const Case *grid, int contingency, double **factors)
{
    int count = contingency_branch_count(grid, contingency), branches = grid->branches.count, cuts = 0;
    for (int k = 0; k < count; k++) {
        int lost = contingency_branch(grid, contingency, k);
        double detour = 1 - factors[k][lost];
        if (fabs(detour) < LEAST_DETOUR) {
            memset(factors[k], 0, (size_t)branches * sizeof **factors);
            cuts++;
            continue;
        }
        for (int l = 0; l < branches; l++)
            factors[k][l] /= detour;
        factors[k][lost] = -1;
        for (int other = 0; other < count; other++)
            if (other != k)
                add_scaled(factors[other], factors[k], factors[other][lost], branches);
    }
    return cuts;
}

Lodf lodf_of(const Network *network, Arena *arena, int contingency)
{
    const Case *grid = network->grid;
    int count = contingency_branch_count(grid, contingency);
    double *transfer = NEW(arena, double, grid->buses.count), **factors = NEW(arena, double *, count);
    for (int k = 0; k < count; k++) {
        const Branch *branch = &grid->branches.items[contingency_branch(grid, contingency, k)];
        factors[k] = NEW(arena, double, grid->branches.count);
        transfer[branch->from] = branch->in_service;
        transfer[branch->to] = -(double)branch->in_service;
        network_flows(network, transfer, factors[k]);
        transfer[branch->from] = transfer[branch->to] = 0;
    }
    return (Lodf){factors, lose_branches(grid, contingency, factors)};
}

void lodf_find(Network *network, Arena *arena)
{
    network->lodf = NEW(arena, double **, network->grid->contingencies.count);
    for (int c = 0; c < network->grid->contingencies.count; c++) {
        Lodf lodf = lodf_of(network, arena, c);
        network->lodf[c] = lodf.cuts ? NULL : lodf.factors;
    }
}

void lodf_apply(const Case *grid, int contingency, double *const *factors, const double *flow_mw,
                double *after_mw)
{
    memcpy(after_mw, flow_mw, (size_t)grid->branches.count * sizeof *after_mw);
    for (int k = 0; k < contingency_branch_count(grid, contingency); k++)
        add_scaled(after_mw, factors[k], flow_mw[contingency_branch(grid, contingency, k)],
                   grid->branches.count);
}

double *const *lodf_factors(const Network *network, Arena *arena, int contingency)
{
    if (contingency_is_listed(network->grid, contingency))
        return network->lodf[contingency];
    Lodf lodf = lodf_of(network, arena, contingency);
    return lodf.cuts ? NULL : lodf.factors;
}

FlowTerms lodf_branch_terms(const Case *grid, Arena *arena, int contingency, double *const *factors,
                            int branch)
{
    FlowTerms terms = {0};
    PUSH(arena, terms, (FlowTerm){branch, 1});
    for (int k = 0; factors && k < contingency_branch_count(grid, contingency); k++)
        PUSH(arena, terms, (FlowTerm){contingency_branch(grid, contingency, k), factors[k][branch]});
    return terms;
}

FlowTerms lodf_limit_terms(const Network *network, Arena *arena, int limit)
{
    const Case *grid = network->grid;
    Limit parts = limit_numbered(grid, limit);
    if (parts.path)
        return parts.path->terms;
    Arena scratch = {0};
    int contingency = limit_contingency(grid, limit);
    FlowTerms terms = lodf_branch_terms(grid, arena, contingency,
                                        parts.after ? lodf_factors(network, &scratch, contingency) : NULL,
                                        (int)(parts.branch - grid->branches.items));
    arena_free(&scratch);
    return terms;
}

bool lodf_splits(const Network *network, int contingency)
{
    Arena scratch = {0};
    bool splits = !lodf_factors(network, &scratch, contingency);
    arena_free(&scratch);
    return splits;
}

bool lodf_can_enforce(const Network *network, int limit)
{
    int contingency = limit_contingency(network->grid, limit);
    return contingency == NO_CONTINGENCY || !lodf_splits(network, contingency);
}
