#include <math.h>

#include "backend/commitment/search.h"
#include "common/number.h"

enum { NODES_PER_PART = 40 };

/* A branch is worth following only if it could save this share of the cost. */
#define LEAST_GAIN 1e-4

typedef struct {
    Forcing *forcing;
    Forcing other; /* the side still to try, or FREE */
} Decision;

static double cutoff_of(const Search *search)
{
    return search->best_value - LEAST_GAIN * fleet_scale(search->fleet, search->best_value) - 1e-9;
}

/* The most MW in doubt. Its forcing is NULL if there are none. */
static Decision choose_decision(const Search *search)
{
    Decision decision = {0};
    double most = 0;
    for (int u = 0; u < search->fleet->units.count; u++)
        for (int t = 0; t < search->fleet->periods; t++) {
            double share =
                search_forcings(search, u)[t] == FREE ? relaxation_share_on(&search->relaxation, u, t) : 0;
            double doubt = fmin(share, 1 - share) * (1 + search->fleet->units.items[u].pmax);
            if (is_fractional(share) && doubt > most) {
                most = doubt;
                decision = (Decision){&search_forcings(search, u)[t], share > 0.4 ? FORCED_OFF : FORCED_ON};
            }
        }
    return decision;
}

/* Depth-first branch and bound over what is free. Sets whether it saw all of it. */
static bool branch(Search *search, bool *finished)
{
    Decision path[NODES_PER_PART];
    int depth = 0;
    *finished = false;
    for (int node = 0; node < NODES_PER_PART && !*finished; node++) {
        double cutoff = cutoff_of(search);
        if (!relaxation_solve(&search->relaxation, STEP_TOLERANCE, cutoff, search->error))
            return false;
        Decision next = search->relaxation.bound < cutoff ? choose_decision(search) : (Decision){0};
        if (next.forcing) {
            *next.forcing = next.other == FORCED_ON ? FORCED_OFF : FORCED_ON;
            path[depth++] = next;
            continue;
        }
        if (search->relaxation.bound < cutoff)
            search_offer(search);
        while (depth > 0 && path[depth - 1].other == FREE)
            *path[--depth].forcing = FREE;
        *finished = depth == 0;
        if (depth > 0) {
            *path[depth - 1].forcing = path[depth - 1].other;
            path[depth - 1].other = FREE;
        }
    }
    return true;
}

static double draw(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (double)(*seed >> 11) / 0x1p53;
}

/* Frees either a share of the periods, for all units, or a share of the units. The rest keep to the best. */
static void free_part(const Search *search, bool by_periods, double share, uint64_t *seed)
{
    int periods = search->fleet->periods, length = max_int(1, (int)(share * periods));
    int from = (int)clamp(draw(seed) * (periods + 1) - length / 2.0, 0, periods - length);
    for (int u = 0; u < search->fleet->units.count; u++) {
        bool unit_is_free = !by_periods && draw(seed) < share;
        for (int t = 0; t < periods; t++) {
            bool is_free = unit_is_free || (by_periods && t >= from && t < from + length);
            search_forcings(search, u)[t] = is_free ? FREE : search_as_best(search, u, t);
        }
    }
}

bool search_improve(Search *search, double goal, int64_t work)
{
    uint64_t seed = 1;
    double shares[2] = {0.4, 0.3};
    /* A small fleet has few parts, so it gives up sooner. */
    int patience = search->fleet->units.count * search->fleet->periods / 4 + 16;
    for (int part = 0, last = patience;
         search->best_value > goal && search->relaxation.work < work && part < last; part++) {
        double *share = &shares[part % 2], value = search->best_value;
        bool finished = false;
        free_part(search, part % 2, *share, &seed);
        if (!branch(search, &finished))
            return false;
        if (finished && *share == 1) {
            /* All was searched, though each branch only to within the tolerance. */
            search->best->bound =
                fmax(search->best->bound,
                     cutoff_of(search) - STEP_TOLERANCE * fleet_scale(search->fleet, search->best_value));
            break;
        }
        last = search->best_value < value ? part + patience : last;
        /* Parts grow while they can be searched to the end, and shrink while they cannot. */
        *share = clamp(*share * (finished ? 1.15 : 0.85), 0.02, 1);
    }
    return true;
}
