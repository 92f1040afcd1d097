/* Finds flow limits by number and by name, and gives the bounds that are in force for each. */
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
    int contingency = limit_contingency(grid, number);
    const Branch *branch = &grid->branches.items[number - limit_after(grid, contingency, 0)];
    return (Limit){branch, NULL, contingency_name(grid, contingency), -branch->emergency_mw,
                   branch->emergency_mw};
}

bool limit_contingency_named(const Case *grid, const char *name, int *contingency, Error *error)
{
    return contingency_named(grid, name, contingency, error) &&
           (*contingency < limit_contingency_count(grid) ||
            FAIL(error,
                 "this case is too large to number the limits after the loss of %s; list it in "
                 "contingencies.csv",
                 name));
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
    int place = 0;
    bool ok = find_limit(grid, &scratch, name, number, error) &&
              (!contingency || (limit_contingency_named(grid, contingency, &place, error) &&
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
    bool same = a.count == b.count && a.enforced.count == b.enforced.count;
    for (int i = 0; same && i < a.count; i++)
        same = a.items[i].limit == b.items[i].limit && a.items[i].least_mw == b.items[i].least_mw &&
               a.items[i].most_mw == b.items[i].most_mw && a.items[i].derates == b.items[i].derates;
    for (int i = 0; same && i < a.enforced.count; i++)
        same = a.enforced.items[i] == b.enforced.items[i];
    return same;
}

bool ratings_enforce(const Case *grid, Ratings ratings, int contingency)
{
    EACH (const int, each, ratings.enforced)
        if (*each == contingency)
            return true;
    return contingency_is_listed(grid, contingency);
}

bool ratings_name_contingency(const Case *grid, Ratings ratings, int contingency)
{
    EACH (const Rating, rating, ratings)
        if (limit_contingency(grid, rating->limit) == contingency)
            return true;
    return false;
}

/* A branch of 400 MW, and 500 MW in an emergency, that is derated to 200 MW may carry 250 MW. */
static double derated_emergency_mw(const Case *grid, Ratings ratings, int number)
{
    const Branch *branch = &grid->branches.items[number];
    double mw = branch->emergency_mw,
           ratio = isfinite(mw) && branch->limit_mw > 0 ? mw / branch->limit_mw : 1;
    EACH (const Rating, rating, ratings)
        if (rating->limit == number && rating->derates)
            mw = fmin(branch->emergency_mw, ratio * rating->most_mw);
    return mw;
}

double limit_emergency_mw(const Case *grid, Ratings ratings, int contingency, int branch)
{
    bool is_numbered = contingency != NO_CONTINGENCY && contingency < limit_contingency_count(grid);
    const Rating *own = is_numbered ? ratings_find(ratings, limit_after(grid, contingency, branch)) : NULL;
    return own && isfinite(own->most_mw) ? own->most_mw : derated_emergency_mw(grid, ratings, branch);
}

/* Returns the limit after a contingency that the case does not list. A branch that is released has none. */
static double unlisted_limit_mw(const Case *grid, Ratings ratings, int contingency, int branch)
{
    const Rating *own = ratings_find(ratings, branch);
    return ratings_enforce(grid, ratings, contingency) && !(own && isinf(own->most_mw))
               ? derated_emergency_mw(grid, ratings, branch)
               : INFINITY;
}

Limit limit_rated(const Case *grid, Ratings ratings, int number)
{
    Limit limit = limit_numbered(grid, number);
    const Rating *rating = ratings_find(ratings, number);
    int contingency = limit_contingency(grid, number);
    if (rating)
        return (Limit){limit.branch, limit.path, limit.after, rating->least_mw, rating->most_mw};
    if (limit.after && !contingency_is_listed(grid, contingency)) {
        limit.most_mw =
            unlisted_limit_mw(grid, ratings, contingency, number - limit_after(grid, contingency, 0));
        limit.least_mw = -limit.most_mw;
    }
    return limit;
}

const char *limit_description(Arena *arena, const Case *grid, int number)
{
    Limit limit = limit_numbered(grid, number);
    if (!limit.branch)
        return arena_printf(arena, "the path %s", limit.path->name);
    return arena_printf(arena, "%s (%s to %s)%s%s", limit.branch->name,
                        grid->buses.items[limit.branch->from].name, grid->buses.items[limit.branch->to].name,
                        limit.after ? " after " : "", limit.after ? limit.after : "");
}

bool limit_is_interface(const Case *grid, int number)
{
    Limit limit = limit_numbered(grid, number);
    const Branch *branch = limit.branch;
    return !limit.after && (!branch || (isfinite(branch->limit_mw) &&
                                        grid->areas.items[grid->buses.items[branch->from].area].zone !=
                                            grid->areas.items[grid->buses.items[branch->to].area].zone));
}
