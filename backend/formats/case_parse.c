/* areas.csv, buses.csv, branches.csv and resources.csv, and the order in which a case is read. */
#include <math.h>
#include <string.h>

#include "backend/formats/case_reader.h"
#include "common/text.h"

static double or_else(double number, double fallback)
{
    return isnan(number) ? fallback : number;
}

/* Keeps a name that must be new. */
static bool define(const CaseReader *reader, Names *names, const char *noun, const char *text,
                   const char **name)
{
    *name = arena_text(reader->arena, text);
    return names_add(names, reader->arena, *name) ||
           FAIL(reader->error, "%s %s is listed twice (letter case does not tell names apart)", noun, text);
}

enum { AREA_NAME, AREA_KIND, AREA_SC };
static const SheetColumn area_columns[] = {{"area"}, {"kind"}, {"sc"}, {0}};

static bool read_area(const CaseReader *reader, const SheetRow *row)
{
    Area area = {.sc = arena_text(reader->arena, row->texts[AREA_SC])};
    int kind = 0;
    if (!define(reader, &reader->grid->area_names, "area", row->texts[AREA_NAME], &area.name) ||
        !choice_require(area_kinds, "kind", row->texts[AREA_KIND], &kind, reader->error))
        return false;
    area.kind = (AreaKind)kind;
    PUSH(reader->arena, reader->grid->areas, area);
    return true;
}

enum { BUS_NAME, BUS_AREA, BUS_LOAD };
static const SheetColumn bus_columns[] = {{"bus"}, {"area"}, {"load_mw", SHEET_NUMBER}, {0}};

static bool read_bus(const CaseReader *reader, const SheetRow *row)
{
    Case *grid = reader->grid;
    Bus bus = {.load_mw = row->numbers[BUS_LOAD]};
    if (!define(reader, &grid->bus_names, "bus", row->texts[BUS_NAME], &bus.name) ||
        !names_require(&grid->area_names, "area", row->texts[BUS_AREA], &bus.area, reader->error))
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
    BRANCH_R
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
    if (!define(reader, &grid->branch_names, "branch", row->texts[BRANCH_NAME], &branch.name) ||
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
    PUSH(reader->arena, grid->branches, branch);
    return true;
}

enum {
    UNIT_NAME,
    UNIT_BUS,
    UNIT_SC,
    UNIT_TYPE,
    UNIT_PMIN,
    UNIT_PMAX,
    UNIT_RAMP,
    UNIT_DEB,
    UNIT_MIN_LOAD_COST,
    UNIT_START_COST,
    UNIT_RMR_CONDITION,
    UNIT_CONTRACT_PRICE
};
static const SheetColumn resource_columns[] = {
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

static bool read_resource(const CaseReader *reader, const SheetRow *row)
{
    Case *grid = reader->grid;
    Error *error = reader->error;
    double condition = or_else(row->numbers[UNIT_RMR_CONDITION], 0);
    Resource resource = {
        .sc = arena_text(reader->arena, row->texts[UNIT_SC]),
        .pmin = row->numbers[UNIT_PMIN],
        .pmax = row->numbers[UNIT_PMAX],
        .ramp_mw_per_min = or_else(row->numbers[UNIT_RAMP], INFINITY),
        .deb = row->numbers[UNIT_DEB],
        .contract_price = row->numbers[UNIT_CONTRACT_PRICE],
        .min_load_cost = or_else(row->numbers[UNIT_MIN_LOAD_COST], 0),
        .start_cost = or_else(row->numbers[UNIT_START_COST], 0),
        .rmr_condition = (int)condition,
    };
    if (!define(reader, &grid->resource_names, "resource", row->texts[UNIT_NAME], &resource.name) ||
        !names_require(&grid->bus_names, "bus", row->texts[UNIT_BUS], &resource.bus, error) ||
        !read_type(row->texts[UNIT_TYPE], &resource.type, error))
        return false;
    if (resource.pmin > resource.pmax)
        return FAIL(error, "pmin %s is above pmax %s", row->texts[UNIT_PMIN], row->texts[UNIT_PMAX]);
    if (resource.ramp_mw_per_min <= 0)
        return FAIL(error, "ramp_mw_per_min must be above zero; leave it empty for no limit");
    if (condition != 0 && condition != 1 && condition != 2)
        return FAIL(error, "rmr_condition must be 1 or 2, or empty for a unit with no RMR contract");
    PUSH(reader->arena, grid->resources, resource);
    return true;
}

static const struct {
    CaseFile file;
    const SheetColumn *columns;
    bool (*read_row)(const CaseReader *reader, const SheetRow *row);
} lists[] = {
    {CASE_AREAS, area_columns, read_area},
    {CASE_BUSES, bus_columns, read_bus},
    {CASE_BRANCHES, branch_columns, read_branch},
    {CASE_RESOURCES, resource_columns, read_resource},
};

static bool read_lists(const CaseReader *reader, const CaseFiles *files)
{
    for (int i = 0; i < COUNT(lists); i++) {
        const File *file = &files->files[lists[i].file];
        Sheet sheet;
        if (!sheet_read(reader->scratch, file, lists[i].columns, reader->notes, &sheet, reader->error))
            return false;
        if (sheet.rows.count == 0 && lists[i].file != CASE_BRANCHES)
            return FAIL_AT(reader->error, file->path, 1, "there are no rows below the header");
        EACH (const SheetRow, row, sheet.rows)
            if (!lists[i].read_row(reader, row))
                return FAILED_AT(reader->error, file->path, row->line);
    }
    case_finish(reader->grid, reader->arena);
    return true;
}

static bool read_optional(const CaseReader *reader, const CaseFiles *files)
{
    static bool (*const readers[CASE_FILE_COUNT])(const CaseReader *, const File *) = {
        [CASE_SERIES] = case_read_series,
        [CASE_PATHS] = case_read_paths,
        [CASE_CONTINGENCIES] = case_read_contingencies};
    for (int f = CASE_SERIES; f < CASE_FILE_COUNT; f++)
        if (files->files[f].size && !readers[f](reader, &files->files[f]))
            return false;
    return true;
}

bool case_parse(Arena *arena, const CaseFiles *files, Case *grid, Notes *notes, Error *error)
{
    Arena scratch = {0};
    CaseReader reader = {arena, &scratch, grid, notes, error};
    *grid = case_new();
    for (int f = 0; f < CASE_FILE_COUNT; f++)
        file_note_encoding(&files->files[f], notes);
    bool ok = case_read_settings(&reader, &files->files[CASE_SETTINGS]) && read_lists(&reader, files) &&
              case_read_bids(&reader, &files->files[CASE_BIDS]) && read_optional(&reader, files);
    arena_free(&scratch);
    return ok;
}
