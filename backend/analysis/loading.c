#include "backend/analysis/loading.h"

#include "backend/grid/lodf.h"
#include "backend/grid/ptdf.h"

double *loading_flows(const Network *network, Arena *arena, const double *output_mw, const double *demand_mw)
{
    const Case *grid = network->grid;
    double *injection_mw = NEW(arena, double, grid->buses.count),
           *share = NEW(arena, double, grid->buses.count);
    double *flow_mw = NEW(arena, double, grid->branches.count);
    for (int b = 0; b < grid->buses.count; b++)
        injection_mw[b] = -demand_mw[b];
    for (int r = 0; r < grid->resources.count; r++)
        injection_mw[grid->resources.items[r].bus] += output_mw[r];
    ptdf_load_shares(network, demand_mw, share);
    network_flows_to_load(
        network, &(LoadFlow){injection_mw, share, NEW(arena, double, network->island_count), flow_mw}, 1);
    return flow_mw;
}

Loading loading_of(const Network *network, Ratings ratings, const double *flow_mw, int limit)
{
    Arena scratch = {0};
    Limit own = limit_numbered(network->grid, limit), rated = limit_rated(network->grid, ratings, limit);
    double mw = own.path           ? flow_of(own.path->terms, flow_mw)
                : !own.contingency ? flow_mw[limit]
                : lodf_can_enforce(network, limit)
                    ? flow_of(lodf_limit_terms(network, &scratch, limit), flow_mw)
                    : 0;
    Loading loading = {mw, mw >= 0 ? own.most_mw : -own.least_mw, mw >= 0 ? rated.most_mw : -rated.least_mw};
    loading.limit_mw = isinf(loading.enforced_mw) ? loading.rating_mw : loading.enforced_mw;
    arena_free(&scratch);
    return loading;
}

double loading_excess_mw(Loading loading)
{
    double excess_mw = fabs(loading.flow_mw) - loading.limit_mw;
    return excess_mw > LEAST_EXCESS_MW ? excess_mw : 0;
}
