/* Splits a node's congestion price among the binding limits, by their shadow prices and the node's shift
 * factors. */
#include "backend/analysis/price_parts.h"

#include "backend/grid/lodf.h"
#include "backend/grid/ptdf.h"

static double *counted_factors(const SolvedInterval *solved, const double *share, int limit)
{
    const Network *network = solved->network;
    double *factors = ptdf_of(network, solved->arena, limit);
    const double *reference = ptdf_mean(network, solved->arena, factors, share);
    for (int b = 0; b < solved->grid->buses.count; b++) {
        factors[b] -= reference[network->island_of[b]];
        factors[b] *= fabs(factors[b]) >= solved->grid->tariff.shift_factor_threshold;
    }
    const double *paid = ptdf_mean(network, solved->arena, factors, share);
    for (int b = 0; b < solved->grid->buses.count; b++)
        factors[b] -= paid[network->island_of[b]];
    return factors;
}

/* Returns the value of `by_bus` at a node. A LAP's buses are weighted by their load, as in its price. */
static double at_node(const SolvedInterval *solved, const double *by_bus, int node)
{
    const Case *grid = solved->grid;
    double sum = 0, weights = 0;
    for (int b = 0; b < grid->buses.count; b++) {
        int priced_as = solved->network->priced_as[b];
        bool counts = node == SYSTEM_NODE || (node < grid->areas.count ? grid->buses.items[b].area == node
                                                                       : b == node - grid->areas.count);
        double weight = counts ? fmax(solved->demand_mw[b], 1e-12) : 0;
        sum += priced_as < 0 ? 0 : weight * by_bus[priced_as];
        weights += weight;
    }
    return weights > 0 ? sum / weights : 0;
}

/* Returns 1 or -1 for the direction in which a limit binds. A limit of zero binds with no flow, so its
 * direction is inferred from its bounds or from the price. */
static int direction_of(const SolvedInterval *solved, const Constraint *constraint, double congestion,
                        double factor)
{
    Limit limit = limit_rated(solved->grid, solved->slot->ratings, constraint->limit);
    if (constraint->flow_mw != 0)
        return constraint->flow_mw > 0 ? 1 : -1;
    return limit.least_mw != limit.most_mw ? (limit.most_mw == 0 ? 1 : -1) : congestion * factor > 0 ? -1 : 1;
}

/* Returns the parts with all congestion but that of a scheduling limit still in `rest`. */
static PriceParts published_parts(const SolvedInterval *solved, int node)
{
    const Outcome *outcome = solved->outcome;
    int laps = solved->grid->areas.count;
    PriceParts parts;
    if (node == SYSTEM_NODE)
        parts = (PriceParts){outcome->system_price, published(at_node(solved, outcome->energy + laps, node)),
                             published(at_node(solved, outcome->loss + laps, node))};
    else
        parts = (PriceParts){outcome->lmp[node], outcome->energy[node], outcome->loss[node],
                             .tie = -outcome_tie_price(outcome, node - laps)};
    parts.rest = published(parts.lmp - parts.energy - parts.loss - parts.tie);
    return parts;
}

PriceParts price_parts(const SolvedInterval *solved, int node)
{
    const Outcome *outcome = solved->outcome;
    PriceParts parts = published_parts(solved, node);
    double congestion = published(parts.rest + parts.tie);
    double *share = NEW(solved->arena, double, solved->grid->buses.count);
    ptdf_load_shares(solved->network, solved->demand_mw, share);
    EACH (const Constraint, constraint, outcome->constraints) {
        if (!lodf_can_enforce(solved->network, constraint->limit))
            continue;
        double factor = at_node(solved, counted_factors(solved, share, constraint->limit), node);
        factor *= direction_of(solved, constraint, congestion, factor);
        CongestionPart part = {constraint->limit, constraint->shadow_price, factor,
                               published(-constraint->shadow_price * factor)};
        parts.rest = published(parts.rest - part.amount);
        PUSH(solved->arena, parts.limits, part);
    }
    return parts;
}
