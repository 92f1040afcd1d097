/* Improves a commitment by large neighbourhood search. Each step fixes most on/off decisions as the best
 * commitment has them, and searches the rest by branch and bound. The random choices have a fixed seed. */
#include <math.h>

#include "backend/commitment/search.h"
#include "common/number.h"

enum { NODES_PER_NEIGHBOURHOOD = 40 };

/* A branch is worth following only if it could save this share of the cost. */
#define LEAST_GAIN 1e-4

typedef struct {
    Forcing *forcing;
    Forcing other; /* the side of the branch that is still to try, or FREE once both were tried */
} Branching;

static double cutoff_of(const Search *search)
{
    return search->best_value - LEAST_GAIN * fleet_scale(search->fleet, search->best_value) - 1e-9;
}

/* Chooses the unit and period to branch on: the one with the most MW fractionally committed. The result's
 * `forcing` is NULL if nothing is fractional. */
static Branching choose_decision(const Search *search)
{
    Branching decision = {0};
    double most = 0;
    for (int u = 0; u < search->fleet->units.count; u++)
        for (int t = 0; t < search->fleet->periods; t++) {
            double share =
                search_forcings(search, u)[t] == FREE ? relaxation_share_on(&search->relaxation, u, t) : 0;
            double doubt = fmin(share, 1 - share) * (1 + search->fleet->units.items[u].pmax);
            if (is_fractional(share) && doubt > most) {
                most = doubt;
                decision = (Branching){&search_forcings(search, u)[t], share > 0.4 ? FORCED_OFF : FORCED_ON};
            }
        }
    return decision;
}

/* Searches the free decisions by depth-first branch and bound. Sets `finished` if the whole tree was searched
 * within the node limit. */
static bool branch(Search *search, bool *finished)
{
    Branching path[NODES_PER_NEIGHBOURHOOD];
    int depth = 0;
    *finished = false;
    for (int node = 0; node < NODES_PER_NEIGHBOURHOOD && !*finished; node++) {
        double cutoff = cutoff_of(search);
        if (!relaxation_solve(&search->relaxation, STEP_TOLERANCE, cutoff, search->error))
            return false;
        Branching next = search->relaxation.bound < cutoff ? choose_decision(search) : (Branching){0};
        if (next.forcing) {
            *next.forcing = next.other == FORCED_ON ? FORCED_OFF : FORCED_ON;
            path[depth++] = next;
            continue;
        }
        if (search->relaxation.bound < cutoff)
            search_keep_if_best(search);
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

/* Frees either a span of periods for all units, or a share of the units in all periods. Every other decision
 * is fixed as in the best commitment. */
static void free_neighbourhood(const Search *search, bool by_periods, double share, uint64_t *seed)
{
    int periods = search->fleet->periods, length = max_int(1, (int)(share * periods));
    int from = (int)clamp(draw(seed) * (periods + 1) - length / 2.0, 0, periods - length);
    for (int u = 0; u < search->fleet->units.count; u++) {
        bool unit_is_free = !by_periods && draw(seed) < share;
        for (int t = 0; t < periods; t++) {
            bool is_free = unit_is_free || (by_periods && t >= from && t < from + length);
            search_forcings(search, u)[t] = is_free ? FREE : search_best_forcing(search, u, t);
        }
    }
}

bool search_improve(Search *search, double goal, int64_t work)
{
    uint64_t seed = 1;
    double shares[2] = {0.4, 0.3};
    /* How many neighbourhoods may pass without a gain. A small fleet has few, so it gives up sooner. */
    int patience = search->fleet->units.count * search->fleet->periods / 4 + 16;
    for (int part = 0, last = patience;
         search->best_value > goal && search->relaxation.work < work && part < last; part++) {
        double *share = &shares[part % 2], value = search->best_value;
        bool finished = false;
        free_neighbourhood(search, part % 2, *share, &seed);
        if (!branch(search, &finished))
            return false;
        if (finished && *share == 1) {
            /* The whole problem was searched, to within the tolerance of each branch, so the bound rises. */
            search->best->bound =
                fmax(search->best->bound,
                     cutoff_of(search) - STEP_TOLERANCE * fleet_scale(search->fleet, search->best_value));
            break;
        }
        last = search->best_value < value ? part + patience : last;
        /* Neighbourhoods grow while they can be searched to the end, and shrink while they cannot. */
        *share = clamp(*share * (finished ? 1.15 : 0.85), 0.02, 1);
    }
    return true;
}
