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

static bool find_limit(const Case *grid, Arena *scratch, const char *name, int *number, Error *error)
{
    Words known = grid->branch_names.list;
    *number = names_find(&grid->branch_names, name);
    for (int p = 0; *number < 0 && p < grid->paths.count; p++)
        *number = text_same(grid->paths.items[p].name, name) ? limit_of_path(grid, p) : -1;
    if (*number >= 0)
        return true;
    OWN(scratch, known);
    EACH (const Path, path, grid->paths)
        PUSH(scratch, known, path->name);
    names_unknown("branch or path", name, &known, error);
    return false;
}

bool limit_named(const Case *grid, const char *name, const char *contingency, int *number, Error *error)
{
    Arena scratch = {0};
    Names contingencies = {0};
    int place = 0;
    for (int c = 0; contingency && c < grid->contingencies.count; c++)
        names_add(&contingencies, &scratch, grid->contingencies.items[c].name);
    bool ok = find_limit(grid, &scratch, name, number, error) &&
              (!contingency || (names_require(&contingencies, "contingency", contingency, &place, error) &&
                                (*number < grid->branches.count ||
                                 FAIL(error, "a path is limited only with all branches in service"))));
    if (ok && contingency)
        *number = limit_after(grid, place, *number);
    arena_free(&scratch);
    return ok;
}

const Rating *ratings_find(Ratings ratings, int number)
{
    for (int i = ratings.count - 1; i >= 0; i--)
        if (ratings.items[i].limit == number)
            return &ratings.items[i];
    return NULL;
}

bool ratings_same(Ratings a, Ratings b)
{
    bool same = a.count == b.count;
    for (int i = 0; same && i < a.count; i++)
        same = a.items[i].limit == b.items[i].limit && a.items[i].least_mw == b.items[i].least_mw &&
               a.items[i].most_mw == b.items[i].most_mw;
    return same;
}

Limit limit_rated(const Case *grid, Ratings ratings, int number)
{
    Limit limit = limit_numbered(grid, number);
    const Rating *rating = ratings_find(ratings, number);
    return rating ? (Limit){limit.branch, limit.path, limit.contingency, rating->least_mw, rating->most_mw}
                  : limit;
}

double limit_emergency_mw(const Case *grid, Ratings ratings, int contingency, int branch)
{
    const Rating *own = contingency != NO_CONTINGENCY && contingency_is_listed(grid, contingency)
                            ? ratings_find(ratings, limit_after(grid, contingency, branch))
                            : NULL;
    return own && isfinite(own->most_mw) ? own->most_mw : grid->branches.items[branch].emergency_mw;
}

bool ratings_name_contingency(const Case *grid, Ratings ratings, int contingency)
{
    EACH (const Rating, rating, ratings)
        if (rating->limit >= limit_after(grid, 0, 0) &&
            (rating->limit - limit_after(grid, 0, 0)) / grid->branches.count == contingency)
            return true;
    return false;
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

bool limit_is_interface(const Case *grid, int number)
{
    Limit limit = limit_numbered(grid, number);
    const Branch *branch = limit.branch;
    return !limit.contingency &&
           (!branch ||
            (isfinite(branch->limit_mw) && grid->areas.items[grid->buses.items[branch->from].area].zone !=
                                               grid->areas.items[grid->buses.items[branch->to].area].zone));
}
