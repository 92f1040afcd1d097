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
            shed_mw = fmin(load_mw, total_for_area(overrides, OVERRIDE_SHED, a, interval));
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

void demand_spread(const Demand *demand, const Case *grid)
{
    for (int b = 0; b < grid->buses.count;) {
        int area = grid->buses.items[b].area;
        double base_mw = grid->areas.items[area].load_mw,
               scale = base_mw == 0 ? 1 : demand->by_area[area] / base_mw;
        for (; b < grid->buses.count && grid->buses.items[b].area == area; b++)
            demand->by_bus[b] = grid->buses.items[b].load_mw * scale;
    }
}
