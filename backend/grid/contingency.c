/* The names of contingencies, and what each one loses. */
#include "backend/grid/contingency.h"

int contingency_branch_count(const Case *grid, int contingency)
{
    if (contingency_is_listed(grid, contingency))
        return grid->contingencies.items[contingency].branches.count;
    return contingency_unit(grid, contingency) < 0;
}

int contingency_branch(const Case *grid, int contingency, int place)
{
    return contingency_is_listed(grid, contingency)
               ? grid->contingencies.items[contingency].branches.items[place]
               : contingency - contingency_of_branch(grid, 0);
}

int contingency_listed_as(const Case *grid, int contingency)
{
    if (contingency_is_listed(grid, contingency))
        return contingency;
    for (int c = 0; c < grid->contingencies.count; c++)
        if (contingency_branch_count(grid, c) == 1 &&
            contingency_of_branch(grid, contingency_branch(grid, c, 0)) == contingency)
            return c;
    return NO_CONTINGENCY;
}

const char *contingency_name(const Case *grid, int contingency)
{
    if (contingency == NO_CONTINGENCY)
        return NULL;
    if (contingency_is_listed(grid, contingency))
        return grid->contingencies.items[contingency].name;
    int unit = contingency_unit(grid, contingency);
    return unit >= 0 ? grid->resources.items[unit].name
                     : grid->branches.items[contingency_branch(grid, contingency, 0)].name;
}

static int find(const Case *grid, const char *name)
{
    for (int c = 0; c < grid->contingencies.count; c++)
        if (text_same(grid->contingencies.items[c].name, name))
            return c;
    int branch = names_find(&grid->branch_names, name), unit = names_find(&grid->resource_names, name);
    if (branch >= 0)
        return contingency_of_branch(grid, branch);
    return unit >= 0 ? contingency_of_unit(grid, unit) : NO_CONTINGENCY;
}

bool contingency_named(const Case *grid, const char *name, int *contingency, Error *error)
{
    *contingency = find(grid, name);
    if (*contingency != NO_CONTINGENCY)
        return true;
    Arena scratch = {0};
    Words known = {0};
    for (int c = 0; c < contingency_count(grid); c++)
        PUSH(&scratch, known, contingency_name(grid, c));
    names_unknown("contingency", name, &known, error);
    arena_free(&scratch);
    return false;
}
