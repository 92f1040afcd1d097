/* Every flow limit of a case, by one number: each branch, then each path, then each branch again after the
 * first contingency, after the second, and so on. Results store these numbers. */
#pragma once

#include "backend/grid/case.h"

/* One of the first two is set. */
typedef struct {
    const Branch *branch;
    const Path *path;
    const Contingency *contingency; /* or NULL */
    double least_mw, most_mw;
} Limit;

static inline int limit_of_path(const Case *grid, int path)
{
    return grid->branches.count + path;
}

static inline int limit_after(const Case *grid, int contingency, int branch)
{
    return grid->paths.count + (contingency + 1) * grid->branches.count + branch;
}

static inline int limit_count(const Case *grid)
{
    return limit_after(grid, grid->contingencies.count, 0);
}

Limit limit_numbered(const Case *grid, int number);

/* "LINE1 (NORTH to SOUTH) after LOSE_LINE2" */
const char *limit_description(Arena *arena, const Case *grid, int number);
