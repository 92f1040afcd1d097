/* The load that is really off at each bus, while orders are being carried out. */
#include "backend/simulator/switching.h"

#include "backend/analysis/solved_interval.h"
#include "backend/market/demand.h"
#include "backend/operations/curtailment.h"
#include "backend/simulator/chance.h"

double switching_share_left(const Case *grid, const ShedOrder *order, int area, Instant now)
{
    double seconds = grid->tariff.shed_minutes * MINUTE;
    if (!case_responds(grid, now) || seconds <= 0 || order->mode == SHED_RELAY)
        return 0;
    double delay = seconds * (0.2 + 0.4 * chance_of(grid, CHANCE_SHED, area, order->time));
    return clamp(1 - ((double)(now - order->time) - delay) / (0.4 * seconds), 0, 1);
}

/* Returns the MW that are switched off by bus, or NULL if no load has ever been shed for a line. */
static double *switched_off_mw(const Desk *desk, Arena *arena, Instant now)
{
    double *mw = NULL;
    EACH (const ShedOrder, order, desk->sheds)
        for (int i = 0; i < order->buses.count && order->time <= now; i++) {
            BusShed each = order->buses.items[i];
            int area = desk->grid->buses.items[each.bus].area;
            mw = mw ? mw : NEW(arena, double, desk->grid->buses.count);
            mw[each.bus] += (double)each.shed / 10 * (1 - switching_share_left(desk->grid, order, area, now));
        }
    return mw;
}

double switching_beyond_load_mw(const Desk *desk, int area, double area_mw, Instant now)
{
    Arena scratch = {0};
    const double *off_mw = switched_off_mw(desk, &scratch, now);
    double beyond_mw = 0;
    for (int b = 0; off_mw && b < desk->grid->buses.count; b++)
        if (off_mw[b] > 0 && desk->grid->buses.items[b].area == area)
            beyond_mw += fmax(0, off_mw[b] - demand_at_bus(desk->grid, b, area_mw));
    arena_free(&scratch);
    return beyond_mw;
}

double *switching_demand(const Desk *desk, Arena *arena, const Outcome *current, Instant now)
{
    const Case *grid = desk->grid;
    const double *off_mw = switched_off_mw(desk, arena, now);
    if (!off_mw)
        return outcome_demand(arena, grid, current);
    Outcome switched = *current;
    double *load_mw = NEW(arena, double, grid->areas.count);
    switched.area_mw = COPY(arena, current->area_mw, grid->areas.count);
    switched.bus_cuts = (BusCuts){0};
    for (int a = 0; a < grid->areas.count; a++)
        load_mw[a] = curtailment_area_load(desk, a, now);
    /* RTD's cuts are undone, and keep only its figure for each bus's whole load. */
    EACH (const BusCut, cut, current->bus_cuts) {
        switched.area_mw[grid->buses.items[cut->bus].area] += cut->mw;
        bus_cuts_add(arena, &switched.bus_cuts, cut->bus, 0, cut->of_mw);
    }
    for (int b = 0; b < grid->buses.count; b++) {
        int area = grid->buses.items[b].area;
        if (off_mw[b] > 0)
            switched.area_mw[area] -=
                bus_cuts_add(arena, &switched.bus_cuts, b, off_mw[b], demand_at_bus(grid, b, load_mw[area]));
    }
    return outcome_demand(arena, grid, &switched);
}
