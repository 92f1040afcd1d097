/* Finds the overloads, islands and price spikes of a situation. */
#include "backend/analysis/situation.h"

#include "backend/analysis/solved_interval.h"

#define SPIKE_HOLDS (30 * MINUTE)

LineOverloads situation_overloads(Arena *arena, const GridState *state, const double *flow_mw,
                                  const Outcome *current, double margin_share)
{
    LineOverloads found = {0};
    int base_count = loading_count(state->network->grid);
    for (int i = 0; i < base_count + current->constraints.count; i++) {
        int limit = i < base_count ? i : current->constraints.items[i - base_count].limit;
        if (i >= base_count && limit < base_count)
            continue;
        Loading loading = loading_of(state, flow_mw, limit);
        double excess_mw = loading_excess_mw(loading);
        if (excess_mw > 0 && excess_mw > margin_share * loading.limit_mw)
            PUSH(arena, found, (LineOverload){limit, loading, NEVER});
    }
    return found;
}

Islands situation_islands(Arena *arena, const Network *network, const Desk *desk, const Outcome *current,
                          Instant now)
{
    const Case *grid = desk->grid;
    Islands found = {0};
    if (network->island_count < 2)
        return found;
    const double *demand_mw = outcome_demand(arena, grid, current);
    Island *all = NEW(arena, Island, network->island_count), *largest = all;
    for (int b = 0; b < grid->buses.count; b++) {
        Island *island = &all[network->island_of[b]];
        island->bus = !island->bus_count++ || demand_mw[b] > demand_mw[island->bus] ? b : island->bus;
        island->load_mw += fmax(0, demand_mw[b]);
        largest = island->load_mw > largest->load_mw ? island : largest;
    }
    for (int r = 0; r < grid->resources.count; r++)
        all[network->island_of[grid->resources.items[r].bus]].supply_mw += fmax(0, current->mw[r]);
    EACH (const Record, record, desk->records) {
        if (record->kind != RECORD_BRANCH_OUTAGE || !window_holds(record->window, now))
            continue;
        const Branch *branch = &grid->branches.items[record->outage.branch];
        int from = network->island_of[branch->from], to = network->island_of[branch->to];
        if (from != to)
            all[from].outage = all[to].outage = record;
    }
    for (const Island *island = all; island < all + network->island_count; island++)
        if (island != largest && island->outage && island->load_mw > SAME_MW)
            PUSH(arena, found, *island);
    return found;
}

static bool is_spike(const Tariff *tariff, double from_price, double price)
{
    return price >= tariff->price_spike_ratio * from_price && price >= from_price + tariff->price_spike_least;
}

PriceSpike situation_price_spike(const Tariff *tariff, Run past)
{
    const Outcome *current = &past.items[past.count - 1];
    for (const Outcome *each = current; each > past.items && each->start > current->start - SPIKE_HOLDS;
         each--) {
        double from_price = each[-1].system_price;
        if (each[-1].basis != BASIS_NONE && is_spike(tariff, from_price, each->system_price) &&
            is_spike(tariff, from_price, current->system_price))
            return (PriceSpike){each->start, from_price, each->system_price};
    }
    return (PriceSpike){NEVER};
}
