/* The effectiveness of load shed on a line. The header has the formula. */
#include "backend/analysis/shed_relief.h"

#include "backend/grid/ptdf.h"

/* A unit relieves the line if its PTDF is this far below the mean of all. */
#define RELIEVING_MARGIN 0.05

/* If the units that do not relieve the line give less than this share of the output, they are a plant behind
 * its own tie. Load shed elsewhere does not turn it down, so all units give way alike. */
#define LEAST_YIELDING_SHARE 0.25

typedef struct {
    double mw, mean_ptdf;
} Units;

/* Sums the running units of an island whose PTDF is at least `lowest`. */
static Units units_above(const Network *network, int island, const double *ptdf, const double *output_mw,
                         double lowest)
{
    Units units = {0};
    for (int r = 0; r < network->grid->resources.count; r++) {
        int bus = network->grid->resources.items[r].bus;
        if (network->island_of[bus] != island || output_mw[r] <= 0 || ptdf[bus] < lowest)
            continue;
        units.mw += output_mw[r];
        units.mean_ptdf += output_mw[r] * ptdf[bus];
    }
    units.mean_ptdf /= units.mw > 0 ? units.mw : 1;
    return units;
}

double *shed_relief_by_bus(const Network *network, Arena *arena, int limit, int direction,
                           const double *output_mw)
{
    int buses = network->grid->buses.count;
    double *ptdf = ptdf_of(network, arena, limit), *relief = NEW(arena, double, buses);
    Units *yielding = NEW(arena, Units, network->island_count);
    for (int b = 0; b < buses; b++)
        ptdf[b] *= direction;
    for (int island = 0; island < network->island_count; island++) {
        Units all = units_above(network, island, ptdf, output_mw, -INFINITY),
              rest = units_above(network, island, ptdf, output_mw, all.mean_ptdf - RELIEVING_MARGIN);
        yielding[island] = rest.mw >= LEAST_YIELDING_SHARE * all.mw ? rest : all;
    }
    for (int b = 0; b < buses; b++) {
        const Units *units = &yielding[network->island_of[b]];
        relief[b] = units->mw > 0 ? units->mean_ptdf - ptdf[b] : 0;
    }
    return relief;
}
