/* A resource's starts, ramps and resource adequacy capacity, from its registered values. */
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

static double segment_ramp(const Resource *resource, int s)
{
    return fmin(resource->ramps.items[s].mw_per_min, resource->ramp_mw_per_min);
}

static double segment_bottom(const Resource *resource, int s)
{
    return s ? resource->ramps.items[s - 1].mw : resource->pmin;
}

double resource_ramped_to(const Resource *resource, double mw, double minutes)
{
    int count = resource->ramps.count;
    double left = fabs(minutes), sign = minutes < 0 ? -1 : 1;
    for (int i = 0; i < count && left > 0; i++) {
        int s = sign > 0 ? i : count - 1 - i;
        double end_mw = sign > 0 ? resource->ramps.items[s].mw : segment_bottom(resource, s);
        double spent = clamp(sign * (end_mw - mw) / segment_ramp(resource, s), 0, left);
        mw += sign * spent * segment_ramp(resource, s);
        left -= spent;
    }
    return left > 0 ? mw + sign * left * resource->ramp_mw_per_min : mw;
}

double resource_mean_ramp(const Resource *resource)
{
    double minutes = 0;
    for (int s = 0; s < resource->ramps.count; s++)
        minutes += (resource->ramps.items[s].mw - segment_bottom(resource, s)) / segment_ramp(resource, s);
    return minutes > 0 ? (resource->pmax - resource->pmin) / minutes : resource->ramp_mw_per_min;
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
