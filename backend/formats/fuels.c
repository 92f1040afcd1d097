/* Matches a fuel's name to a resource type by keywords, and reads the table that --fuels names. */
#include "backend/formats/fuels.h"

#include <string.h>

#include "backend/formats/sheet.h"
#include "common/text.h"

/* The first keyword that occurs in a fuel's name decides its type. */
static const struct {
    const char *word;
    ResourceType type;
} keywords[] = {
    {"pumped", RESOURCE_PUMPED_STORAGE},
    {"solar", RESOURCE_SOLAR},
    {"photovoltaic", RESOURCE_SOLAR},
    {"batter", RESOURCE_STORAGE},
    {"storage", RESOURCE_STORAGE},
    {"hydro", RESOURCE_HYDRO},
    {"wind", RESOURCE_WIND},
    {"nuclear", RESOURCE_NUCLEAR},
    {"geothermal", RESOURCE_GEOTHERMAL},
    {"biomass", RESOURCE_BIOMASS},
    {"landfill", RESOURCE_BIOMASS},
    {"waste", RESOURCE_BIOMASS},
    {"wood", RESOURCE_BIOMASS},
    {"import", RESOURCE_IMPORT},
    {"gas", RESOURCE_THERMAL},
    {"coal", RESOURCE_THERMAL},
    {"petroleum", RESOURCE_THERMAL},
    {"oil", RESOURCE_THERMAL},
    {"condenser", RESOURCE_OTHER},
    {"other", RESOURCE_OTHER},
};

bool fuel_type(const char *fuel, ResourceType *type)
{
    static const Choice thermal_codes[] = {{"ng"}, {"dfo"}, {"rfo"}, {0}}; /* as in mpc.genfuel */
    int named = choice_find(thermal_codes, fuel) >= 0 ? RESOURCE_THERMAL : choice_find(resource_types, fuel);
    for (int i = 0; named < 0 && i < COUNT(keywords); i++)
        if (strcasestr(fuel, keywords[i].word))
            named = (int)keywords[i].type;
    *type = named < 0 ? RESOURCE_OTHER : (ResourceType)named;
    return named >= 0;
}

const char *fuel_decoded(const char *fuel)
{
    static const char *const codes[][2] = {
        {"hydrops", "pumped"}, {"ess", "storage"},       {"jetfuel", "oil"},       {"lng", "gas"},
        {"refuse", "biomass"}, {"wasteheat", "thermal"}, {"syncgen", "condenser"}, {"sync_cond", "condenser"},
        {"dl", "other"},       {"unknown", "other"}};
    for (int i = 0; i < COUNT(codes); i++)
        if (text_same(fuel, codes[i][0]))
            return codes[i][1];
    return fuel;
}

ResourceType fuel_type_noted(const char *fuel, Names *noted, Arena *arena, Notes *notes)
{
    ResourceType type = RESOURCE_OTHER;
    if (!fuel_type(fuel, &type) && names_add(noted, arena, fuel))
        notes_add(notes, "the fuel '%s' is not known; its units have the type other",
                  error_excerpt(fuel).text);
    return type;
}

bool fuels_read(Arena *arena, const File *file, FuelList *list, Error *error)
{
    enum { FUEL_TYPE, FUEL, BUS };
    static const SheetColumn columns[] = {
        {"fuel_type", SHEET_TEXT, true}, {"fuel", SHEET_TEXT, true}, {"bus", SHEET_NUMBER, true}, {0}};
    Sheet sheet;
    if (!sheet_read(arena, file, columns, NULL, &sheet, error))
        return false;
    *list = (FuelList){file->path};
    EACH (const SheetRow, row, sheet.rows) {
        const char *fuel = row->texts[*row->texts[FUEL_TYPE] ? FUEL_TYPE : FUEL];
        if (!*fuel)
            return FAIL_AT(error, file->path, row->line,
                           "there is no fuel in a column named FuelType or fuel");
        PUSH(arena, list->rows, (FuelRow){row->line, fuel, row->numbers[BUS]});
    }
    return true;
}

bool fuels_check_count(const FuelList *list, const char *path, int generators, Error *error)
{
    return list->rows.count == generators ||
           FAIL_AT(error, list->path, 1, "it has %d rows, but %s has %d generators", list->rows.count, path,
                   generators);
}

bool fuels_check_bus(const FuelList *list, int index, double bus, Error *error)
{
    const FuelRow *row = &list->rows.items[index];
    return isnan(row->bus) || row->bus == bus ||
           FAIL_AT(error, list->path, row->line,
                   "this is at bus %s, but generator %d is at bus %s; list them in the case's order",
                   number_exact(row->bus).text, index + 1, number_exact(bus).text);
}
