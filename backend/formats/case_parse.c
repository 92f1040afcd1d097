/* Reads a case's files in order, and parses areas.csv, buses.csv and branches.csv. */
#include <math.h>
#include <string.h>

#include "backend/formats/case_reader.h"
#include "backend/grid/ac_model.h"
#include "common/text.h"

enum { AREA_NAME, AREA_KIND, AREA_SC, AREA_RA, AREA_ZONE };
static const SheetColumn area_columns[] = {
    {"area"}, {"kind"}, {"sc"}, {"ra_mw", SHEET_NUMBER, true}, {"zone", SHEET_TEXT, true}, {0}};

static bool read_area(const CaseReader *reader, const SheetRow *row)
{
    Area area = {.sc = arena_text(reader->arena, row->texts[AREA_SC]), .ra_mw = row->numbers[AREA_RA]};
    int kind = 0;
    if (!case_define(reader, &reader->grid->area_names, "area", row->texts[AREA_NAME], &area.name) ||
        !choice_require(area_kinds, "kind", row->texts[AREA_KIND], &kind, reader->error))
        return false;
    area.kind = (AreaKind)kind;
    area.zone_name = *row->texts[AREA_ZONE] ? arena_text(reader->arena, row->texts[AREA_ZONE]) : NULL;
    PUSH(reader->arena, reader->grid->areas, area);
    return !(area.ra_mw < 0) || FAIL(reader->error, "ra_mw cannot be negative");
}

enum {
    BUS_NAME,
    BUS_AREA,
    BUS_LOAD,
    BUS_LABEL,
    BUS_STATION,
    BUS_KV,
    BUS_LOAD_MVAR,
    BUS_SHUNT,
    BUS_MIN_PU,
    BUS_MAX_PU
};
static const SheetColumn bus_columns[] = {
    {"bus"},
    {"area"},
    {"load_mw", SHEET_NUMBER},
    AC_COLUMN("name", SHEET_TEXT),
    AC_COLUMN("station", SHEET_TEXT),
    AC_COLUMN("kv", SHEET_NUMBER),
    AC_COLUMN("load_mvar", SHEET_NUMBER),
    AC_COLUMN("shunt_mvar", SHEET_NUMBER),
    AC_COLUMN("min_pu", SHEET_NUMBER),
    AC_COLUMN("max_pu", SHEET_NUMBER),
    {0},
};

static bool read_bus_ac(const CaseReader *reader, const SheetRow *row, Bus *bus)
{
    bus->label = *row->texts[BUS_LABEL] ? arena_text(reader->arena, row->texts[BUS_LABEL]) : NULL;
    bus->station = *row->texts[BUS_STATION] ? arena_text(reader->arena, row->texts[BUS_STATION]) : NULL;
    bus->kv = or_else(row->numbers[BUS_KV], 0);
    bus->load_mvar = or_else(row->numbers[BUS_LOAD_MVAR], 0);
    bus->shunt_mvar = or_else(row->numbers[BUS_SHUNT], 0);
    bus->min_pu = or_else(row->numbers[BUS_MIN_PU], 0);
    bus->max_pu = or_else(row->numbers[BUS_MAX_PU], 0);
    return ac_check_bus(bus, reader->error);
}

static bool read_bus(const CaseReader *reader, const SheetRow *row)
{
    Case *grid = reader->grid;
    Bus bus = {.load_mw = row->numbers[BUS_LOAD]};
    if (!case_define(reader, &grid->bus_names, "bus", row->texts[BUS_NAME], &bus.name) ||
        !names_require(&grid->area_names, "area", row->texts[BUS_AREA], &bus.area, reader->error) ||
        (!reader->without_ac && !read_bus_ac(reader, row, &bus)))
        return false;
    if (text_starts(bus.name, "LAP_") && names_find(&grid->area_names, bus.name + strlen("LAP_")) >= 0)
        return FAIL(reader->error, "%s is the name of an area's LAP; give the bus another", bus.name);
    PUSH(reader->arena, grid->buses, bus);
    return true;
}

enum {
    BRANCH_NAME,
    BRANCH_FROM,
    BRANCH_TO,
    BRANCH_X,
    BRANCH_LIMIT,
    BRANCH_SHIFT,
    BRANCH_IN_SERVICE,
    BRANCH_EMERGENCY,
    BRANCH_R,
    BRANCH_B,
    BRANCH_TAP
};
static const SheetColumn branch_columns[] = {
    {"branch"},
    {"from"},
    {"to"},
    {"x", SHEET_NUMBER},
    {"limit_mw", SHEET_NUMBER, true},
    {"shift_degrees", SHEET_NUMBER, true},
    {"in_service", SHEET_TEXT, true},
    {"emergency_mw", SHEET_NUMBER, true},
    {"r", SHEET_NUMBER, true},
    AC_COLUMN("b", SHEET_NUMBER),
    AC_COLUMN("tap", SHEET_NUMBER),
    {0},
};

static bool read_branch(const CaseReader *reader, const SheetRow *row)
{
    Case *grid = reader->grid;
    Error *error = reader->error;
    const char *in_service = row->texts[BRANCH_IN_SERVICE];
    Branch branch = {.r = or_else(row->numbers[BRANCH_R], 0),
                     .x = row->numbers[BRANCH_X],
                     .shift_degrees = or_else(row->numbers[BRANCH_SHIFT], 0),
                     .limit_mw = or_else(row->numbers[BRANCH_LIMIT], INFINITY)};
    if (!case_define(reader, &grid->branch_names, "branch", row->texts[BRANCH_NAME], &branch.name) ||
        !names_require(&grid->bus_names, "bus", row->texts[BRANCH_FROM], &branch.from, error) ||
        !names_require(&grid->bus_names, "bus", row->texts[BRANCH_TO], &branch.to, error) ||
        !sheet_switch("in_service", *in_service ? in_service : "yes", &branch.in_service, error))
        return false;
    if (branch.from == branch.to)
        return FAIL(error, "%s starts and ends at %s", branch.name, row->texts[BRANCH_FROM]);
    if (fabs(branch.x) < 1e-9)
        return FAIL(error, "x cannot be zero; for a bus tie use a small reactance, such as 0.0001");
    if (branch.r < 0)
        return FAIL(error, "r cannot be negative");
    if (branch.limit_mw < 0)
        return FAIL(error, "limit_mw cannot be negative; leave it empty for no limit");
    branch.emergency_mw = or_else(row->numbers[BRANCH_EMERGENCY], branch.limit_mw);
    if (branch.emergency_mw < branch.limit_mw)
        return FAIL(error, "emergency_mw needs a limit_mw, and cannot be below it");
    if (!reader->without_ac) {
        branch.b = or_else(row->numbers[BRANCH_B], 0);
        branch.tap = or_else(row->numbers[BRANCH_TAP], 0);
    }
    PUSH(reader->arena, grid->branches, branch);
    return ac_check_branch(&branch, error);
}

static bool has_rows(const CaseReader *reader, const File *file, int count)
{
    return count > 0 || FAIL_AT(reader->error, file->path, 1, "there are no rows below the header");
}

static bool read_lists(const CaseReader *reader, const File *files)
{
    Case *grid = reader->grid;
    bool ok = case_read_rows(reader, &files[CASE_AREAS], area_columns, read_area) &&
              has_rows(reader, &files[CASE_AREAS], grid->areas.count) &&
              case_read_rows(reader, &files[CASE_BUSES], bus_columns, read_bus) &&
              has_rows(reader, &files[CASE_BUSES], grid->buses.count) &&
              case_read_rows(reader, &files[CASE_BRANCHES], branch_columns, read_branch) &&
              case_read_resources(reader, &files[CASE_RESOURCES]) &&
              has_rows(reader, &files[CASE_RESOURCES], grid->resources.count);
    if (ok)
        case_finish(grid, reader->arena);
    /* The zonal market always has day-ahead schedules, and has none of the nodal market's services or
     * mitigation. */
    if (grid->uses.zonal)
        grid->uses = (MarketSwitches){.day_ahead = true, .losses = grid->uses.losses, .zonal = true};
    return ok;
}

static bool read_optional(const CaseReader *reader, const CaseFiles *files)
{
    static bool (*const readers[CASE_FILE_COUNT])(const CaseReader *, const File *) = {
        [CASE_SERIES] = case_read_series,
        [CASE_PATHS] = case_read_paths,
        [CASE_CONTINGENCIES] = case_read_contingencies,
        [CASE_REGIONS] = case_read_regions,
        [CASE_DEMAND] = case_read_demand,
        [CASE_STARTS] = case_read_starts,
        [CASE_FORBIDDEN] = case_read_forbidden,
        [CASE_COSTS] = case_read_costs,
        [CASE_CONTRACTS] = case_read_contracts,
        [CASE_BLOCKS] = case_read_blocks,
        [CASE_COORDINATORS] = case_read_coordinators,
        [CASE_CONFIGURATIONS] = case_read_configurations,
        [CASE_TRANSITIONS] = case_read_transitions,
        [CASE_RAMPS] = case_read_ramps,
    };
    for (int f = FIRST_OPTIONAL_FILE; f < CASE_DEALS; f++)
        if (files->files[f].size && !readers[f](reader, &files->files[f]))
            return false;
    return true;
}

static bool read_files(const CaseReader *reader, const CaseFiles *files)
{
    Case *grid = reader->grid;
    *grid = case_new();
    for (int f = 0; f < CASE_DRILL; f++)
        file_note_encoding(&files->files[f], reader->notes);
    bool ok = case_read_settings(reader, &files->files[CASE_SETTINGS]) && read_lists(reader, files->files) &&
              case_read_bids(reader, &files->files[CASE_BIDS]) && read_optional(reader, files) &&
              case_finish_multi_stage(reader, files) && case_read_deals(reader, files);
    for (int r = 0; r < grid->resources.count; r++)
        grid->resources.items[r].number = r;
    return ok;
}

bool case_parse(Arena *arena, const CaseFiles *files, Case *grid, Notes *notes, Error *error)
{
    Arena scratch = {0};
    CaseReader reader = {arena, &scratch, grid, notes, error};
    int notes_before = notes->lines.count;
    bool ok = read_files(&reader, files);
    if (!ok && files->is_stored) {
        const char *fault = arena_text(&scratch, error->message);
        notes->lines.count = notes_before;
        reader.without_ac = true;
        ok = read_files(&reader, files);
        if (ok)
            notes_add(notes, "%s; the case is read without its AC columns", fault);
    }
    arena_free(&scratch);
    return ok;
}
