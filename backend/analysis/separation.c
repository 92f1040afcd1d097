/* Balances the parts of a network that a contingency has split, and finds the load that is cut off. */
#include "backend/analysis/separation.h"

#include "backend/analysis/loading.h"
#include "backend/grid/ptdf.h"

typedef struct BusBalance {
    double demand_mw, supply_mw; /* supply leaves out units that pump, charge or export */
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
    for (int b = 0, count = separator->state->network->grid->buses.count; b < count; b++) {
        PartTotals *part = &parts[part_of[b]];
        if (!part->bus_count++ || buses[b].demand_mw > buses[part->largest_bus].demand_mw)
            part->largest_bus = b;
        part->demand_mw += buses[b].demand_mw;
        part->supply_mw += buses[b].supply_mw;
        part->net_mw += buses[b].net_mw;
        part->taking_mw += buses[b].demand_mw > 0 ? buses[b].demand_mw : 0;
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
        separator.buses[b] = (BusBalance){state->demand_mw[b], 0, -state->demand_mw[b], share[b]};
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

/* An island that has no supply is dark already, so no contingency strands its load. */
static double stranded_in(const PartTotals *part, const PartTotals *island)
{
    bool is_main = 2 * part->bus_count > island->bus_count && 2 * part->supply_mw > island->supply_mw;
    return is_main || island->supply_mw <= 0 ? 0 : part->demand_mw - part->supply_mw;
}

Pockets separator_split(const Separator *separator, Arena *arena, const int *part_of, int part_count,
                        double *change_mw)
{
    const Network *network = separator->state->network;
    const PartTotals *parts = sum_parts(separator, arena, part_of, part_count);
    double *taken = NEW(arena, double, part_count); /* for each MW of a bus's demand */
    Pockets pockets = {0};
    for (int p = 0; p < part_count; p++) {
        const PartTotals *part = &parts[p];
        double mw = stranded_in(part, &separator->islands[network->island_of[part->largest_bus]]);
        if (mw > LEAST_EXCESS_MW)
            PUSH(arena, pockets, (Pocket){part->largest_bus, part->bus_count, part->demand_mw, mw});
        taken[p] = part->taking_mw > 0 ? part->net_mw / part->taking_mw : NAN;
    }
    for (int b = 0; b < network->grid->buses.count; b++) {
        const BusBalance *bus = &separator->buses[b];
        double share = taken[part_of[b]];
        double after_mw = isnan(share) ? 0 : bus->net_mw - share * (bus->demand_mw > 0 ? bus->demand_mw : 0);
        change_mw[b] = after_mw - bus->injection_mw;
    }
    return pockets;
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
