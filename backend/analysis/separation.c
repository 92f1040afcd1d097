/* Balances the parts of a network that a contingency has split, and finds the load that is cut off. */
#include "backend/analysis/separation.h"

#include "backend/analysis/loading.h"
#include "backend/grid/ptdf.h"

typedef struct BusBalance {
    double demand_mw, supply_mw; /* supply leaves out units that pump, charge or export */
    double taking_mw;            /* its demand, if that is above zero */
    double net_mw;               /* all outputs less demand */
    double share;                /* of its island's load */
    double injection_mw;         /* net_mw once the island's load has taken up the imbalance */
} BusBalance;

/* The sums over an island or a part of one. */
typedef struct PartTotals {
    double demand_mw, supply_mw, net_mw;
    double taking_mw; /* the demand of the buses whose demand is above zero */
    int bus_count, largest_bus;
    int producer_count; /* of an island: its resources that can produce */
} PartTotals;

static PartTotals *sum_parts(const Separator *separator, Arena *arena, const int *part_of, int part_count)
{
    PartTotals *parts = NEW(arena, PartTotals, part_count);
    const BusBalance *buses = separator->buses;
    for (int b = 0, count = separator->state->network->grid->buses.count; b < count;) {
        int label = part_of[b];
        PartTotals part = parts[label]; /* a copy stays in registers over a run of buses */
        double largest_mw = part.bus_count ? buses[part.largest_bus].demand_mw : -INFINITY;
        for (; b < count && part_of[b] == label; b++) {
            if (buses[b].demand_mw > largest_mw)
                largest_mw = buses[part.largest_bus = b].demand_mw;
            part.bus_count++;
            part.demand_mw += buses[b].demand_mw;
            part.supply_mw += buses[b].supply_mw;
            part.net_mw += buses[b].net_mw;
            part.taking_mw += buses[b].taking_mw;
        }
        parts[label] = part;
    }
    return parts;
}

Separator separator_new(Arena *arena, const GridState *state)
{
    const Network *network = state->network;
    const Case *grid = network->grid;
    Separator separator = {state, NEW(arena, BusBalance, grid->buses.count)};
    double *share = NEW(arena, double, grid->buses.count);
    ptdf_load_shares(network, state->demand_mw, share);
    for (int b = 0; b < grid->buses.count; b++)
        separator.buses[b] = (BusBalance){state->demand_mw[b], 0, fmax(0, state->demand_mw[b]),
                                          -state->demand_mw[b], share[b]};
    for (int r = 0; r < grid->resources.count; r++) {
        BusBalance *bus = &separator.buses[grid->resources.items[r].bus];
        bus->supply_mw += fmax(0, state->output_mw[r]);
        bus->net_mw += state->output_mw[r];
    }
    separator.islands = sum_parts(&separator, arena, network->island_of, network->island_count);
    EACH (const Resource, unit, grid->resources)
        separator.islands[network->island_of[unit->bus]].producer_count += unit->pmax > 0;
    for (int b = 0; b < grid->buses.count; b++)
        separator.buses[b].injection_mw =
            separator.buses[b].net_mw - separator.islands[network->island_of[b]].net_mw * share[b];
    return separator;
}

static const PartTotals *island_of_part(const Separator *separator, const PartTotals *part)
{
    return &separator->islands[separator->state->network->island_of[part->largest_bus]];
}

static bool is_main(const PartTotals *part, const PartTotals *island)
{
    return part->bus_count == island->bus_count ||
           (2 * part->bus_count > island->bus_count && 2 * part->supply_mw > island->supply_mw);
}

/* How a part balances: a bus injects kept * net_mw - per_load * taking_mw - per_supply * supply_mw. */
typedef struct {
    double kept, per_load, per_supply;
} Rebalance;

static Rebalance rebalance_of(const Separator *separator, const PartTotals *part)
{
    if (part->taking_mw <= 0)
        return (Rebalance){0};
    if (part->net_mw > 0 && part->net_mw <= part->supply_mw &&
        !is_main(part, island_of_part(separator, part)))
        return (Rebalance){1, .per_supply = part->net_mw / part->supply_mw};
    return (Rebalance){1, .per_load = part->net_mw / part->taking_mw};
}

Pockets separator_split(const Separator *separator, Arena *arena, const int *part_of, int part_count,
                        double *change_mw)
{
    const PartTotals *parts = sum_parts(separator, arena, part_of, part_count);
    Rebalance *rebalances = NEW(arena, Rebalance, part_count);
    Pockets pockets = {0};
    for (int p = 0; p < part_count; p++) {
        const PartTotals *part = &parts[p], *island = island_of_part(separator, part);
        double short_mw = part->demand_mw - part->supply_mw;
        /* An island that has no supply is dark already. */
        if (short_mw > LEAST_EXCESS_MW && island->supply_mw > 0 && !is_main(part, island))
            PUSH(arena, pockets, (Pocket){part->largest_bus, part->bus_count, part->demand_mw, short_mw});
        rebalances[p] = rebalance_of(separator, part);
    }
    for (int b = 0, count = separator->state->network->grid->buses.count; b < count; b++) {
        const BusBalance *bus = &separator->buses[b];
        const Rebalance *by = &rebalances[part_of[b]];
        change_mw[b] = by->kept * bus->net_mw - by->per_load * bus->taking_mw -
                       by->per_supply * bus->supply_mw - bus->injection_mw;
    }
    return pockets;
}

void separator_refer(const Separator *separator, const int *part_of, int part_count, double *factors)
{
    Arena scratch = {0};
    int count = separator->state->network->grid->buses.count;
    const PartTotals *parts = sum_parts(separator, &scratch, part_of, part_count);
    double *reference = NEW(&scratch, double, part_count);
    for (int b = 0; b < count; b++) {
        const PartTotals *part = &parts[part_of[b]];
        const BusBalance *bus = &separator->buses[b];
        if (rebalance_of(separator, part).per_supply > 0)
            reference[part_of[b]] += factors[b] * bus->supply_mw / part->supply_mw;
        else if (bus->taking_mw > 0)
            reference[part_of[b]] += factors[b] * bus->taking_mw / part->taking_mw;
    }
    for (int b = 0; b < count; b++) {
        Rebalance by = rebalance_of(separator, &parts[part_of[b]]);
        factors[b] = (by.kept - by.per_supply) * (factors[b] - reference[part_of[b]]);
    }
    arena_free(&scratch);
}

Pockets separator_lose_unit(const Separator *separator, Arena *arena, int resource, double *change_mw)
{
    const Network *network = separator->state->network;
    int bus = network->grid->resources.items[resource].bus, in = network->island_of[bus];
    const PartTotals *island = &separator->islands[in];
    double lost_mw = separator->state->output_mw[resource];
    Pockets pockets = {0};
    for (int b = 0; b < network->grid->buses.count; b++)
        change_mw[b] = network->island_of[b] == in ? lost_mw * separator->buses[b].share : 0;
    change_mw[bus] -= lost_mw;
    if (lost_mw > 0 && island->producer_count == 1 && island->demand_mw > LEAST_EXCESS_MW)
        PUSH(arena, pockets,
             (Pocket){island->largest_bus, island->bus_count, island->demand_mw, island->demand_mw});
    return pockets;
}
