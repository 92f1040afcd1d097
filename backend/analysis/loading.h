/* How loaded each branch and path is. */
#pragma once

#include "backend/analysis/grid_state.h"

/* An advisory interval may miss a limit by half a MW, so a smaller excess than this is no overload. */
#define LEAST_EXCESS_MW 0.55

/* By branch. The load takes up whatever the outputs leave over. */
double *loading_flows(const Network *network, Arena *arena, const double *output_mw, const double *demand_mw);

/* In the direction of the flow. */
typedef struct {
    double flow_mw;
    double rating_mw;   /* its own limit */
    double enforced_mw; /* what the markets keep it to; INFINITY if it is released */
    double limit_mw;    /* what it should keep to: that, or else its rating */
} Loading;

/* `flow_mw` is what loading_flows gives for the state. */
Loading loading_of(const GridState *state, const double *flow_mw, int limit);

/* Beyond its limit, by more than an advisory interval may miss it; else 0. */
double loading_excess_mw(Loading loading);

/* Returns the flow as a percentage of what it should keep to. */
static inline double loading_percent(Loading loading)
{
    return 100 * fabs(loading.flow_mw) / fmax(loading.limit_mw, 1);
}

/* Returns a limit's name: "LINE1", or "LINE1 after LOSE_LINE2". */
const char *loading_name(Arena *arena, const Case *grid, int limit);

/* Returns the command line that lists the units that would relieve a limit. */
const char *loading_relief_command(Arena *arena, const Case *grid, int limit);

/* How many limits there are with all branches in service. They are numbered first. */
static inline int loading_count(const Case *grid)
{
    return limit_of_path(grid, grid->paths.count);
}
