#include "backend/market/demand.h"

#include <math.h>

static double total_for_area(const Overrides *overrides, OverrideKind kind, int area, Window interval)
{
    double mw = 0;
    EACH (const Override, override, *overrides)
        if (override->kind == kind && override->area == area && windows_overlap(override->window, interval))
            mw += override->mw;
    return mw;
}

Demand demand_forecast(Arena *arena, const Case *grid, const Overrides *overrides, Window interval)
{
    Demand demand = {NEW(arena, double, grid->buses.count)};
    double *load_mw = NEW(arena, double, grid->areas.count), *scale = NEW(arena, double, grid->areas.count);
    double positive_mw = 0, everywhere_mw = total_for_area(overrides, OVERRIDE_FORECAST, ALL_AREAS, interval);
    for (int a = 0; a < grid->areas.count; a++) {
        load_mw[a] = case_area_load(grid, a, BID_MARKET_RTM, interval);
        positive_mw += fmax(0, load_mw[a]);
    }
    for (int a = 0; a < grid->areas.count; a++) {
        double base_mw = grid->areas.items[a].load_mw, shed_mw = 0, added_mw = 0;
        if (load_mw[a] > 0) {
            shed_mw = fmin(load_mw[a], total_for_area(overrides, OVERRIDE_SHED, a, interval));
            added_mw = total_for_area(overrides, OVERRIDE_FORECAST, a, interval) +
                       everywhere_mw * load_mw[a] / positive_mw;
            added_mw = fmax(added_mw, shed_mw - load_mw[a]);
        }
        scale[a] = base_mw == 0 ? 1 : (load_mw[a] - shed_mw + added_mw) / base_mw;
        demand.load_mw += load_mw[a] - shed_mw;
        demand.shed_mw += shed_mw;
        demand.adjustment_mw += added_mw;
    }
    for (int b = 0; b < grid->buses.count; b++)
        demand.by_bus[b] = grid->buses.items[b].load_mw * scale[grid->buses.items[b].area];
    return demand;
}
