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
