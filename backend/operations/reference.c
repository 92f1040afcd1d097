/* Grants requests to change a resource's reference levels, and finds the levels in force (30.11). */
#include "backend/operations/reference.h"

static double unless_missing(double value, double fallback)
{
    return isnan(value) ? fallback : value;
}

Levels reference_levels(const Desk *desk, int resource, Window window)
{
    Levels bids = costs_default_bids(&desk->grid->tariff, &desk->grid->resources.items[resource]);
    EACH (const Record, record, desk->records)
        if (record->kind == RECORD_REFERENCE && record->resource == resource &&
            windows_overlap(record->window, window))
            bids = (Levels){unless_missing(record->reference.energy, bids.energy),
                            unless_missing(record->reference.start, bids.start),
                            unless_missing(record->reference.min_load, bids.min_load)};
    return bids;
}

/* A new fuel price restates each cost that depends on fuel, unless that cost is registered. */
static bool state_costs(const Tariff *tariff, const Resource *resource, LevelRequest *request, Error *error)
{
    const Costs *filed = resource->costs;
    Levels *costs = &request->costs;
    bool registered = filed && filed->registered;
    if (resource_is_intertie(resource))
        return FAIL(error, "an import or an export has no reference levels to change (30.11.2.1)");
    if (registered && !(isnan(costs->start) && isnan(costs->min_load)))
        return FAIL(error,
                    "%s's commitment costs are registered, and cannot be changed by request (30.11.2.1)",
                    resource->name);
    if (isnan(request->fuel_price))
        return !isnan(costs->energy) || !isnan(costs->start) || !isnan(costs->min_load) ||
               FAIL_AS(error, ERROR_USAGE, "give --fuel, or any of --energy, --start-up and --min-load");
    if (!filed || isnan(filed->heat_rate))
        return FAIL(error, "%s has filed no heat rate to apply a fuel price to (30.11.2.2); give --energy",
                    resource->name);
    Levels proxy = costs_proxy(tariff, resource, request->fuel_price);
    costs->energy = unless_missing(costs->energy, proxy.energy);
    costs->start =
        registered || isnan(filed->start_fuel) ? costs->start : unless_missing(costs->start, proxy.start);
    costs->min_load = registered || isnan(filed->min_load_fuel)
                          ? costs->min_load
                          : unless_missing(costs->min_load, proxy.min_load);
    return true;
}

bool reference_change(const Desk *desk, Record record, LevelRequest request, Instant now, Levels *asked,
                      Change *change, Error *error)
{
    const Tariff *tariff = &desk->grid->tariff;
    const Resource *resource = &desk->grid->resources.items[record.resource];
    if (!state_costs(tariff, resource, &request, error))
        return false;
    Levels usual = costs_default_bids(tariff, resource), most = costs_thresholds(tariff, resource);
    *asked = costs_requested_bids(tariff, resource, request.costs);
    if (asked->energy <= unless_missing(usual.energy, 0) || asked->start <= usual.start ||
        asked->min_load <= usual.min_load)
        return FAIL(error,
                    "a request is for costs above those that the default bids rest on (30.11.2.2); see: "
                    "reference list --filter %s",
                    resource->name);
    record.reference =
        request.verified ? *asked
                         : (Levels){clamp(asked->energy, 0, most.energy), clamp(asked->start, 0, most.start),
                                    clamp(asked->min_load, 0, most.min_load)};
    record.window.to = day_start(trading_day(record.window.from) + 1);
    return desk_open(desk, record, now, change, error);
}
