#include "backend/analysis/price_parts.h"

#include "backend/grid/outages.h"
#include "backend/grid/shift_factors.h"

static double *counted_factors(const Scene *scene, const double *share, int limit)
{
    const Network *network = scene->network;
    double *factors = shift_factors_of(network, scene->arena, limit);
    const double *reference = shift_factors_mean(network, scene->arena, factors, share);
    for (int b = 0; b < scene->grid->buses.count; b++) {
        factors[b] -= reference[network->island_of[b]];
        factors[b] *= fabs(factors[b]) >= scene->grid->tariff.shift_factor_threshold;
    }
    const double *paid = shift_factors_mean(network, scene->arena, factors, share);
    for (int b = 0; b < scene->grid->buses.count; b++)
        factors[b] -= paid[network->island_of[b]];
    return factors;
}

/* A LAP's buses weigh by their load, as in its price. */
static double at_node(const Scene *scene, const double *by_bus, int node)
{
    const Case *grid = scene->grid;
    double sum = 0, weights = 0;
    for (int b = 0; b < grid->buses.count; b++) {
        int priced_as = scene->network->priced_as[b];
        bool counts =
            node < grid->areas.count ? grid->buses.items[b].area == node : b == node - grid->areas.count;
        double weight = counts ? fmax(scene->demand_mw[b], 1e-12) : 0;
        sum += priced_as < 0 ? 0 : weight * by_bus[priced_as];
        weights += weight;
    }
    return weights > 0 ? sum / weights : 0;
}

/* A limit of zero binds with no flow to show which way. */
static int direction_of(const Scene *scene, const Constraint *constraint, double congestion, double factor)
{
    Limit limit = limit_rated(scene->grid, scene->slot->ratings, constraint->limit);
    if (constraint->flow_mw != 0)
        return constraint->flow_mw > 0 ? 1 : -1;
    return limit.least_mw != limit.most_mw ? (limit.most_mw == 0 ? 1 : -1) : congestion * factor > 0 ? -1 : 1;
}

PriceParts price_parts(const Scene *scene, int node)
{
    const Outcome *outcome = scene->outcome;
    PriceParts parts = {outcome->lmp[node], outcome->energy[node], outcome->loss[node],
                        .rest = outcome_congestion(outcome, node)};
    parts.tie = -outcome_tie_price(outcome, node - scene->grid->areas.count);
    parts.rest = published(parts.rest - parts.tie);
    double *share = NEW(scene->arena, double, scene->grid->buses.count);
    shift_factors_shares(scene->network, scene->demand_mw, share);
    EACH (const Constraint, constraint, outcome->constraints) {
        if (!outages_enforce(scene->network, constraint->limit))
            continue;
        double factor = at_node(scene, counted_factors(scene, share, constraint->limit), node);
        factor *= direction_of(scene, constraint, outcome_congestion(outcome, node), factor);
        CongestionPart part = {constraint->limit, constraint->shadow_price, factor,
                               published(-constraint->shadow_price * factor)};
        parts.rest = published(parts.rest - part.amount);
        PUSH(scene->arena, parts.limits, part);
    }
    return parts;
}
