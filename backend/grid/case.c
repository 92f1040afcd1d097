#include "backend/grid/case.h"

#include <math.h>

const Choice area_kinds[] = {
    [AREA_UDC] = {"udc", "utility distribution company"},
    [AREA_MSS] = {"mss", "metered subsystem"},
    {0},
};

Case case_new(void)
{
    return (Case){
        .timezone = "America/Los_Angeles",
        .days = 1,
        .uses = {true, true, true, true, true},
        .tariff = tariff_defaults(),
    };
}

Region *case_add_region(Case *grid, Arena *arena, const char *name)
{
    Region region = {name, NEW(arena, bool, grid->areas.count)};
    for (Service service = 0; service < SERVICE_COUNT; service++) {
        region.min_mw[service] = NAN;
        region.max_mw[service] = INFINITY;
    }
    names_add(&grid->region_names, arena, name);
    PUSH(arena, grid->regions, region);
    return &grid->regions.items[grid->regions.count - 1];
}

void case_finish(Case *grid, Arena *arena)
{
    const Region *system = case_add_region(grid, arena, "system");
    for (int a = 0; a < grid->areas.count; a++)
        system->has_area[a] = true;
    EACH (Area, area, grid->areas)
        names_add(&grid->node_names, arena, arena_printf(arena, "LAP_%s", area->name));
    EACH (Bus, bus, grid->buses) {
        grid->areas.items[bus->area].load_mw += bus->load_mw;
        names_add(&grid->node_names, arena, bus->name);
    }
}

Window case_span(const Case *grid)
{
    return (Window){day_start(grid->first_day), day_start(grid->first_day + grid->days)};
}

double case_drift(const Case *grid, int area, ResourceType type, Instant time)
{
    double sum = 0;
    EACH (const Drift, drift, grid->drifts)
        if (drift->area == area && (area >= 0 || drift->type == type) && window_holds(drift->window, time)) {
            double done =
                drift->ramp ? fmin(1, (double)(time - drift->window.from) / fabs((double)drift->ramp)) : 1;
            sum += drift->amount * (drift->ramp < 0 ? 1 - done : done);
        }
    return sum;
}

static double drift_in(const Case *grid, int area, ResourceType type, BidMarket market, Window window)
{
    return grid->drifts.count && market != BID_MARKET_DAM
               ? case_drift(grid, area, type, window.from + (window.to - window.from) / 2)
               : 0;
}

double case_area_load(const Case *grid, int area, BidMarket market, Window window)
{
    const Area *which = &grid->areas.items[area];
    const Series *own = profile_for(&which->load, market);
    double mw = own->count ? series_mean(own, window, which->load_mw)
                           : which->load_mw * series_mean(profile_for(&grid->load_shape, market), window, 1);
    return fmax(fmin(0, mw), mw + drift_in(grid, area, RESOURCE_OTHER, market, window));
}

double case_available(const Case *grid, const Resource *resource, BidMarket market, Window window)
{
    const Series *own = profile_for(&resource->available, market);
    const Series *shape = profile_for(&grid->type_shape[resource->type], market);
    double mw = own->count     ? series_mean(own, window, resource->pmax)
                : shape->count ? resource->pmax * series_mean(shape, window, 1)
                               : resource->pmax;
    return fmin(resource->pmax, mw * fmax(0, 1 + drift_in(grid, -1, resource->type, market, window)));
}
