#include "backend/market/outcome.h"

int outcome_relaxed_count(const Outcome *outcome)
{
    int count = 0;
    EACH (const Constraint, constraint, outcome->constraints)
        count += constraint_is_relaxed(constraint);
    return count;
}

Outcome outcome_new(Arena *arena, const Case *grid, Instant start)
{
    int nodes = case_node_count(grid);
    return (Outcome){.start = start,
                     .lmp = NEW(arena, double, nodes),
                     .energy = NEW(arena, double, nodes),
                     .loss = NEW(arena, double, nodes),
                     .loss_base_mw = NEW(arena, double, grid->resources.count),
                     .mw = NEW(arena, double, grid->resources.count)};
}

Outcome outcome_copy(Arena *arena, const Case *grid, const Outcome *outcome)
{
    Outcome copy = *outcome;
    size_t nodes = (size_t)case_node_count(grid);
    copy.lmp = arena_copy(arena, outcome->lmp, nodes, sizeof(double));
    copy.energy = arena_copy(arena, outcome->energy, nodes, sizeof(double));
    copy.loss = arena_copy(arena, outcome->loss, nodes, sizeof(double));
    copy.mw = arena_copy(arena, outcome->mw, (size_t)grid->resources.count, sizeof(double));
    copy.loss_base_mw =
        arena_copy(arena, outcome->loss_base_mw, (size_t)grid->resources.count, sizeof(double));
    copy.constraints = (Constraints){0};
    EACH (const Constraint, constraint, outcome->constraints)
        PUSH(arena, copy.constraints, *constraint);
    return copy;
}

/* So small that it counts only where there is no load at all. There the buses weigh equally. */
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
