/* Writing a case as the files of a case folder. */
#include <math.h>

#include "backend/formats/case_files.h"
#include "common/render.h"

static void add_row(Buffer *out, const char *const *cells, int count)
{
    for (int i = 0; i < count; i++) {
        render_csv_field(cells[i], out);
        buffer_add(out, i + 1 < count ? "," : "\n");
    }
}

#define ADD_ROW(out, ...) add_row(out, (const char *[]){__VA_ARGS__}, COUNT(((const char *[]){__VA_ARGS__})))

/* Empty for "none" and "unlimited". */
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
    buffer_printf(
        out, "\n[market]\nday_ahead = %s\nreserves = %s\nlosses = %s\nmitigation = %s\nflexible_ramp = %s\n",
        yes_or_no(grid->uses.day_ahead), yes_or_no(grid->uses.reserves), yes_or_no(grid->uses.losses),
        yes_or_no(grid->uses.mitigation), yes_or_no(grid->uses.flexible_ramp));
    buffer_add(out, "\n[tariff]\n");
    tariff_print_changes(&grid->tariff, out);
}

static void print_areas(const Case *grid, Buffer *out)
{
    ADD_ROW(out, "area", "kind", "sc");
    EACH (const Area, area, grid->areas)
        ADD_ROW(out, area->name, area_kinds[area->kind].word, area->sc);
}

static void print_buses(const Case *grid, Buffer *out)
{
    ADD_ROW(out, "bus", "area", "load_mw");
    EACH (const Bus, bus, grid->buses)
        ADD_ROW(out, bus->name, grid->areas.items[bus->area].name, number(out, bus->load_mw));
}

static void print_branches(const Case *grid, Buffer *out)
{
    ADD_ROW(out, "branch", "from", "to", "x", "limit_mw", "shift_degrees", "in_service", "emergency_mw", "r");
    EACH (const Branch, branch, grid->branches)
        ADD_ROW(out, branch->name, grid->buses.items[branch->from].name, grid->buses.items[branch->to].name,
                number(out, branch->x), number(out, branch->limit_mw),
                unless_zero(out, branch->shift_degrees), branch->in_service ? "" : "no",
                branch->emergency_mw == branch->limit_mw ? "" : number(out, branch->emergency_mw),
                unless_zero(out, branch->r));
}

static void print_paths(const Case *grid, Buffer *out)
{
    if (grid->paths.count)
        ADD_ROW(out, "path", "branch", "weight", "limit_mw", "reverse_limit_mw");
    EACH (const Path, path, grid->paths)
        EACH (const FlowTerm, term, path->terms)
            ADD_ROW(out, path->name, grid->branches.items[term->branch].name, number(out, term->weight),
                    number(out, path->limit_mw), number(out, path->reverse_limit_mw));
}

static void print_contingencies(const Case *grid, Buffer *out)
{
    if (grid->contingencies.count)
        ADD_ROW(out, "contingency", "branch");
    EACH (const Contingency, contingency, grid->contingencies)
        EACH (const int, branch, contingency->branches)
            ADD_ROW(out, contingency->name, grid->branches.items[*branch].name);
}

static void print_resources(const Case *grid, Buffer *out)
{
    ADD_ROW(out, "resource", "bus", "sc", "type", "pmin", "pmax", "ramp_mw_per_min", "deb", "min_load_cost",
            "start_cost", "rmr_condition", "contract_price");
    EACH (const Resource, unit, grid->resources)
        ADD_ROW(out, unit->name, grid->buses.items[unit->bus].name, unit->sc, resource_types[unit->type].word,
                number(out, unit->pmin), number(out, unit->pmax), number(out, unit->ramp_mw_per_min),
                number(out, unit->deb), unless_zero(out, unit->min_load_cost),
                unless_zero(out, unit->start_cost), unless_zero(out, unit->rmr_condition),
                number(out, unit->contract_price));
}

static void print_bids(const Case *grid, Buffer *out)
{
    ADD_ROW(out, "resource", "mw", "price", "market", "product", "day", "hour");
    EACH (const Resource, resource, grid->resources)
        EACH (const Bid, bid, resource->bids) {
            Label day = bid->day == EVERY_DAY ? (Label){""} : day_label(bid->day);
            EACH (const BidStep, step, bid->steps)
                ADD_ROW(out, resource->name, number(out, step->mw), number(out, step->price),
                        bid->market == BID_MARKET_BOTH ? "" : bid_markets[bid->market].word,
                        bid->product == PRODUCT_ENERGY ? "" : products[bid->product].word, day.text,
                        unless_zero(out, bid->hour));
        }
}

static void print_points(const Series *series, const char *kind, const char *name, Buffer *out)
{
    const char *full_name = series->count ? arena_printf(out->arena, "%s:%s", kind, name) : "";
    EACH (const Point, point, *series) {
        Label time = time_rfc3339(point->time);
        ADD_ROW(out, time.text, full_name, number(out, point->value));
    }
}

static void print_series(const Case *grid, Buffer *out)
{
    ADD_ROW(out, "time", "series", "value");
    print_points(&grid->load_shape, "shape", "load", out);
    for (int type = 0; type < RESOURCE_TYPE_COUNT; type++)
        print_points(&grid->type_shape[type], "shape", resource_types[type].word, out);
    EACH (const Area, area, grid->areas)
        print_points(&area->load, "load", area->name, out);
    EACH (const Resource, resource, grid->resources)
        print_points(&resource->available, "available", resource->name, out);
}

CaseFiles case_print(Arena *arena, const Case *grid)
{
    static void (*const printers[CASE_FILE_COUNT])(const Case *, Buffer *) = {
        [CASE_SETTINGS] = print_settings,
        [CASE_AREAS] = print_areas,
        [CASE_BUSES] = print_buses,
        [CASE_BRANCHES] = print_branches,
        [CASE_BIDS] = print_bids,
        [CASE_SERIES] = print_series,
        [CASE_RESOURCES] = print_resources,
        [CASE_PATHS] = print_paths,
        [CASE_CONTINGENCIES] = print_contingencies,
    };
    CaseFiles files;
    for (int f = 0; f < CASE_FILE_COUNT; f++) {
        Arena scratch = {0};
        Buffer out = {.arena = &scratch};
        printers[f](grid, &out);
        files.files[f] = (File){case_file_names[f].word,
                                out.length ? arena_slice(arena, out.bytes, out.length) : NULL, out.length};
        arena_free(&scratch);
    }
    return files;
}
