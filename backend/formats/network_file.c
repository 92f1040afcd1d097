/* Names the case, the areas and the coordinators of a network file, which has no such names of its own. */
#include "backend/formats/network_file.h"

#include <string.h>

#include "common/text.h"

Case network_file_case(Arena *arena, const char *path)
{
    const char *base = basename(path), *dot = strrchr(base, '.');
    Case grid = case_new();
    grid.name = text_make_safe(arena_printf(
        arena, "%.*s", min_int(80, (int)(dot && dot > base ? (size_t)(dot - base) : strlen(base))), base));
    return grid;
}

int network_file_area(Arena *arena, Case *grid, const char *name)
{
    if (names_find(&grid->area_names, name) < 0) {
        Area area = {arena_text(arena, name), arena_printf(arena, "LOAD_%s", name), AREA_UDC, .ra_mw = NAN};
        names_add(&grid->area_names, arena, area.name);
        PUSH(arena, grid->areas, area);
    }
    return names_find(&grid->area_names, name);
}

bool network_file_add_resource(Arena *arena, Case *grid, Resource resource)
{
    resource.sc = arena_printf(arena, "GEN_%s", grid->areas.items[grid->buses.items[resource.bus].area].name);
    PUSH(arena, grid->resources, resource);
    return names_add(&grid->resource_names, arena, resource.name);
}

bool network_file_add_converter(Arena *arena, Case *grid, AcModel *model, const char *name, AcUnit converter)
{
    Resource resource = resource_new();
    resource.name = name;
    resource.bus = converter.bus;
    resource.type = RESOURCE_OTHER;
    resource.pmin = resource.pmax = converter.mw;
    resource.setpoint_pu = converter.setpoint_pu;
    if (converter.setpoint_pu == 0)
        converter.min_mvar = converter.max_mvar = converter.mvar;
    resource.min_mvar = converter.min_mvar;
    resource.max_mvar = converter.max_mvar;
    converter.on = true;
    PUSH(arena, model->units, converter);
    return network_file_add_resource(arena, grid, resource);
}
