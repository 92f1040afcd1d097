/* Computes and caches the power transfer distribution factors (PTDFs) of flow limits. */
#include "backend/grid/ptdf.h"

#include "backend/grid/limits.h"
#include "backend/grid/lodf.h"

double *ptdf_of(const Network *network, Arena *arena, int limit)
{
    KeptFactors *kept = network->kept;
    size_t buses = (size_t)network->grid->buses.count;
    int place = 0;
    while (place < KEPT_LIMITS && !(kept->by_bus[place] && kept->limits[place] == limit))
        place++;
    if (place == KEPT_LIMITS) {
        FlowTerms terms = lodf_limit_terms(network, arena, limit);
        place = kept->next;
        kept->next = (place + 1) % KEPT_LIMITS;
        kept->limits[place] = limit;
        kept->by_bus[place] = kept->by_bus[place] ? kept->by_bus[place] : NEW(&kept->arena, double, buses);
        network_sensitivity(network, terms.items, terms.count, kept->by_bus[place]);
    }
    return arena_copy(arena, kept->by_bus[place], buses, sizeof(double));
}

double *ptdf_mean(const Network *network, Arena *arena, const double *by_bus, const double *share)
{
    double *mean = NEW(arena, double, network->island_count);
    for (int b = 0, buses = network->grid->buses.count; b < buses;) {
        int island = network->island_of[b];
        double sum = 0;
        for (; b < buses && network->island_of[b] == island; b++)
            sum += share[b] * by_bus[b];
        mean[island] += sum;
    }
    return mean;
}

double ptdf_of_lost_unit(const Network *network, int limit, const double *share)
{
    int unit = limit_lost_unit(network->grid, limit);
    if (unit < 0)
        return 0;
    Arena scratch = {0};
    int bus = network->grid->resources.items[unit].bus;
    const double *factors = ptdf_of(network, &scratch, limit);
    double factor = ptdf_mean(network, &scratch, factors, share)[network->island_of[bus]] - factors[bus];
    arena_free(&scratch);
    return factor;
}

void ptdf_load_shares(const Network *network, const double *demand_mw, double *share)
{
    Arena scratch = {0};
    int buses = network->grid->buses.count;
    for (int b = 0; b < buses; b++)
        share[b] = demand_mw[b] > 0;
    const double *load_mw = ptdf_mean(network, &scratch, demand_mw, share);
    for (int b = 0; b < buses; b++) {
        int island = network->island_of[b];
        share[b] = load_mw[island] > 0 ? share[b] * demand_mw[b] / load_mw[island]
                                       : 1.0 / network->island_size[island];
    }
    arena_free(&scratch);
}
