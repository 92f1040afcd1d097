#include "backend/grid/case.h"

#include <math.h>

const Choice area_kinds[] = {
    [AREA_UDC] = {"udc", "utility distribution company"},
    [AREA_MSS] = {"mss", "metered subsystem"},
    {0},
};

const Choice resource_types[] = {
    [RESOURCE_THERMAL] = {"thermal"},
    [RESOURCE_HYDRO] = {"hydro"},
    [RESOURCE_SOLAR] = {"solar"},
    [RESOURCE_WIND] = {"wind"},
    [RESOURCE_STORAGE] = {"storage"},
    [RESOURCE_IMPORT] = {"import"},
    [RESOURCE_NUCLEAR] = {"nuclear"},
    [RESOURCE_GEOTHERMAL] = {"geothermal"},
    [RESOURCE_BIOMASS] = {"biomass"},
    [RESOURCE_PUMPED_STORAGE] = {"pumped-storage"},
    [RESOURCE_DEMAND_RESPONSE] = {"demand-response"},
    [RESOURCE_RDRR] = {"rdrr"},
    [RESOURCE_OTHER] = {"other"},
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

void case_finish(Case *grid, Arena *arena)
{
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

double case_area_load(const Case *grid, int area, Window window)
{
    const Area *which = &grid->areas.items[area];
    if (which->load.count)
        return series_mean(&which->load, window, which->load_mw);
    return which->load_mw * series_mean(&grid->load_shape, window, 1);
}

double case_available(const Case *grid, const Resource *resource, Window window)
{
    if (resource->available.count)
        return fmin(resource->pmax, series_mean(&resource->available, window, resource->pmax));
    return fmin(resource->pmax, resource->pmax * series_mean(&grid->type_shape[resource->type], window, 1));
}

const Bid *resource_bid(const Resource *resource, BidMarket market, Product product, Day day, int hour)
{
    const Bid *best = NULL;
    int best_rank = -1;
    EACH (const Bid, bid, resource->bids) {
        bool applies = bid->product == product && (bid->market == BID_MARKET_BOTH || bid->market == market) &&
                       (bid->day == EVERY_DAY || bid->day == day) &&
                       (bid->hour == EVERY_HOUR || bid->hour == hour);
        int rank =
            4 * (bid->day != EVERY_DAY) + 2 * (bid->hour != EVERY_HOUR) + (bid->market != BID_MARKET_BOTH);
        if (applies && rank > best_rank) {
            best = bid;
            best_rank = rank;
        }
    }
    return best;
}
