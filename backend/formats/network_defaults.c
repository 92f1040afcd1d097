/* Defaults for what a market needs and a network file lacks: bids, ramp rates, start times and daily shapes.
 * All are made up, the shapes to resemble a hot summer day in California. */
#include <math.h>

#include "backend/formats/network_file.h"

/* Shares of the file's load, or of pmax, at each hour from midnight. */
static const double load_by_hour[24] = {0.72, 0.68, 0.65, 0.63, 0.62, 0.63, 0.66, 0.69,
                                        0.72, 0.75, 0.79, 0.83, 0.87, 0.91, 0.95, 0.98,
                                        0.99, 1.00, 0.99, 0.96, 0.92, 0.88, 0.82, 0.77};
static const double solar_by_hour[24] = {0,    0,    0,    0,    0,    0,    0,    0.15,
                                         0.50, 0.75, 0.88, 0.94, 0.96, 0.96, 0.94, 0.89,
                                         0.80, 0.64, 0.37, 0.08, 0,    0,    0,    0};
static const double wind_by_hour[24] = {0.55, 0.53, 0.50, 0.46, 0.42, 0.38, 0.34, 0.30,
                                        0.26, 0.23, 0.21, 0.20, 0.21, 0.24, 0.28, 0.33,
                                        0.39, 0.45, 0.50, 0.54, 0.57, 0.58, 0.58, 0.57};

/* The share of its pmax that a unit moves in a minute. 0 is no limit. */
static const double ramp_shares[RESOURCE_TYPE_COUNT] = {
    [RESOURCE_THERMAL] = 0.04, [RESOURCE_HYDRO] = 0.2,     [RESOURCE_PUMPED_STORAGE] = 0.2,
    [RESOURCE_IMPORT] = 0.04,  [RESOURCE_NUCLEAR] = 0.005, [RESOURCE_GEOTHERMAL] = 0.02,
    [RESOURCE_BIOMASS] = 0.02,
};

/* A default bid rises in a straight line between these prices, from pmin to pmax. */
typedef struct {
    double lowest, highest;
} PriceRange;

/* Thermal units go by their size instead, and the types that are not here bid $0. */
static const PriceRange prices_by_type[RESOURCE_TYPE_COUNT] = {
    [RESOURCE_HYDRO] = {10, 40},          [RESOURCE_NUCLEAR] = {8, 8},
    [RESOURCE_GEOTHERMAL] = {10, 15},     [RESOURCE_BIOMASS] = {25, 40},
    [RESOURCE_IMPORT] = {30, 80},         [RESOURCE_STORAGE] = {20, 80},
    [RESOURCE_PUMPED_STORAGE] = {20, 80}, [RESOURCE_DEMAND_RESPONSE] = {200, 500},
    [RESOURCE_RDRR] = {950, 1000},        [RESOURCE_EXPORT] = {20, 40},
    [RESOURCE_OTHER] = {30, 60},
};

typedef struct {
    double up_to_mw, start_minutes;
    double least_minutes; /* both the minimum up and the minimum down time */
    PriceRange prices;
} ThermalClass;

static const ThermalClass *thermal_class_of(const Resource *resource)
{
    static const ThermalClass classes[] = {{60, 10, 60, {60, 100}},
                                           {150, 30, 120, {45, 75}},
                                           {400, 120, 240, {35, 55}},
                                           {INFINITY, 360, 480, {25, 45}}};
    const ThermalClass *found = classes;
    while (resource->pmax > found->up_to_mw)
        found++;
    return found;
}

void network_file_default_bid(Arena *arena, Resource *resource)
{
    enum { STEPS = 5 };
    PriceRange prices = resource->type == RESOURCE_THERMAL ? thermal_class_of(resource)->prices
                                                           : prices_by_type[resource->type];
    Bid bid = {BID_MARKET_BOTH, PRODUCT_ENERGY};
    double bottom = resource->pmin;
    for (int step = prices.lowest == prices.highest ? STEPS : 1; step <= STEPS; step++) {
        double top = resource->pmin + (resource->pmax - resource->pmin) * step / STEPS;
        top = step == STEPS ? resource->pmax : fmin(resource->pmax, round(top * 1e3) / 1e3);
        if (top > bottom)
            PUSH(arena, bid.steps,
                 (BidStep){top, prices.lowest + (prices.highest - prices.lowest) * (step - 1) / (STEPS - 1)});
        bottom = fmax(bottom, top);
    }
    resource->min_load_cost = prices.lowest * fmax(0, resource->pmin);
    if (bid.steps.count)
        PUSH(arena, resource->bids, bid);
}

void network_file_note_default_bids(const char *path, Notes *notes)
{
    notes_add(notes,
              "%s has no costs, so its units get made-up bids by type and size, from $25 to $100/MWh for "
              "thermal units; gridcon-case(5) lists them",
              path);
}

static void add_commitment_times(Resource *resource)
{
    if (resource->type != RESOURCE_THERMAL || !resource_is_committed(resource))
        return;
    resource->start_minutes = thermal_class_of(resource)->start_minutes;
    resource->min_up_minutes = resource->min_down_minutes = thermal_class_of(resource)->least_minutes;
}

/* Returns a shape with a point every five minutes, interpolated between the hourly values. */
static Series shape_series(Arena *arena, const Case *grid, const double *by_hour)
{
    Series series = {0};
    Window span = case_span(grid);
    for (Instant time = span.from; time < span.to; time += 5 * MINUTE) {
        int hour = hour_ending(time) == 25 ? 1 : hour_ending(time) - 1;
        double part = (double)(time - hour_start(time)) / HOUR;
        double value = round(1e4 * (by_hour[hour] + part * (by_hour[(hour + 1) % 24] - by_hour[hour]))) / 1e4;
        if (!series.count || series.items[series.count - 1].value != value)
            PUSH(arena, series, (Point){time, value});
    }
    return series;
}

bool network_file_add_defaults(Arena *arena, Case *grid, Day first_day, Error *error)
{
    if (!calendar_use_zone(grid->timezone, error))
        return false;
    grid->first_day = first_day;
    grid->load_shape.actual = shape_series(arena, grid, load_by_hour);
    EACH (Resource, resource, grid->resources) {
        double ramp = ramp_shares[resource->type] * fmax(resource->pmax, -resource->pmin);
        if (isinf(resource->ramp_mw_per_min) && ramp > 0)
            resource->ramp_mw_per_min = ceil(ramp * 1e3) / 1e3;
        add_commitment_times(resource);
        Series *shape = &grid->type_shape[resource->type].actual;
        if (!shape->count && (resource->type == RESOURCE_SOLAR || resource->type == RESOURCE_WIND))
            *shape =
                shape_series(arena, grid, resource->type == RESOURCE_SOLAR ? solar_by_hour : wind_by_hour);
    }
    return true;
}
