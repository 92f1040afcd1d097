/* Reads a PGLib-UC file into a Fleet, and checks that its numbers are in range and its costs convex. */
#include "backend/formats/pglib_uc.h"

#include <cjson/cJSON.h>
#include <math.h>
#include <string.h>

#include "common/names.h"
#include "common/number.h"
#include "common/text.h"

enum { MOST_HOURS = 336 };

#define LARGEST_NUMBER 1e9
#define ROUNDING_MW 1e-4

static bool get_number(const cJSON *object, const char *name, double least, double *value, Error *error)
{
    const cJSON *member = cJSON_GetObjectItem(object, name);
    *value = cJSON_IsBool(member) ? cJSON_IsTrue(member) : cJSON_GetNumberValue(member);
    if (!member)
        return FAIL(error, "%s is missing", name);
    return (*value >= least && *value <= LARGEST_NUMBER) ||
           FAIL(error, "%s must be a number from %s to 1e9", name, number_mw(least).text);
}

static bool get_whole(const cJSON *object, const char *name, int *value, Error *error)
{
    double number = 0;
    if (!get_number(object, name, 0, &number, error))
        return false;
    *value = (int)number;
    return *value == number || FAIL(error, "%s must be a whole number", name);
}

/* Adds each hour's value to `sums`. */
static bool add_hourly(const cJSON *object, const char *name, int hours, double *sums, Error *error)
{
    const cJSON *list = cJSON_GetObjectItem(object, name), *item = NULL;
    int t = 0;
    if (!cJSON_IsArray(list) || cJSON_GetArraySize(list) < hours)
        return FAIL(error, "%s must be a list of %d numbers, one for each of the time_periods", name, hours);
    for (item = list->child; t < hours; item = item->next, t++) {
        if (!(fabs(cJSON_GetNumberValue(item)) <= LARGEST_NUMBER))
            return FAIL(error, "%s: hour %d is not a number up to 1e9", name, t + 1);
        sums[t] += item->valuedouble;
    }
    return true;
}

static double slope_after(const CostPoint *point)
{
    return (point[1].cost - point->cost) / (point[1].mw - point->mw);
}

static bool read_costs(Arena *arena, const cJSON *object, ThermalUnit *unit, Error *error)
{
    const cJSON *item = NULL;
    cJSON_ArrayForEach (item, cJSON_GetObjectItem(object, "piecewise_production")) {
        CostPoint point;
        if (!get_number(item, "mw", 0, &point.mw, error) ||
            !get_number(item, "cost", -LARGEST_NUMBER, &point.cost, error))
            return FAILED_AT(error, "piecewise_production", 0);
        PUSH(arena, unit->costs, point);
    }
    const CostPoint *points = unit->costs.items;
    int count = unit->costs.count;
    if (!count || fabs(points[0].mw - unit->pmin) > ROUNDING_MW ||
        points[count - 1].mw < unit->pmax - ROUNDING_MW)
        return FAIL(error, "piecewise_production must run from power_output_minimum to power_output_maximum");
    for (int i = 1; i < count; i++) {
        if (points[i].mw <= points[i - 1].mw)
            return FAIL(error, "piecewise_production: mw must rise from point to point");
        if (i > 1 && slope_after(&points[i - 1]) <
                         slope_after(&points[i - 2]) - 1e-4 * fabs(slope_after(&points[i - 2])) - 1e-6)
            return FAIL(error,
                        "piecewise_production: the cost of one more MW falls at %s MW; it must be convex",
                        number_mw(points[i - 1].mw).text);
    }
    return true;
}

static bool read_starts(Arena *arena, const cJSON *object, ThermalUnit *unit, Error *error)
{
    const cJSON *item = NULL;
    int shortest = 0;
    cJSON_ArrayForEach (item, cJSON_GetObjectItem(object, "startup")) {
        StartCost start;
        if (!get_whole(item, "lag", &start.periods_off, error) ||
            !get_number(item, "cost", 0, &start.cost, error))
            return FAILED_AT(error, "startup", 0);
        if (start.periods_off < shortest)
            return FAIL(error, "startup: the lags must be in rising order");
        shortest = start.periods_off;
        PUSH(arena, unit->starts, start);
    }
    return unit->starts.count || FAIL(error, "startup must list at least one lag and cost");
}

static bool read_thermal(Arena *arena, const cJSON *object, ThermalUnit *unit, Error *error)
{
    int must_run = 0, on = 0;
    bool read = get_whole(object, "must_run", &must_run, error) &&
                get_number(object, "power_output_minimum", 0, &unit->pmin, error) &&
                get_number(object, "power_output_maximum", unit->pmin, &unit->pmax, error) &&
                get_number(object, "ramp_up_limit", 0, &unit->ramp_up_mw, error) &&
                get_number(object, "ramp_down_limit", 0, &unit->ramp_down_mw, error) &&
                get_number(object, "ramp_startup_limit", 0, &unit->start_mw, error) &&
                get_number(object, "ramp_shutdown_limit", 0, &unit->stop_mw, error) &&
                get_whole(object, "time_up_minimum", &unit->min_up_periods, error) &&
                get_whole(object, "time_down_minimum", &unit->min_down_periods, error) &&
                get_whole(object, "unit_on_t0", &on, error) &&
                get_whole(object, on ? "time_up_t0" : "time_down_t0", &unit->initial_periods, error) &&
                get_number(object, "power_output_t0", 0, &unit->initial_mw, error);
    unit->must_run = must_run;
    unit->initially_on = on;
    return read && read_costs(arena, object, unit, error) && read_starts(arena, object, unit, error);
}

/* Adds all renewable units together as one step of supply that costs nothing. */
static bool read_renewables(Arena *arena, const cJSON *units, const Fleet *fleet, Error *error)
{
    const cJSON *item = NULL;
    double *least_mw = NEW(arena, double, fleet->periods), *most_mw = NEW(arena, double, fleet->periods);
    cJSON_ArrayForEach (item, units)
        if (!add_hourly(item, "power_output_minimum", fleet->periods, least_mw, error) ||
            !add_hourly(item, "power_output_maximum", fleet->periods, most_mw, error))
            return FAILED_AT(error, item->string, 0);
    for (int t = 0; t < fleet->periods; t++) {
        if (least_mw[t] > most_mw[t])
            return FAIL(error, "in hour %d the renewables' minimum is above their maximum", t + 1);
        fleet->others[t].least_mw = least_mw[t];
        PUSH(arena, fleet->others[t].steps, (BidStep){most_mw[t]});
    }
    return true;
}

static bool read_units(Arena *arena, const cJSON *root, Fleet *fleet, Error *error)
{
    const cJSON *thermal = cJSON_GetObjectItem(root, "thermal_generators"), *item = NULL;
    const cJSON *renewable = cJSON_GetObjectItem(root, "renewable_generators");
    Names names = {0};
    if (!cJSON_IsObject(thermal) || !thermal->child ||
        (renewable && renewable->child && !cJSON_IsObject(renewable)))
        return FAIL(error,
                    "thermal_generators, and any renewable_generators, must be an object of named units");
    cJSON_ArrayForEach (item, thermal) {
        ThermalUnit unit = {arena_text(arena, item->string)};
        if (!text_is_safe(unit.name) || !names_add(&names, arena, unit.name))
            return FAIL(error, "the name '%s' is used twice or holds a control character",
                        error_excerpt(unit.name).text);
        if (!read_thermal(arena, item, &unit, error))
            return FAILED_AT(error, unit.name, 0);
        PUSH(arena, fleet->units, unit);
    }
    return read_renewables(arena, renewable, fleet, error);
}

static bool read_fleet(Arena *arena, const cJSON *root, Fleet *fleet, Error *error)
{
    int hours = 0;
    if (!get_whole(root, "time_periods", &hours, error))
        return false;
    if (hours < 1 || hours > MOST_HOURS)
        return FAIL(error, "time_periods must be from 1 to %d", MOST_HOURS);
    *fleet =
        (Fleet){hours, NEW(arena, double, hours), NEW(arena, double, hours), NEW(arena, OtherSupply, hours)};
    return add_hourly(root, "demand", hours, fleet->demand_mw, error) &&
           add_hourly(root, "reserves", hours, fleet->reserve_mw, error) &&
           read_units(arena, root, fleet, error);
}

bool pglib_uc_read(Arena *arena, const File *file, Fleet *fleet, Error *error)
{
    const char *text = file_text(arena, file, error), *end = text;
    if (!text)
        return false;
    cJSON *root = cJSON_ParseWithOpts(text, &end, true);
    if (!root) {
        int line = 1;
        for (const char *c = text; c < end; c++)
            line += *c == '\n';
        return FAIL_AT(error, file->path, line, "this is not JSON, at '%s'",
                       error_excerpt(*end ? end : "the end of the file").text);
    }
    bool ok = read_fleet(arena, root, fleet, error) || FAILED_AT(error, file->path, 0);
    cJSON_Delete(root);
    return ok;
}
