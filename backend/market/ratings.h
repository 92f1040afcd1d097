/* Flow limits as the operator has set or released them, and the contingencies that the operator enforces
 * (27.5.6). */
#pragma once

#include "backend/grid/limits.h"
#include "backend/market/overrides.h"

/* Returns the ratings that are in force in an interval. A branch that is released is also released after
 * every contingency. */
Ratings ratings_of(Arena *arena, const Case *grid, const Overrides *overrides, Window interval);
