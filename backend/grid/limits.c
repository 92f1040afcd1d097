#include "backend/grid/limits.h"

Limit limit_numbered(const Case *grid, int number)
{
    if (number < grid->branches.count) {
        const Branch *branch = &grid->branches.items[number];
        return (Limit){branch, NULL, NULL, -branch->limit_mw, branch->limit_mw};
    }
    if (number < limit_after(grid, 0, 0)) {
        const Path *path = &grid->paths.items[number - grid->branches.count];
        return (Limit){NULL, path, NULL, -path->reverse_limit_mw, path->limit_mw};
    }
    int place = number - limit_after(grid, 0, 0), branches = max_int(1, grid->branches.count);
    const Branch *branch = &grid->branches.items[place % branches];
    return (Limit){branch, NULL, &grid->contingencies.items[place / branches], -branch->emergency_mw,
                   branch->emergency_mw};
}

const char *limit_description(Arena *arena, const Case *grid, int number)
{
    Limit limit = limit_numbered(grid, number);
    if (!limit.branch)
        return arena_printf(arena, "the path %s", limit.path->name);
    return arena_printf(arena, "%s (%s to %s)%s%s", limit.branch->name,
                        grid->buses.items[limit.branch->from].name, grid->buses.items[limit.branch->to].name,
                        limit.contingency ? " after " : "", limit.contingency ? limit.contingency->name : "");
}
