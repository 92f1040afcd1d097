#include "backend/grid/resource.h"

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
    [RESOURCE_EXPORT] = {"export"},
    [RESOURCE_OTHER] = {"other"},
    {0},
};

bool resource_is_committed(const Resource *resource)
{
    bool has_rules = resource->start_cost > 0 || resource->start_minutes > 0 || resource->starts.count ||
                     resource->min_up_minutes > 0 || resource->min_down_minutes > 0 ||
                     isfinite(resource->daily_starts);
    bool costs_to_idle =
        resource->type == RESOURCE_THERMAL && (resource->pmin > 0 || resource->min_load_cost > 0);
    return !resource->must_run && resource->bids.count > 0 && resource->pmin >= 0 &&
           (has_rules || costs_to_idle);
}

Start resource_start(const Resource *resource, double off_minutes)
{
    Start start = {0, resource->start_cost, resource->start_minutes};
    EACH (const Start, colder, resource->starts)
        if (colder->off_minutes <= off_minutes)
            start = *colder;
    return start;
}

double resource_ramp_mw(const Resource *resource, double minutes, bool starts_or_stops)
{
    double ramp = resource->ramp_mw_per_min;
    if (!starts_or_stops || isinf(ramp))
        return ramp * minutes;
    return fmax(resource->pmin, 5 * ramp) + ramp * (minutes - 5) / (minutes > 10 ? 2 : 1);
}

double resource_adequacy_mw(const Resource *resource, BidHour hour)
{
    if (resource->rmr_condition)
        return resource->pmax;
    if (!isnan(resource->ra_mw))
        return resource->ra_mw;
    return bids_find(&resource->bids, PRODUCT_RUC, hour) || resource->hourly_block ? 0 : resource->pmax;
}

bool resource_configuration(const Resource *resource, const char *name, int *place, Error *error)
{
    Arena scratch = {0};
    Names names = {0};
    EACH (const Configuration, each, resource->configurations)
        names_add(&names, &scratch, each->name);
    bool ok = names.list.count ? names_require(&names, "configuration", name, place, error)
                               : FAIL(error, "%s is not a multi-stage generator (27.8)", resource->name);
    arena_free(&scratch);
    return ok;
}
