/* Works out the flow on each branch and path, with all in service or after a contingency, and compares it
 * with the limit. */
#include "backend/analysis/loading.h"

#include "backend/grid/lodf.h"
#include "backend/grid/ptdf.h"
#include "common/words.h"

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

/* Returns 0 after a contingency that would split the network. */
static double flow_after(const GridState *state, const double *flow_mw, int limit)
{
    const Network *network = state->network;
    if (!lodf_can_enforce(network, limit))
        return 0;
    Arena scratch = {0};
    int unit = limit_lost_unit(network->grid, limit);
    double mw = flow_of(lodf_limit_terms(network, &scratch, limit), flow_mw);
    if (unit >= 0) {
        double *share = NEW(&scratch, double, network->grid->buses.count);
        ptdf_load_shares(network, state->demand_mw, share);
        mw += state->output_mw[unit] * ptdf_of_lost_unit(network, limit, share);
    }
    arena_free(&scratch);
    return mw;
}

Loading loading_of(const GridState *state, const double *flow_mw, int limit)
{
    const Case *grid = state->network->grid;
    Limit own = limit_numbered(grid, limit), rated = limit_rated(grid, state->ratings, limit);
    double mw = own.path    ? flow_of(own.path->terms, flow_mw)
                : own.after ? flow_after(state, flow_mw, limit)
                            : flow_mw[limit];
    Loading loading = {mw, mw >= 0 ? own.most_mw : -own.least_mw, mw >= 0 ? rated.most_mw : -rated.least_mw};
    if (own.after)
        loading.limit_mw = limit_emergency_mw(grid, state->ratings, limit_contingency(grid, limit),
                                              (int)(own.branch - grid->branches.items));
    else
        loading.limit_mw = isinf(loading.enforced_mw) ? loading.rating_mw : loading.enforced_mw;
    return loading;
}

double loading_excess_mw(Loading loading)
{
    double excess_mw = fabs(loading.flow_mw) - loading.limit_mw;
    return excess_mw > LEAST_EXCESS_MW ? excess_mw : 0;
}

const char *loading_name(Arena *arena, const Case *grid, int limit)
{
    Limit parts = limit_numbered(grid, limit);
    return parts.after ? arena_printf(arena, "%s after %s", limit_name(parts), parts.after)
                       : limit_name(parts);
}

const char *loading_relief_command(Arena *arena, const Case *grid, int limit)
{
    Limit parts = limit_numbered(grid, limit);
    return arena_printf(arena, "candidates %s%s%s", word_quoted(arena, limit_name(parts)),
                        parts.after ? " --after " : "", parts.after ? word_quoted(arena, parts.after) : "");
}
