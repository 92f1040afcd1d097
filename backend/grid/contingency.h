/* Every contingency of a case, by one number: those that the case lists, then the loss of each branch, then
 * the loss of each resource. The numbers of flow limits are built on these, so their order is stored. */
#pragma once

#include "backend/grid/case.h"

enum { NO_CONTINGENCY = -1 };

static inline int contingency_of_branch(const Case *grid, int branch)
{
    return grid->contingencies.count + branch;
}

static inline int contingency_of_unit(const Case *grid, int resource)
{
    return contingency_of_branch(grid, grid->branches.count) + resource;
}

static inline int contingency_count(const Case *grid)
{
    return contingency_of_unit(grid, grid->resources.count);
}

static inline bool contingency_is_listed(const Case *grid, int contingency)
{
    return contingency < grid->contingencies.count;
}

/* Returns the resource that is lost, or -1 if branches are. */
static inline int contingency_unit(const Case *grid, int contingency)
{
    return max_int(-1, contingency - contingency_of_unit(grid, 0));
}

/* Returns how many branches are lost, which is 0 for the loss of a resource. */
int contingency_branch_count(const Case *grid, int contingency);

/* Returns one of the branches that are lost, counted from 0. */
int contingency_branch(const Case *grid, int contingency, int place);

/* Returns the listed contingency that is this one, or that loses the same single branch. Otherwise it returns
 * NO_CONTINGENCY. */
int contingency_listed_as(const Case *grid, int contingency);

/* Returns the name of the listed contingency, the branch or the resource. NO_CONTINGENCY gives NULL. */
const char *contingency_name(const Case *grid, int contingency);

/* Finds a contingency by that name. A listed one comes before a branch, and a branch before a resource. */
bool contingency_named(const Case *grid, const char *name, int *contingency, Error *error);
