/* Reads gen.csv: each unit's type, bus, limits and scheduling coordinator. */
#include <ctype.h>

#include "backend/formats/rts_reader.h"
#include "common/text.h"

enum { UID, BUS_ID, UNIT_TYPE, CATEGORY, FUEL, PMAX, PMIN, RAMP };
static const SheetColumn columns[] = {
    {"GEN UID"},
    {"Bus ID"},
    {"Unit Type"},
    {"Category", SHEET_TEXT, true},
    {"Fuel", SHEET_TEXT, true},
    {"PMax MW", SHEET_NUMBER},
    {"PMin MW", SHEET_NUMBER},
    {"Ramp Rate MW/Min", SHEET_NUMBER, true},
    {0},
};

static const Choice unit_types[] = {
    [RTS_CT] = {"CT"},
    [RTS_CC] = {"CC"},
    [RTS_STEAM] = {"STEAM"},
    [RTS_NUCLEAR] = {"NUCLEAR"},
    [RTS_HYDRO] = {"HYDRO"},
    [RTS_ROR] = {"ROR"},
    [RTS_PV] = {"PV"},
    [RTS_RTPV] = {"RTPV"},
    [RTS_CSP] = {"CSP"},
    [RTS_WIND] = {"WIND"},
    [RTS_STORAGE] = {"STORAGE"},
    [RTS_SYNC_COND] = {"SYNC-COND"},
    {0},
};

/* The resource type and category of each unit type. A thermal unit's category also has its fuel, as in "Gas
 * CT". */
static const struct {
    ResourceType type;
    const char *category;
} kinds[] = {
    [RTS_CT] = {RESOURCE_THERMAL, "CT"},           [RTS_CC] = {RESOURCE_THERMAL, "CC"},
    [RTS_STEAM] = {RESOURCE_THERMAL, "ST"},        [RTS_NUCLEAR] = {RESOURCE_NUCLEAR, "Nuclear"},
    [RTS_HYDRO] = {RESOURCE_HYDRO, "Hydro"},       [RTS_ROR] = {RESOURCE_HYDRO, "Hydro"},
    [RTS_PV] = {RESOURCE_SOLAR, "Solar PV"},       [RTS_RTPV] = {RESOURCE_SOLAR, "Solar RTPV"},
    [RTS_CSP] = {RESOURCE_SOLAR, "CSP"},           [RTS_WIND] = {RESOURCE_WIND, "Wind"},
    [RTS_STORAGE] = {RESOURCE_STORAGE, "Storage"},
};

/* Prescient's folders give a fuel by its first letter. */
static const char *fuel_of(const SheetRow *row, ResourceType type)
{
    static const char *const spellings[][2] = {{"NG", "Gas"}, {"G", "Gas"}, {"C", "Coal"}, {"O", "Oil"}};
    if (type != RESOURCE_THERMAL || !*row->texts[FUEL])
        return resource_types[type].word;
    for (int i = 0; i < COUNT(spellings); i++)
        if (text_same(row->texts[FUEL], spellings[i][0]))
            return spellings[i][1];
    return row->texts[FUEL];
}

/* Returns a unit's category. If gen.csv gives none, it is the one that the published system would use. */
static const char *category_of(Arena *arena, const SheetRow *row, RtsUnitType type)
{
    const char *fuel = fuel_of(row, kinds[type].type);
    if (*row->texts[CATEGORY])
        return row->texts[CATEGORY];
    if (kinds[type].type != RESOURCE_THERMAL)
        return kinds[type].category;
    return text_same(fuel, "Coal") ? fuel : arena_printf(arena, "%s %s", fuel, kinds[type].category);
}

/* Names a unit's coordinator. There is one for each area and fuel, so that no supplier is pivotal merely by
 * owning a whole area. */
static const char *coordinator_of(const RtsReader *reader, const SheetRow *row, const Resource *resource)
{
    const Case *grid = reader->grid;
    char *name = arena_printf(reader->arena, "GEN_%s_%s",
                              grid->areas.items[grid->buses.items[resource->bus].area].name,
                              fuel_of(row, resource->type));
    for (char *c = name; *c; c++)
        *c = (char)(*c == ' ' ? '_' : toupper((unsigned char)*c));
    return name;
}

static bool read_limits(const SheetRow *row, Resource *resource, Error *error)
{
    for (int c = PMAX; c <= RAMP; c++)
        if (row->numbers[c] < 0 && !(c == PMIN && resource->type == RESOURCE_STORAGE))
            return FAIL(error, "%s cannot be negative", columns[c].name);
    resource->pmax = row->numbers[PMAX];
    resource->pmin = row->numbers[PMIN];
    resource->ramp_mw_per_min = row->numbers[RAMP] > 0 ? row->numbers[RAMP] : INFINITY;
    return resource->pmin <= resource->pmax ||
           FAIL(error, "PMin MW %s is above PMax MW %s", row->texts[PMIN], row->texts[PMAX]);
}

static bool read_unit(RtsReader *reader, const SheetRow *row)
{
    Case *grid = reader->grid;
    const char *name = row->texts[UID];
    int type = 0;
    if (names_find(&grid->resource_names, name) >= 0 || names_find(&reader->left_out_units, name) >= 0)
        return FAIL(reader->error, "%s is listed twice", name);
    if (!choice_require(unit_types, "Unit Type", row->texts[UNIT_TYPE], &type, reader->error))
        return false;
    if (type == RTS_SYNC_COND)
        return names_add(&reader->left_out_units, reader->scratch, name);
    Resource resource = resource_new();
    resource.name = arena_text(reader->arena, name);
    resource.type = kinds[type].type;
    if (!names_require(&grid->bus_names, "bus", rts_id(reader->scratch, row->texts[BUS_ID]), &resource.bus,
                       reader->error) ||
        !read_limits(row, &resource, reader->error))
        return false;
    resource.sc = coordinator_of(reader, row, &resource);
    PUSH(reader->arena, grid->resources, resource);
    PUSH(reader->scratch, reader->units,
         (RtsUnit){(RtsUnitType)type, category_of(reader->scratch, row, (RtsUnitType)type)});
    return names_add(&grid->resource_names, reader->arena, resource.name);
}

bool rts_read_units(RtsReader *reader)
{
    Buffer left_out = {.arena = reader->scratch};
    if (!rts_read_rows(reader, "gen.csv", columns, read_unit))
        return false;
    EACH (const char *, name, reader->left_out_units.list)
        buffer_join(&left_out, ", ", *name);
    if (left_out.length)
        notes_add(reader->notes, "%s: synchronous condensers are left out: %s", reader->path, left_out.bytes);
    return reader->units.count > 0 ||
           FAIL_AT(reader->error, reader->path, 1, "there are no generators below the header");
}
