/* Every flow limit of a case, by one number: each branch, then each path, then each branch again after the
 * first contingency, after the second, and so on. Results store these numbers. */
#pragma once

#include "backend/grid/contingency.h"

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

/* The limit of a branch or a path by its name, after the contingency that is named unless that is NULL. */
bool limit_named(const Case *grid, const char *name, const char *contingency, int *number, Error *error);

static inline const char *limit_name(Limit limit)
{
    return limit.branch ? limit.branch->name : limit.path->name;
}

/* Whether it is a path, or a limited branch between two zones. */
bool limit_is_interface(const Case *grid, int number);

/* Bounds that stand in for a limit's own. Infinite ones release it. */
typedef struct {
    int limit;
    double least_mw, most_mw;
} Rating;

typedef LIST(Rating) Ratings;

/* The last one for a limit, or NULL. */
const Rating *ratings_find(Ratings ratings, int number);

bool ratings_same(Ratings a, Ratings b);

/* A limit with the bounds that are in force. */
Limit limit_rated(const Case *grid, Ratings ratings, int number);

/* Returns what a branch may carry after a contingency: the limit that the operator has set for that case, or
 * else its emergency limit. With NO_CONTINGENCY it is the limit for every contingency that has none of its
 * own. */
double limit_emergency_mw(const Case *grid, Ratings ratings, int contingency, int branch);

/* Whether any of the ratings is for a limit after this contingency. */
bool ratings_name_contingency(const Case *grid, Ratings ratings, int contingency);

/* "LINE1 (NORTH to SOUTH) after LOSE_LINE2" */
const char *limit_description(Arena *arena, const Case *grid, int number);
