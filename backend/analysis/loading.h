/* Finds how heavily each branch and path is loaded. */
#pragma once

#include "backend/analysis/grid_state.h"

/* An advisory interval may miss a limit by half a MW, so a smaller excess than this is no overload. */
#define LEAST_EXCESS_MW 0.55

/* Returns the flow on each branch. The load takes up any difference between the outputs and the demand. */
double *loading_flows(const Network *network, Arena *arena, const double *output_mw, const double *demand_mw);

/* A flow, and its limits in the direction of that flow. */
typedef struct {
    double flow_mw;
    double rating_mw;   /* its own limit */
    double enforced_mw; /* what the markets keep it to; INFINITY if it is released */
    double limit_mw;    /* enforced_mw, or the rating if the limit is released */
} Loading;

/* Returns the loading of a limit. `flow_mw` is what loading_flows gives for the state. */
Loading loading_of(const GridState *state, const double *flow_mw, int limit);

/* Returns the MW by which the flow exceeds its limit, or 0 if that is no more than LEAST_EXCESS_MW. */
double loading_excess_mw(Loading loading);

/* Returns the flow as a percentage of limit_mw. */
static inline double loading_percent(Loading loading)
{
    return 100 * fabs(loading.flow_mw) / fmax(loading.limit_mw, 1);
}

/* Returns a limit's name: "LINE1", or "LINE1 after LOSE_LINE2". */
const char *loading_name(Arena *arena, const Case *grid, int limit);

/* Returns the command line that lists the units that would relieve a limit. */
const char *loading_relief_command(Arena *arena, const Case *grid, int limit);

/* Returns the number of limits that apply with all branches in service. They are numbered before the
 * post-contingency limits. */
static inline int loading_count(const Case *grid)
{
    return limit_of_path(grid, grid->paths.count);
}
