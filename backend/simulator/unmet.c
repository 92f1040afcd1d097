/* Finds the network's islands, and takes unmet load off the areas in the islands that lack supply. */
#include "backend/simulator/unmet.h"

#include "backend/market/demand.h"

static int island_of(int *joined_to, int bus)
{
    while (joined_to[bus] != bus)
        bus = joined_to[bus] = joined_to[joined_to[bus]];
    return bus;
}

/* Returns, for each bus, the one bus that represents its island. */
static int *find_islands(const Desk *desk, Arena *arena, Window interval)
{
    const Case *grid = desk->grid;
    int *islands = NEW(arena, int, grid->buses.count);
    bool *is_out = NEW(arena, bool, grid->branches.count);
    EACH (const Record, record, desk->records)
        if (record->kind == RECORD_BRANCH_OUTAGE && windows_overlap(record->window, interval))
            is_out[record->outage.branch] = true;
    for (int b = 0; b < grid->buses.count; b++)
        islands[b] = b;
    EACH (const Branch, branch, grid->branches)
        if (branch->in_service && !is_out[branch - grid->branches.items]) {
            int from = island_of(islands, branch->from), to = island_of(islands, branch->to);
            islands[from] = to;
        }
    for (int b = 0; b < grid->buses.count; b++)
        islands[b] = island_of(islands, b);
    return islands;
}

void unmet_take_off(const Desk *desk, const Outcome *rtd, Window interval, double unmet_mw, double *load_mw)
{
    const Case *grid = desk->grid;
    Arena scratch = {0};
    const int *islands = find_islands(desk, &scratch, interval);
    Demand demand = {NEW(&scratch, double, grid->buses.count), COPY(&scratch, load_mw, grid->areas.count),
                     .bus_cuts = rtd->bus_cuts};
    double *wanted_mw = NEW(&scratch, double, grid->buses.count),
           *supply_mw = NEW(&scratch, double, grid->buses.count),
           *shares = NEW(&scratch, double, grid->areas.count), total = 0;
    demand_spread(&demand, grid);
    for (int b = 0; b < grid->buses.count; b++)
        wanted_mw[islands[b]] += demand.by_bus[b];
    for (int r = 0; r < grid->resources.count; r++)
        supply_mw[islands[grid->resources.items[r].bus]] += rtd->mw[r];
    for (int b = 0; b < grid->buses.count; b++) {
        /* If losses hide an island's shortfall, the small floor shares the unmet load by load alone. */
        double lack =
            wanted_mw[islands[b]] > 0 ? fmax(1e-9, 1 - supply_mw[islands[b]] / wanted_mw[islands[b]]) : 0;
        shares[grid->buses.items[b].area] += lack * demand.by_bus[b];
    }
    for (int a = 0; a < grid->areas.count; a++)
        total += fmax(0, shares[a]);
    for (int a = 0; a < grid->areas.count && total > 0; a++)
        load_mw[a] -= fmin(fmax(0, load_mw[a]), unmet_mw * fmax(0, shares[a]) / total);
    arena_free(&scratch);
}
