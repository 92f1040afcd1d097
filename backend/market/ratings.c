/* Turns the operator's changes to flow limits into the ratings of an interval (27.5.6). */
#include "backend/market/ratings.h"

Ratings ratings_of(Arena *arena, const Case *grid, const Overrides *overrides, Window interval)
{
    Ratings ratings = {0};
    EACH (const Override, override, *overrides) {
        if (override->kind == OVERRIDE_ENFORCED && windows_overlap(override->window, interval) &&
            !ratings_enforce(grid, ratings, override->contingency))
            PUSH(arena, ratings.enforced, override->contingency);
        if (override->kind != OVERRIDE_LIMIT || !windows_overlap(override->window, interval))
            continue;
        bool frees_branch = isinf(override->max_mw) && override->limit < grid->branches.count;
        PUSH(arena, ratings,
             (Rating){override->limit, override->min_mw, override->max_mw, override->derates});
        for (int c = 0; frees_branch && c < grid->contingencies.count; c++)
            PUSH(arena, ratings, (Rating){limit_after(grid, c, override->limit), -INFINITY, INFINITY});
    }
    return ratings;
}
