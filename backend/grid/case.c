/* Builds a case, and gives its load and each resource's available output at any time. */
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
    for (int a = 0; a < grid->areas.count; a++) {
        Area *area = &grid->areas.items[a];
        area->zone_name = area->zone_name ? area->zone_name : area->name;
        area->zone = 0;
        while (!text_same(grid->areas.items[area->zone].zone_name, area->zone_name))
            area->zone++;
        if (area->sc)
            names_add(&grid->sc_names, arena, area->sc);
    }
    EACH (const Resource, resource, grid->resources)
        if (resource->sc)
            names_add(&grid->sc_names, arena, resource->sc);
    EACH (Bus, bus, grid->buses) {
        grid->areas.items[bus->area].load_mw += bus->load_mw;
        names_add(&grid->node_names, arena, bus->name);
    }
}

double case_node_mean(const Case *grid, int node, const double *by_bus)
{
    double sum = 0, weights = 0;
    if (node >= grid->areas.count)
        return by_bus[node - grid->areas.count];
    for (int b = 0; b < grid->buses.count; b++) {
        double weight = grid->buses.items[b].area != node     ? 0
                        : grid->areas.items[node].load_mw > 0 ? grid->buses.items[b].load_mw
                                                              : 1;
        sum += weight * by_bus[b];
        weights += weight;
    }
    return weights > 0 ? sum / weights : 0;
}

Window case_span(const Case *grid)
{
    return (Window){day_start(grid->first_day), day_start(grid->first_day + grid->days)};
}

double case_deviation(const Case *grid, int area, ResourceType type, Instant time)
{
    double sum = 0;
    EACH (const ForecastDeviation, deviation, grid->deviations)
        if (deviation->area == area && (area >= 0 || deviation->type == type) &&
            window_holds(deviation->window, time)) {
            double done =
                deviation->ramp
                    ? fmin(1, (double)(time - deviation->window.from) / fabs((double)deviation->ramp))
                    : 1;
            sum += deviation->amount * (deviation->ramp < 0 ? 1 - done : done);
        }
    return sum;
}

static double deviation_in(const Case *grid, int area, ResourceType type, BidMarket market, Window window)
{
    return grid->deviations.count && market != BID_MARKET_DAM
               ? case_deviation(grid, area, type, window.from + (window.to - window.from) / 2)
               : 0;
}

void case_go_live(Case *grid, Day first_day)
{
    grid->pattern_first = grid->first_day;
    grid->pattern_days = grid->days;
    grid->first_day = first_day;
    grid->days = MOST_DAYS;
    grid->tariff.seed = 0;
    grid->briefing = NULL;
}

/* Days are matched by their midnights. The last match is cached, because a run asks for the same day a
 * million times. */
Window case_pattern(const Case *grid, Window window)
{
    static _Thread_local struct {
        Window day;
        Day first;
        int days;
        Instant shift;
    } last;
    if (!grid->pattern_days)
        return window;
    if (!window_holds(last.day, window.from) || last.first != grid->pattern_first ||
        last.days != grid->pattern_days) {
        Day day = trading_day(window.from),
            offset =
                ((day - grid->pattern_first) % grid->pattern_days + grid->pattern_days) % grid->pattern_days;
        last.day = (Window){day_start(day), day_start(day + 1)};
        last.first = grid->pattern_first;
        last.days = grid->pattern_days;
        last.shift = day_start(grid->pattern_first + offset) - last.day.from;
    }
    return (Window){window.from + last.shift, window.to + last.shift};
}

/* A submitted forecast counts only if it covers the whole window. The day-ahead market uses a real-time
 * forecast if it has none of its own. */
double case_revised_mw(const Case *grid, int meter, BidMarket market, Window window)
{
    if (!grid->revisions)
        return NAN;
    double mw = market == BID_MARKET_DAM ? series_mean(&grid->revisions[meter].forecast, window, NAN) : NAN;
    return isnan(mw) ? series_mean(&grid->revisions[meter].actual, window, NAN) : mw;
}

double case_area_load(const Case *grid, int area, BidMarket market, Window window)
{
    const Area *which = &grid->areas.items[area];
    const Series *own = profile_for(&which->load, market);
    double mw = case_revised_mw(grid, grid->resources.count + area, market, window);
    if (isnan(mw))
        mw = own->count ? series_mean(own, case_pattern(grid, window), which->load_mw)
                        : which->load_mw * series_mean(profile_for(&grid->load_shape, market),
                                                       case_pattern(grid, window), 1);
    return fmax(fmin(0, mw), mw + deviation_in(grid, area, RESOURCE_OTHER, market, window));
}

double case_available(const Case *grid, const Resource *resource, BidMarket market, Window window)
{
    const Series *own = profile_for(&resource->available, market);
    const Series *shape = profile_for(&grid->type_shape[resource->type], market);
    double mw = grid->revisions ? case_revised_mw(grid, resource->number, market, window) : NAN;
    if (isnan(mw))
        mw = own->count     ? series_mean(own, case_pattern(grid, window), resource->pmax)
             : shape->count ? resource->pmax * series_mean(shape, case_pattern(grid, window), 1)
                            : resource->pmax;
    return fmin(resource->pmax, mw * fmax(0, 1 + deviation_in(grid, -1, resource->type, market, window)));
}
