/* Every flow limit of a case, by one number: each branch, then each path, then each branch again after the
 * first contingency, after the second, and so on in the order of contingency.h. Results store these numbers.
 */
#pragma once

#include <limits.h>

#include "backend/grid/contingency.h"

/* One flow limit. Either `branch` or `path` is set. */
typedef struct {
    const Branch *branch;
    const Path *path;
    const char *after; /* the name of its contingency, or NULL */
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

/* Returns how many contingencies have numbers for their limits. That is all of them, unless the case is so
 * large, at about 40,000 branches, that the numbers would not fit in an int. */
static inline int limit_contingency_count(const Case *grid)
{
    return min_int(contingency_count(grid),
                   (INT_MAX - limit_after(grid, 0, 0)) / max_int(1, grid->branches.count));
}

static inline int limit_count(const Case *grid)
{
    return limit_after(grid, limit_contingency_count(grid), 0);
}

/* Returns the contingency after which a limit holds, or NO_CONTINGENCY. */
static inline int limit_contingency(const Case *grid, int number)
{
    int place = number - limit_after(grid, 0, 0);
    return place < 0 ? NO_CONTINGENCY : place / max_int(1, grid->branches.count);
}

/* Returns the resource after whose loss a limit holds, or -1. */
static inline int limit_lost_unit(const Case *grid, int number)
{
    return contingency_unit(grid, limit_contingency(grid, number));
}

/* Finds a contingency by its name, and fails if its limits have no numbers. */
bool limit_contingency_named(const Case *grid, const char *name, int *contingency, Error *error);

Limit limit_numbered(const Case *grid, int number);

/* Finds the number of a branch's or a path's limit by name. With a `contingency` that is not NULL, it finds
 * the limit after that contingency. */
bool limit_named(const Case *grid, const char *name, const char *contingency, int *number, Error *error);

static inline const char *limit_name(Limit limit)
{
    return limit.branch ? limit.branch->name : limit.path->name;
}

/* Returns whether a limit is an interface: a path, or a limited branch between two zones. */
bool limit_is_interface(const Case *grid, int number);

/* Bounds that replace a limit's own. Infinite bounds release the limit. */
typedef struct {
    int limit;
    double least_mw, most_mw;
    bool derates; /* the branch itself can carry less, so its emergency limit falls in proportion */
} Rating;

/* What the operator has changed of the limits: a list of ratings, and the contingencies that the markets
 * enforce besides those that the case lists. */
typedef struct {
    Rating *items;
    int count, capacity;
    LIST(int) enforced;
} Ratings;

/* Whether the markets keep the branches within their emergency limits after a contingency. */
bool ratings_enforce(const Case *grid, Ratings ratings, int contingency);

/* Returns the last rating for a limit, or NULL. */
const Rating *ratings_find(Ratings ratings, int number);

bool ratings_same(Ratings a, Ratings b);

/* Returns a limit with the bounds that the markets keep it to. They are infinite after a contingency that is
 * not enforced. */
Limit limit_rated(const Case *grid, Ratings ratings, int number);

/* Returns what a branch may carry after a contingency: the limit that the operator has set for that case, or
 * else its emergency limit, less any derate. With NO_CONTINGENCY it is the limit for every contingency that
 * has none of its own. */
double limit_emergency_mw(const Case *grid, Ratings ratings, int contingency, int branch);

/* Whether any of the ratings is for a limit after this contingency. */
bool ratings_name_contingency(const Case *grid, Ratings ratings, int contingency);

/* Returns a description such as "LINE1 (NORTH to SOUTH) after LOSE_LINE2". */
const char *limit_description(Arena *arena, const Case *grid, int number);
