/* Writing a case as the files of a case folder. */
#include <math.h>

#include "backend/formats/case_costs.h"
#include "backend/formats/case_files.h"
#include "backend/grid/ac_model.h"
#include "backend/grid/costs.h"
#include "common/render.h"

static void add_row(Buffer *out, const char *const *cells, int count)
{
    for (int i = 0; i < count; i++) {
        render_csv_field(cells[i], out);
        buffer_add(out, i + 1 < count ? "," : "\n");
    }
}

#define ADD_ROW(out, ...) add_row(out, (const char *[]){__VA_ARGS__}, COUNT(((const char *[]){__VA_ARGS__})))

/* Adds cells to the row that was just written. The AC columns are written only for a case that has AC data.
 */
#define EXTEND_ROW(out, ...) ((out)->bytes[(out)->length - 1] = ',', ADD_ROW(out, __VA_ARGS__))

/* Returns `out`, after writing the header if it is still empty. An optional file with no rows so stays
 * empty. */
static Buffer *headed(Buffer *out, const char *header)
{
    if (!out->length)
        buffer_printf(out, "%s\n", header);
    return out;
}

/* Returns a number as text, or an empty cell for NAN and infinity, which mean none and unlimited. */
static const char *number(const Buffer *out, double value)
{
    return isfinite(value) ? arena_text(out->arena, number_exact(value).text) : "";
}

static const char *unless_zero(const Buffer *out, double value)
{
    return value == 0 ? "" : number(out, value);
}

static const char *yes_or_no(bool value)
{
    return value ? "yes" : "no";
}

static void print_settings(const Case *grid, Buffer *out)
{
    buffer_printf(out, "[case]\nname = %s\nfirst_day = %s\ndays = %d\ntimezone = %s\n", grid->name,
                  day_label(grid->first_day).text, grid->days, grid->timezone);
    if (grid->briefing)
        buffer_printf(out, "briefing = %s\n", grid->briefing);
    buffer_add(out, grid->shed_approval ? "shed_approval = yes\n" : "");
    buffer_printf(
        out, "\n[market]\nday_ahead = %s\nreserves = %s\nlosses = %s\nmitigation = %s\nflexible_ramp = %s\n",
        yes_or_no(grid->uses.day_ahead), yes_or_no(grid->uses.reserves), yes_or_no(grid->uses.losses),
        yes_or_no(grid->uses.mitigation), yes_or_no(grid->uses.flexible_ramp));
    buffer_add(out, grid->uses.zonal ? "zonal = yes\n" : "");
    buffer_add(out, "\n[tariff]\n");
    tariff_print_changes(&grid->tariff, out);
}

static void print_areas(const Case *grid, Buffer *out)
{
    ADD_ROW(out, "area", "kind", "sc", "ra_mw");
    EACH (const Area, area, grid->areas)
        ADD_ROW(out, area->name, area_kinds[area->kind].word, area->sc, number(out, area->ra_mw));
}

static void print_blocks(const Case *grid, Buffer *out)
{
    EACH (const LoadBlock, block, grid->blocks)
        ADD_ROW(headed(out, "block,area,mw,essential"), block->name, grid->areas.items[block->area].name,
                number(out, block->mw), block->essential ? "yes" : "");
}

static void print_buses(const Case *grid, Buffer *out)
{
    bool with_ac = ac_data_given(grid);
    ADD_ROW(out, "bus", "area", "load_mw");
    if (with_ac)
        EXTEND_ROW(out, "name", "station", "kv", "load_mvar", "shunt_mvar", "min_pu", "max_pu");
    EACH (const Bus, bus, grid->buses) {
        ADD_ROW(out, bus->name, grid->areas.items[bus->area].name, number(out, bus->load_mw));
        if (with_ac)
            EXTEND_ROW(out, bus->label ? bus->label : "", bus->station ? bus->station : "",
                       unless_zero(out, bus->kv), unless_zero(out, bus->load_mvar),
                       unless_zero(out, bus->shunt_mvar), unless_zero(out, bus->min_pu),
                       unless_zero(out, bus->max_pu));
    }
}

static void print_branches(const Case *grid, Buffer *out)
{
    bool with_ac = ac_data_given(grid);
    ADD_ROW(out, "branch", "from", "to", "x", "limit_mw", "shift_degrees", "in_service", "emergency_mw", "r");
    if (with_ac)
        EXTEND_ROW(out, "b", "tap");
    EACH (const Branch, branch, grid->branches) {
        ADD_ROW(out, branch->name, grid->buses.items[branch->from].name, grid->buses.items[branch->to].name,
                number(out, branch->x), number(out, branch->limit_mw),
                unless_zero(out, branch->shift_degrees), branch->in_service ? "" : "no",
                branch->emergency_mw == branch->limit_mw ? "" : number(out, branch->emergency_mw),
                unless_zero(out, branch->r));
        if (with_ac)
            EXTEND_ROW(out, unless_zero(out, branch->b), unless_zero(out, branch->tap));
    }
}

static void print_paths(const Case *grid, Buffer *out)
{
    EACH (const Path, path, grid->paths)
        EACH (const FlowTerm, term, path->terms)
            ADD_ROW(headed(out, "path,branch,weight,limit_mw,reverse_limit_mw"), path->name,
                    grid->branches.items[term->branch].name, number(out, term->weight),
                    number(out, path->limit_mw), number(out, path->reverse_limit_mw));
}

static void print_contingencies(const Case *grid, Buffer *out)
{
    EACH (const Contingency, contingency, grid->contingencies)
        EACH (const int, branch, contingency->branches)
            ADD_ROW(headed(out, "contingency,branch"), contingency->name, grid->branches.items[*branch].name);
}

static const char *if_so(bool value)
{
    return value ? "yes" : "";
}

static void print_resources(const Case *grid, Buffer *out)
{
    bool with_ac = ac_data_given(grid);
    ADD_ROW(out, "resource", "bus", "sc", "type", "pmin", "pmax", "ramp_mw_per_min", "deb", "min_load_cost",
            "start_cost", "rmr_condition", "contract_price", "must_run", "start_minutes", "min_up_minutes",
            "min_down_minutes", "daily_starts", "initial_mw", "initial_minutes", "storage_mwh", "initial_mwh",
            "efficiency", "daily_mwh", "ra_mw", "contingency_only", "hourly_block", "discrete");
    if (with_ac)
        EXTEND_ROW(out, "min_mvar", "max_mvar", "setpoint_pu");
    EACH (const Resource, unit, grid->resources) {
        bool stores = unit->storage_mwh > 0;
        ADD_ROW(out, unit->name, grid->buses.items[unit->bus].name, unit->sc, resource_types[unit->type].word,
                number(out, unit->pmin), number(out, unit->pmax), number(out, unit->ramp_mw_per_min),
                number(out, unit->deb), unless_zero(out, unit->min_load_cost),
                unless_zero(out, unit->start_cost), unless_zero(out, unit->rmr_condition),
                number(out, unit->contract_price), if_so(unit->must_run),
                unless_zero(out, unit->start_minutes), unless_zero(out, unit->min_up_minutes),
                unless_zero(out, unit->min_down_minutes), number(out, unit->daily_starts),
                number(out, unit->initial_mw), number(out, unit->initial_minutes),
                unless_zero(out, unit->storage_mwh), stores ? number(out, unit->initial_mwh) : "",
                stores ? number(out, unit->efficiency) : "", number(out, unit->daily_mwh),
                number(out, unit->ra_mw), if_so(unit->contingency_only), if_so(unit->hourly_block),
                if_so(unit->discrete));
        if (with_ac)
            EXTEND_ROW(out, number(out, unit->min_mvar), number(out, unit->max_mvar),
                       unless_zero(out, unit->setpoint_pu));
    }
}

static void print_starts(const Case *grid, Buffer *out)
{
    EACH (const Resource, unit, grid->resources)
        EACH (const Start, start, unit->starts)
            ADD_ROW(headed(out, "resource,off_minutes,start_cost,start_minutes"), unit->name,
                    number(out, start->off_minutes), number(out, start->cost), number(out, start->minutes));
}

static void print_forbidden(const Case *grid, Buffer *out)
{
    EACH (const Resource, unit, grid->resources)
        EACH (const Forbidden, region, unit->forbidden)
            ADD_ROW(headed(out, "resource,from_mw,to_mw,crossing_minutes"), unit->name,
                    number(out, region->from_mw), number(out, region->to_mw),
                    unless_zero(out, region->crossing_minutes));
}

/* Starts a row with the numeric columns of `of`. Before the first row it writes the header, which ends in
 * `rest`. The caller ends the row. */
static void start_row_with_numbers(const NumberColumn *figures, const void *of, const char *rest, Buffer *out)
{
    bool first = !out->length;
    for (const NumberColumn *figure = figures; first && figure->name; figure++)
        buffer_printf(out, "%s,", figure->name);
    if (first)
        buffer_printf(out, "%s\n", rest);
    for (const NumberColumn *figure = figures; figure->name; figure++)
        buffer_printf(out, "%s,", number(out, *(const double *)((const char *)of + figure->offset)));
}

static void print_costs(const Case *grid, Buffer *out)
{
    EACH (const Resource, unit, grid->resources)
        if (unit->costs) {
            start_row_with_numbers(cost_columns, unit->costs, "resource,use_limited,method,deb_option", out);
            ADD_ROW(out, unit->name, if_so(unit->costs->use_limited),
                    unit->costs->registered ? "registered" : "", unit->costs->negotiated ? "negotiated" : "");
        }
}

static void print_contracts(const Case *grid, Buffer *out)
{
    EACH (const Resource, unit, grid->resources)
        if (unit->contract) {
            start_row_with_numbers(contract_columns, unit->contract, "resource", out);
            ADD_ROW(out, unit->name);
        }
}

static void print_regions(const Case *grid, Buffer *out)
{
    const char *header = "region,area,product,min_mw,max_mw";
    EACH (const Region, region, grid->regions) {
        for (int a = 0; a < grid->areas.count; a++)
            if (region->has_area[a] && region != &grid->regions.items[SYSTEM_REGION])
                ADD_ROW(headed(out, header), region->name, grid->areas.items[a].name, "", "", "");
        for (Service service = 0; service < SERVICE_COUNT; service++)
            if (!isnan(region->min_mw[service]) || isfinite(region->max_mw[service]))
                ADD_ROW(headed(out, header), region->name, "", services[service].word,
                        number(out, region->min_mw[service]), number(out, region->max_mw[service]));
    }
}

static const char *day_of(const Buffer *out, const Bid *bid)
{
    return bid->day == EVERY_DAY ? "" : arena_text(out->arena, day_label(bid->day).text);
}

static const char *priority_of(const BidStep *step)
{
    return step->priority ? priorities[step->priority].word : "";
}

static void print_bids(const Case *grid, Buffer *out)
{
    ADD_ROW(out, "resource", "mw", "price", "market", "product", "day", "hour", "self_schedule");
    EACH (const Resource, resource, grid->resources)
        EACH (const Bid, bid, resource->bids)
            EACH (const BidStep, step, bid->steps)
                if (!resource->cog)
                    ADD_ROW(out, resource->name, number(out, step->mw), number(out, step->price),
                            bid->market == BID_MARKET_BOTH ? "" : bid_markets[bid->market].word,
                            bid->product == PRODUCT_ENERGY ? "" : products[bid->product].word,
                            day_of(out, bid), unless_zero(out, bid->hour), priority_of(step));
}

static void print_demand(const Case *grid, Buffer *out)
{
    EACH (const Area, area, grid->areas)
        EACH (const Bid, bid, area->demand)
            EACH (const BidStep, step, bid->steps)
                ADD_ROW(headed(out, "area,mw,price,day,hour,self_schedule"), area->name,
                        number(out, step->mw), number(out, step->price), day_of(out, bid),
                        unless_zero(out, bid->hour), priority_of(step));
}

static void print_profile(const Profile *profile, const char *kind, const char *name, Buffer *out)
{
    const char *full_name =
        profile->actual.count + profile->forecast.count ? arena_printf(out->arena, "%s:%s", kind, name) : "";
    for (int forecast = 0; forecast <= 1; forecast++)
        EACH (const Point, point, *(forecast ? &profile->forecast : &profile->actual)) {
            Label time = time_rfc3339(point->time), value = number_exact(point->value);
            ADD_ROW(out, time.text, full_name, value.text, forecast ? bid_markets[BID_MARKET_DAM].word : "");
        }
}

static void print_series(const Case *grid, Buffer *out)
{
    ADD_ROW(out, "time", "series", "value", "market");
    print_profile(&grid->load_shape, "shape", "load", out);
    for (int type = 0; type < RESOURCE_TYPE_COUNT; type++)
        print_profile(&grid->type_shape[type], "shape", resource_types[type].word, out);
    EACH (const Area, area, grid->areas)
        print_profile(&area->load, "load", area->name, out);
    EACH (const Resource, resource, grid->resources)
        print_profile(&resource->available, "available", resource->name, out);
    EACH (const Region, region, grid->regions)
        for (Service service = 0; service < SERVICE_COUNT; service++)
            print_profile(&region->minimum[service], services[service].word, region->name, out);
}

CaseFiles case_print(Arena *arena, const Case *grid)
{
    static void (*const printers[CASE_COORDINATORS])(const Case *, Buffer *) = {
        [CASE_SETTINGS] = print_settings,
        [CASE_AREAS] = print_areas,
        [CASE_BUSES] = print_buses,
        [CASE_BRANCHES] = print_branches,
        [CASE_BIDS] = print_bids,
        [CASE_SERIES] = print_series,
        [CASE_RESOURCES] = print_resources,
        [CASE_PATHS] = print_paths,
        [CASE_CONTINGENCIES] = print_contingencies,
        [CASE_REGIONS] = print_regions,
        [CASE_DEMAND] = print_demand,
        [CASE_STARTS] = print_starts,
        [CASE_FORBIDDEN] = print_forbidden,
        [CASE_COSTS] = print_costs,
        [CASE_CONTRACTS] = print_contracts,
        [CASE_BLOCKS] = print_blocks,
    };
    CaseFiles files = {0};
    for (int f = 0; f < CASE_COORDINATORS; f++) {
        Arena scratch = {0};
        Buffer out = {.arena = &scratch};
        printers[f](grid, &out);
        files.files[f] = (File){case_file_names[f].word,
                                out.length ? arena_slice(arena, out.bytes, out.length) : NULL, out.length};
        arena_free(&scratch);
    }
    return files;
}
