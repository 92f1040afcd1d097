/* Builds an interval's demand from the forecast, load shedding and the operator's adjustments. */
#include "backend/market/demand.h"

#include <math.h>

static double total_for_area(const Overrides *overrides, OverrideKind kind, int area, Window interval)
{
    double mw = 0;
    EACH (const Override, override, *overrides)
        if (override->kind == kind && override->area == area &&
            (kind == OVERRIDE_SHED ? window_holds(override->window, interval.from)
                                   : windows_overlap(override->window, interval)))
            mw += override->mw;
    return mw;
}

double demand_at_bus(const Case *grid, int bus, double area_mw)
{
    double base_mw = grid->areas.items[grid->buses.items[bus].area].load_mw;
    return base_mw > 0 ? grid->buses.items[bus].load_mw * area_mw / base_mw : 0;
}

double bus_cuts_add(Arena *arena, BusCuts *cuts, int bus, double mw, double of_mw)
{
    int place = 0;
    while (place < cuts->count && cuts->items[place].bus != bus)
        place++;
    if (place == cuts->count)
        PUSH(arena, *cuts, (BusCut){bus, 0, published(fmax(0, of_mw))});
    BusCut *cut = &cuts->items[place];
    double before_mw = cut->mw;
    cut->mw = published(fmin(cut->mw + mw, cut->of_mw));
    return cut->mw - before_mw;
}

/* Adds the load that is shed at an area's buses to the cuts, and returns its sum. */
static double cut_buses(Arena *arena, const Case *grid, const Overrides *overrides, int area, Window interval,
                        Demand *demand)
{
    double mw = 0;
    EACH (const Override, each, *overrides)
        if (each->kind == OVERRIDE_BUS_SHED && each->area == area &&
            window_holds(each->window, interval.from))
            mw += bus_cuts_add(arena, &demand->bus_cuts, each->bus, each->mw,
                               demand_at_bus(grid, each->bus, demand->forecast_mw[area]));
    return mw;
}

Demand demand_forecast(Arena *arena, const Case *grid, BidMarket market, const Overrides *overrides,
                       Window interval)
{
    int areas = grid->areas.count;
    Demand demand = {NEW(arena, double, grid->buses.count), NEW(arena, double, areas),
                     NEW(arena, double, areas)};
    double positive_mw = 0, everywhere_mw = total_for_area(overrides, OVERRIDE_FORECAST, ALL_AREAS, interval);
    for (int a = 0; a < areas; a++) {
        demand.forecast_mw[a] = case_area_load(grid, a, market, interval);
        positive_mw += fmax(0, demand.forecast_mw[a]);
    }
    for (int a = 0; a < areas; a++) {
        double load_mw = demand.forecast_mw[a], shed_mw = 0, added_mw = 0;
        if (load_mw > 0) {
            shed_mw = fmin(load_mw, total_for_area(overrides, OVERRIDE_SHED, a, interval) +
                                        cut_buses(arena, grid, overrides, a, interval, &demand));
            added_mw = total_for_area(overrides, OVERRIDE_FORECAST, a, interval) +
                       everywhere_mw * load_mw / positive_mw;
            added_mw = fmax(added_mw, shed_mw - load_mw);
        }
        demand.forecast_mw[a] -= shed_mw;
        demand.by_area[a] = demand.forecast_mw[a] + added_mw;
        demand.load_mw += demand.forecast_mw[a];
        demand.shed_mw += shed_mw;
        demand.adjustment_mw += added_mw;
    }
    demand_spread(&demand, grid);
    return demand;
}

/* A bus with a cut weighs only what is left of its load, so the area's demand moves to its other buses. In an
 * area with no load left, any demand is the operator's adjustment, and stays as it was spread. */
static void spread_around_cuts(const Demand *demand, const Case *grid)
{
    Arena scratch = {0};
    double *left_mw = NEW(&scratch, double, grid->buses.count),
           *area_left_mw = NEW(&scratch, double, grid->areas.count);
    for (int b = 0; b < grid->buses.count; b++)
        left_mw[b] = grid->buses.items[b].load_mw;
    EACH (const BusCut, cut, demand->bus_cuts)
        left_mw[cut->bus] *= cut->of_mw > 0 ? 1 - cut->mw / cut->of_mw : 1;
    for (int b = 0; b < grid->buses.count; b++)
        area_left_mw[grid->buses.items[b].area] += left_mw[b];
    for (int b = 0; b < grid->buses.count; b++) {
        int area = grid->buses.items[b].area;
        if (area_left_mw[area] > 0)
            demand->by_bus[b] = left_mw[b] * demand->by_area[area] / area_left_mw[area];
    }
    arena_free(&scratch);
}

void demand_spread(const Demand *demand, const Case *grid)
{
    for (int b = 0; b < grid->buses.count;) {
        int area = grid->buses.items[b].area;
        double base_mw = grid->areas.items[area].load_mw,
               scale = base_mw == 0 ? 1 : demand->by_area[area] / base_mw;
        for (; b < grid->buses.count && grid->buses.items[b].area == area; b++)
            demand->by_bus[b] = grid->buses.items[b].load_mw * scale;
    }
    if (demand->bus_cuts.count)
        spread_around_cuts(demand, grid);
}
