/* Finds a meter by its name, and gives the word for the quality of a reading. */
#include "backend/grid/meters.h"

bool meter_named(const Case *grid, const char *name, int *meter, Error *error)
{
    int node = names_find(&grid->node_names, name),
        area = node >= 0 && node < grid->areas.count ? node : names_find(&grid->area_names, name);
    if (area < 0 || names_find(&grid->resource_names, name) >= 0)
        return names_require(&grid->resource_names, "resource or area", name, meter, error);
    *meter = meter_of_area(grid, area);
    return true;
}

const char *quality_word(Quality quality)
{
    static const char *const words[] = {NULL, "administrative", "submitted", "corrected", "estimated"};
    return words[quality];
}

const Resource *meter_resource(const Case *grid, int meter)
{
    return meter < grid->resources.count ? &grid->resources.items[meter] : NULL;
}
