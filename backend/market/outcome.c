/* Creates and copies an interval's published result, and works out its nodal and ancillary service prices. */
#include "backend/market/outcome.h"

#include <stdlib.h>

int outcome_relaxed_count(const Outcome *outcome)
{
    int count = 0;
    EACH (const Constraint, constraint, outcome->constraints)
        count += constraint_is_relaxed(constraint);
    return count;
}

double outcome_service_price(const Outcome *outcome, const Case *grid, int area, Service service)
{
    double price = 0;
    EACH (const Procurement, each, outcome->procurements)
        if (grid->regions.items[each->region].has_area[area] && service_meets(service, each->service))
            price += each->shadow_price;
    return published(price);
}

double outcome_tie_price(const Outcome *outcome, int bus)
{
    EACH (const TiePrice, tie, outcome->ties)
        if (tie->bus == bus)
            return tie->price;
    return 0;
}

static int by_resource(const void *resource, const void *award)
{
    return *(const int *)resource - ((const RucAward *)award)->resource;
}

RucAward outcome_ruc_award(const Outcome *outcome, int resource)
{
    const RucAward *found = outcome->ruc_awards.count
                                ? bsearch(&resource, outcome->ruc_awards.items,
                                          (size_t)outcome->ruc_awards.count, sizeof *found, by_resource)
                                : NULL;
    return found ? *found : (RucAward){resource};
}

Outcome outcome_new(Arena *arena, const Case *grid, Instant start)
{
    int nodes = case_node_count(grid);
    return (Outcome){.start = start,
                     .lmp = NEW(arena, double, nodes),
                     .energy = NEW(arena, double, nodes),
                     .loss = NEW(arena, double, nodes),
                     .mw = NEW(arena, double, grid->resources.count),
                     .area_mw = NEW(arena, double, grid->areas.count),
                     .states = NEW(arena, UnitState, grid->resources.count)};
}

Outcome outcome_copy(Arena *arena, const Case *grid, const Outcome *outcome)
{
    Outcome copy = *outcome;
    int nodes = case_node_count(grid), resources = grid->resources.count;
    copy.lmp = COPY(arena, outcome->lmp, nodes);
    copy.energy = COPY(arena, outcome->energy, nodes);
    copy.loss = COPY(arena, outcome->loss, nodes);
    copy.mw = COPY(arena, outcome->mw, resources);
    copy.loss_base_mw = outcome->loss_base_mw ? COPY(arena, outcome->loss_base_mw, resources) : NULL;
    copy.area_mw = COPY(arena, outcome->area_mw, grid->areas.count);
    copy.states = COPY(arena, outcome->states, resources);
    OWN(arena, copy.constraints);
    OWN(arena, copy.awards);
    OWN(arena, copy.procurements);
    OWN(arena, copy.ruc_awards);
    OWN(arena, copy.mitigations);
    OWN(arena, copy.virtuals);
    OWN(arena, copy.ties);
    OWN(arena, copy.bus_cuts);
    copy.multipliers = outcome->multipliers ? COPY(arena, outcome->multipliers, resources) : NULL;
    return copy;
}

/* A bus's least weight in a mean price. It counts only where there is no load at all, and makes the buses
 * there weigh equally. */
#define LEAST_WEIGHT 1e-12

void outcome_set_prices(Outcome *outcome, const Case *grid, const DispatchResult *result,
                        const double *demand_mw)
{
    Arena scratch = {0};
    int laps = grid->areas.count;
    double *weights = NEW(&scratch, double, laps), all_weight = 0, all_sum = 0;
    for (int b = 0; b < grid->buses.count; b++) {
        int lap = grid->buses.items[b].area;
        double weight = demand_mw[b] > 0 ? demand_mw[b] : LEAST_WEIGHT;
        outcome->lmp[laps + b] = published(result->lmp[b]);
        outcome->energy[laps + b] = published(result->energy[b]);
        outcome->loss[laps + b] = published(result->loss[b]);
        outcome->loss[lap] += weight * result->loss[b];
        outcome->lmp[lap] += weight * result->lmp[b];
        outcome->energy[lap] += weight * result->energy[b];
        weights[lap] += weight;
        all_sum += weight * result->lmp[b];
        all_weight += weight;
    }
    outcome->system_price = published(all_sum / all_weight);
    for (int lap = 0; lap < laps; lap++) {
        bool has_buses = weights[lap] > 0;
        outcome->lmp[lap] = has_buses ? published(outcome->lmp[lap] / weights[lap]) : outcome->system_price;
        outcome->energy[lap] =
            has_buses ? published(outcome->energy[lap] / weights[lap]) : outcome->system_price;
        outcome->loss[lap] = has_buses ? published(outcome->loss[lap] / weights[lap]) : 0;
    }
    arena_free(&scratch);
}
