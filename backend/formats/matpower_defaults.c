/* Defaults for what a market needs and a MATPOWER file lacks: ramp rates, start times and daily shapes. The
 * shapes are made up, to resemble a hot summer day in California. */
#include <math.h>

#include "backend/formats/matpower.h"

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

/* The start time and the minimum up and down time of a thermal unit, by its size. */
static const struct {
    /* the second is both the minimum up and the minimum down time */
    double up_to_mw, start_minutes, least_minutes;
} thermal_classes[] = {{60, 10, 60}, {150, 30, 120}, {400, 120, 240}, {INFINITY, 360, 480}};

static void add_commitment_times(Resource *resource)
{
    int size = 0;
    while (resource->pmax > thermal_classes[size].up_to_mw)
        size++;
    if (resource->type != RESOURCE_THERMAL || !resource_is_committed(resource))
        return;
    resource->start_minutes = thermal_classes[size].start_minutes;
    resource->min_up_minutes = resource->min_down_minutes = thermal_classes[size].least_minutes;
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

bool matpower_add_defaults(Arena *arena, Case *grid, Day first_day, Error *error)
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
