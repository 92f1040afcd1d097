#include "backend/grid/lodf.h"

#include <math.h>
#include <string.h>

#include "backend/grid/limits.h"

/* A branch that takes all but this much of a transfer across its ends is the only way across. */
#define LEAST_DETOUR 1e-8

static void add_scaled(double *to, const double *from, double scale, int count)
{
    for (int i = 0; i < count; i++)
        to[i] += scale * from[i];
}

/* The branches go one at a time. `factors[k]` starts as the flows from a transfer across the k-th, is kept up
 * to date as those before it go, and ends as what each branch gains for each MW that the k-th carried at
 * first. */
static bool lose_branches(const Contingency *contingency, double **factors, int branches)
{
    for (int k = 0; k < contingency->branches.count; k++) {
        int lost = contingency->branches.items[k];
        double detour = 1 - factors[k][lost];
        if (fabs(detour) < LEAST_DETOUR)
            return false;
        for (int l = 0; l < branches; l++)
            factors[k][l] /= detour;
        factors[k][lost] = -1;
        for (int other = 0; other < contingency->branches.count; other++)
            if (other != k)
                add_scaled(factors[other], factors[k], factors[other][lost], branches);
    }
    return true;
}

void lodf_find(Network *network, Arena *arena)
{
    const Case *grid = network->grid;
    double *transfer = NEW(arena, double, grid->contingencies.count ? grid->buses.count : 0);
    network->lodf = NEW(arena, double **, grid->contingencies.count);
    for (int c = 0; c < grid->contingencies.count; c++) {
        const Contingency *contingency = &grid->contingencies.items[c];
        double **factors = NEW(arena, double *, contingency->branches.count);
        for (int k = 0; k < contingency->branches.count; k++) {
            const Branch *branch = &grid->branches.items[contingency->branches.items[k]];
            factors[k] = NEW(arena, double, grid->branches.count);
            transfer[branch->from] = branch->in_service;
            transfer[branch->to] = -(double)branch->in_service;
            network_flows(network, transfer, factors[k]);
            transfer[branch->from] = transfer[branch->to] = 0;
        }
        network->lodf[c] = lose_branches(contingency, factors, grid->branches.count) ? factors : NULL;
    }
}

void lodf_flows(const Network *network, int contingency, const double *flow_mw, double *after_mw)
{
    const Case *grid = network->grid;
    const Contingency *lost = &grid->contingencies.items[contingency];
    memcpy(after_mw, flow_mw, (size_t)grid->branches.count * sizeof *after_mw);
    for (int k = 0; k < lost->branches.count; k++)
        add_scaled(after_mw, network->lodf[contingency][k], flow_mw[lost->branches.items[k]],
                   grid->branches.count);
}

FlowTerms lodf_limit_terms(const Network *network, Arena *arena, int limit)
{
    const Case *grid = network->grid;
    Limit parts = limit_numbered(grid, limit);
    FlowTerms terms = {0};
    if (parts.path)
        return parts.path->terms;
    int branch = (int)(parts.branch - grid->branches.items);
    PUSH(arena, terms, (FlowTerm){branch, 1});
    for (int k = 0; parts.contingency && k < parts.contingency->branches.count; k++) {
        double *const *factors = network->lodf[parts.contingency - grid->contingencies.items];
        PUSH(arena, terms, (FlowTerm){parts.contingency->branches.items[k], factors[k][branch]});
    }
    return terms;
}

bool lodf_can_enforce(const Network *network, int limit)
{
    const Contingency *contingency = limit_numbered(network->grid, limit).contingency;
    return !contingency || network->lodf[contingency - network->grid->contingencies.items];
}
