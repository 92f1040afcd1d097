/* Reads resources.csv, and two files that add to a resource: starts.csv and forbidden.csv. */
#include "backend/formats/case_reader.h"
#include "backend/grid/ac_model.h"
#include "common/text.h"

/* The hours of storage and the round-trip efficiency of a battery or pumped storage, if the case gives
 * none. */
enum { BATTERY_HOURS = 4, PUMPED_HOURS = 8 };
#define BATTERY_EFFICIENCY 0.85
#define PUMPED_EFFICIENCY 0.75

enum {
    NAME,
    BUS,
    SC,
    TYPE,
    PMIN,
    PMAX,
    RAMP,
    DEB,
    MIN_LOAD_COST,
    START_COST,
    RMR_CONDITION,
    CONTRACT_PRICE,
    INITIAL_MW,
    REGULATING_MIN,
    REGULATING_MAX,
    START_MINUTES, /* this and the numbers after it cannot be negative */
    MIN_UP,
    MIN_DOWN,
    DAILY_STARTS,
    INITIAL_MINUTES,
    STORAGE_MWH,
    INITIAL_MWH,
    EFFICIENCY,
    DAILY_MWH,
    RA_MW,
    PUMP_STOP_COST,
    MUST_RUN,
    CONTINGENCY_ONLY,
    HOURLY_BLOCK,
    DISCRETE,
    COG,
    MIN_MVAR,
    MAX_MVAR,
    SETPOINT_PU
};
static const SheetColumn columns[] = {
    {"resource"},
    {"bus"},
    {"sc"},
    {"type"},
    {"pmin", SHEET_NUMBER},
    {"pmax", SHEET_NUMBER},
    {"ramp_mw_per_min", SHEET_NUMBER, true},
    {"deb", SHEET_NUMBER, true},
    {"min_load_cost", SHEET_NUMBER, true},
    {"start_cost", SHEET_NUMBER, true},
    {"rmr_condition", SHEET_NUMBER, true},
    {"contract_price", SHEET_NUMBER, true},
    {"initial_mw", SHEET_NUMBER, true},
    {"regulating_min_mw", SHEET_NUMBER, true},
    {"regulating_max_mw", SHEET_NUMBER, true},
    {"start_minutes", SHEET_NUMBER, true},
    {"min_up_minutes", SHEET_NUMBER, true},
    {"min_down_minutes", SHEET_NUMBER, true},
    {"daily_starts", SHEET_NUMBER, true},
    {"initial_minutes", SHEET_NUMBER, true},
    {"storage_mwh", SHEET_NUMBER, true},
    {"initial_mwh", SHEET_NUMBER, true},
    {"efficiency", SHEET_NUMBER, true},
    {"daily_mwh", SHEET_NUMBER, true},
    {"ra_mw", SHEET_NUMBER, true},
    {"pump_stop_cost", SHEET_NUMBER, true},
    {"must_run", SHEET_TEXT, true},
    {"contingency_only", SHEET_TEXT, true},
    {"hourly_block", SHEET_TEXT, true},
    {"discrete", SHEET_TEXT, true},
    {"cog", SHEET_TEXT, true},
    AC_COLUMN("min_mvar", SHEET_NUMBER),
    AC_COLUMN("max_mvar", SHEET_NUMBER),
    AC_COLUMN("setpoint_pu", SHEET_NUMBER),
    {0},
};

static bool read_type(const char *word, ResourceType *type, Error *error)
{
    static const Choice fuels[] = {{"gas"}, {"coal"}, {"oil"}, {0}};
    int found = text_same(word, "battery") ? RESOURCE_STORAGE : RESOURCE_THERMAL;
    bool synonym = text_same(word, "battery") || choice_find(fuels, word) >= 0;
    if (!synonym && !choice_require(resource_types, "type", word, &found, error))
        return false;
    *type = (ResourceType)found;
    return true;
}

static bool read_switch(const SheetRow *row, int column, bool *value, Error *error)
{
    return !*row->texts[column] || sheet_switch(columns[column].name, row->texts[column], value, error);
}

static bool read_limits(const SheetRow *row, Resource *resource, Error *error)
{
    double condition = or_else(row->numbers[RMR_CONDITION], 0);
    resource->pmin = row->numbers[PMIN];
    resource->pmax = row->numbers[PMAX];
    resource->ramp_mw_per_min = or_else(row->numbers[RAMP], INFINITY);
    resource->regulating_min_mw = or_else(row->numbers[REGULATING_MIN], -INFINITY);
    resource->regulating_max_mw = or_else(row->numbers[REGULATING_MAX], INFINITY);
    resource->rmr_condition = (int)clamp(condition, 0, 2);
    for (int c = START_MINUTES; c < MUST_RUN; c++)
        if (row->numbers[c] < 0)
            return FAIL(error, "%s cannot be negative", columns[c].name);
    if (resource->pmin > resource->pmax)
        return FAIL(error, "pmin %s is above pmax %s", row->texts[PMIN], row->texts[PMAX]);
    if (fmax(resource->pmin, resource->regulating_min_mw) > fmin(resource->pmax, resource->regulating_max_mw))
        return FAIL(
            error,
            "the regulating range must run upward, and lie at least partly from pmin to pmax (34.17.1)");
    if (resource->type == RESOURCE_EXPORT && resource->pmax > 0)
        return FAIL(error, "an export is negative supply; for up to 500 MW, write pmin -500 and pmax 0");
    if (resource->ramp_mw_per_min <= 0)
        return FAIL(error, "ramp_mw_per_min must be above zero; leave it empty for no limit");
    if (condition != resource->rmr_condition)
        return FAIL(error, "rmr_condition must be 1 or 2, or empty for a unit with no RMR contract");
    if (resource->discrete && (resource->type != RESOURCE_RDRR || isfinite(resource->ramp_mw_per_min)))
        return FAIL(error, "only an rdrr with no ramp_mw_per_min can be discrete (30.6.2.1.2.2)");
    return !resource->hourly_block || resource_is_intertie(resource) ||
           FAIL(error, "only an import or an export can be an hourly_block (34.2.1)");
}

static bool read_commitment(const SheetRow *row, Resource *resource, Error *error)
{
    resource->min_load_cost = or_else(row->numbers[MIN_LOAD_COST], 0);
    resource->start_cost = or_else(row->numbers[START_COST], 0);
    resource->start_minutes = or_else(row->numbers[START_MINUTES], 0);
    resource->min_up_minutes = or_else(row->numbers[MIN_UP], 0);
    resource->min_down_minutes = or_else(row->numbers[MIN_DOWN], 0);
    resource->daily_starts = or_else(row->numbers[DAILY_STARTS], INFINITY);
    resource->initial_mw = row->numbers[INITIAL_MW];
    resource->initial_minutes = or_else(row->numbers[INITIAL_MINUTES], INFINITY);
    if (resource->daily_starts != floor(resource->daily_starts))
        return FAIL(error, "daily_starts must be a whole number");
    return isinf(resource->initial_minutes) || !isnan(resource->initial_mw) ||
           FAIL(error, "initial_minutes needs initial_mw, which is 0 for a unit that is off");
}

static bool read_storage(const SheetRow *row, Resource *resource, Error *error)
{
    bool pumped = resource->type == RESOURCE_PUMPED_STORAGE,
         stores = pumped || resource->type == RESOURCE_STORAGE;
    double usual_mwh =
        stores && resource->pmin < 0 ? fmax(0, resource->pmax) * (pumped ? PUMPED_HOURS : BATTERY_HOURS) : 0;
    resource->storage_mwh = or_else(row->numbers[STORAGE_MWH], usual_mwh);
    resource->initial_mwh = or_else(row->numbers[INITIAL_MWH], resource->storage_mwh / 2);
    if (resource->storage_mwh > 0)
        resource->efficiency =
            or_else(row->numbers[EFFICIENCY], pumped ? PUMPED_EFFICIENCY : BATTERY_EFFICIENCY);
    resource->daily_mwh = or_else(row->numbers[DAILY_MWH], INFINITY);
    resource->pump_stop_cost = or_else(row->numbers[PUMP_STOP_COST], 0);
    if (resource->pump_stop_cost > 0 && !pumped)
        return FAIL(error, "only pumped-storage has a pump_stop_cost (11.8.2.1.3)");
    if (resource->initial_mwh > resource->storage_mwh)
        return FAIL(error, "initial_mwh %s is above the %s MWh that %s can store", row->texts[INITIAL_MWH],
                    number_mw(resource->storage_mwh).text, resource->name);
    return (resource->efficiency > 0 && resource->efficiency <= 1) ||
           FAIL(error, "efficiency must be above 0 and at most 1; write 85%% as 0.85");
}

static bool read_ac(const SheetRow *row, Resource *resource, Error *error)
{
    resource->min_mvar = or_else(row->numbers[MIN_MVAR], -INFINITY);
    resource->max_mvar = or_else(row->numbers[MAX_MVAR], INFINITY);
    resource->setpoint_pu = or_else(row->numbers[SETPOINT_PU], 0);
    return ac_check_resource(resource, error);
}

static bool read_resource(const CaseReader *reader, const SheetRow *row)
{
    Case *grid = reader->grid;
    Error *error = reader->error;
    Resource resource = resource_new();
    resource.sc = arena_text(reader->arena, row->texts[SC]);
    resource.deb = row->numbers[DEB];
    resource.contract_price = row->numbers[CONTRACT_PRICE];
    resource.ra_mw = row->numbers[RA_MW];
    if (!case_define(reader, &grid->resource_names, "resource", row->texts[NAME], &resource.name) ||
        !names_require(&grid->bus_names, "bus", row->texts[BUS], &resource.bus, error) ||
        !read_type(row->texts[TYPE], &resource.type, error) ||
        !read_switch(row, MUST_RUN, &resource.must_run, error) ||
        !read_switch(row, CONTINGENCY_ONLY, &resource.contingency_only, error) ||
        !read_switch(row, HOURLY_BLOCK, &resource.hourly_block, error) ||
        !read_switch(row, DISCRETE, &resource.discrete, error) ||
        !read_switch(row, COG, &resource.cog, error) || !read_limits(row, &resource, error) ||
        !read_commitment(row, &resource, error) || !read_storage(row, &resource, error) ||
        (!reader->without_ac && !read_ac(row, &resource, error)))
        return false;
    PUSH(reader->arena, grid->resources, resource);
    return true;
}

bool case_read_resources(const CaseReader *reader, const File *file)
{
    return case_read_rows(reader, file, columns, read_resource);
}

static bool read_start(const CaseReader *reader, const SheetRow *row)
{
    Resource *resource = case_row_resource(reader, row);
    if (!resource)
        return false;
    Start start = {row->numbers[1], row->numbers[2], or_else(row->numbers[3], resource->start_minutes)};
    if (start.off_minutes < 0 || start.cost < 0 || start.minutes < 0)
        return FAIL(reader->error, "times and costs cannot be negative");
    PUSH(reader->arena, resource->starts, start);
    Start *place = &resource->starts.items[resource->starts.count - 1];
    for (; place > resource->starts.items && place[-1].off_minutes >= start.off_minutes; place--) {
        if (place[-1].off_minutes == start.off_minutes)
            return FAIL(reader->error, "%s already has a start after %s minutes off", resource->name,
                        row->texts[1]);
        *place = place[-1];
    }
    *place = start;
    return true;
}

bool case_read_starts(const CaseReader *reader, const File *file)
{
    static const SheetColumn start_columns[] = {{"resource"},
                                                {"off_minutes", SHEET_NUMBER},
                                                {"start_cost", SHEET_NUMBER},
                                                {"start_minutes", SHEET_NUMBER, true},
                                                {0}};
    return case_read_rows(reader, file, start_columns, read_start);
}

static bool read_forbidden(const CaseReader *reader, const SheetRow *row)
{
    Resource *resource = case_row_resource(reader, row);
    if (!resource)
        return false;
    Forbidden region = {row->numbers[1], row->numbers[2], or_else(row->numbers[3], 0)};
    if (region.from_mw >= region.to_mw || region.from_mw < resource->pmin || region.to_mw > resource->pmax)
        return FAIL(reader->error, "from_mw must be below to_mw, and both within %s's range of %s to %s MW",
                    resource->name, number_mw(resource->pmin).text, number_mw(resource->pmax).text);
    if (region.crossing_minutes < 0)
        return FAIL(reader->error, "crossing_minutes cannot be negative");
    PUSH(reader->arena, resource->forbidden, region);
    Forbidden *place = &resource->forbidden.items[resource->forbidden.count - 1];
    for (; place > resource->forbidden.items && place[-1].to_mw > region.from_mw; place--) {
        if (place[-1].from_mw < region.to_mw)
            return FAIL(reader->error, "this overlaps %s's region from %s to %s MW", resource->name,
                        number_mw(place[-1].from_mw).text, number_mw(place[-1].to_mw).text);
        *place = place[-1];
    }
    *place = region;
    return true;
}

bool case_read_forbidden(const CaseReader *reader, const File *file)
{
    static const SheetColumn forbidden_columns[] = {{"resource"},
                                                    {"from_mw", SHEET_NUMBER},
                                                    {"to_mw", SHEET_NUMBER},
                                                    {"crossing_minutes", SHEET_NUMBER, true},
                                                    {0}};
    return case_read_rows(reader, file, forbidden_columns, read_forbidden);
}
