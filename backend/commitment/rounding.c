/* Rounds the relaxation to a first commitment, by a diving heuristic. Rounding only ever turns a unit on, so
 * it cannot leave demand or reserve short. Other units stay free to go off and make room, and the largest are
 * rounded first, so that smaller ones can make up the difference. */
#include <math.h>
#include <stdlib.h>

#include "backend/commitment/search.h"

/* Returns the unit's highest fractional commitment in any period, or 0 if it is always wholly on or off. */
static double highest_fraction(const Search *search, int unit)
{
    double highest = 0;
    for (int t = 0; t < search->fleet->periods; t++) {
        double share = relaxation_share_on(&search->relaxation, unit, t);
        highest = is_fractional(share) ? fmax(highest, share) : highest;
    }
    return highest;
}

static void round_up(const Search *search, int unit)
{
    double least_share = highest_fraction(search, unit) / 2;
    for (int t = 0; t < search->fleet->periods; t++)
        if (relaxation_share_on(&search->relaxation, unit, t) >= least_share)
            search_forcings(search, unit)[t] = FORCED_ON;
}

static int larger_first(const void *left, const void *right, void *units)
{
    int a = *(const int *)left, b = *(const int *)right;
    int order = number_compare(((const ThermalUnit *)units)[b].pmax, ((const ThermalUnit *)units)[a].pmax);
    return order ? order : a - b;
}

bool search_round_up(Search *search)
{
    int units = search->fleet->units.count, *fractional = NEW(search->relaxation.arena, int, units);
    for (;;) {
        int count = 0;
        for (int u = 0; u < units; u++)
            if (highest_fraction(search, u) > 0)
                fractional[count++] = u;
        if (count == 0)
            break;
        qsort_r(fractional, (size_t)count, sizeof *fractional, larger_first, search->fleet->units.items);
        for (int i = 0; i < (count + 1) / 2; i++)
            round_up(search, fractional[i]);
        if (!relaxation_solve(&search->relaxation, STEP_TOLERANCE, INFINITY, search->error))
            return false;
        if (isinf(search->relaxation.bound))
            return FAIL(search->error, "rounding the commitment left a unit with no schedule");
    }
    search_keep_if_best(search);
    return true;
}
