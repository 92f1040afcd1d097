/* Reads regions.csv: a row puts an area in a region, or sets a region's limits for a service, or does both.
 */
#include "backend/formats/case_reader.h"

enum { NAME, AREA, PRODUCT, MIN_MW, MAX_MW };
static const SheetColumn columns[] = {{"region"},
                                      {"area", SHEET_TEXT, true},
                                      {"product", SHEET_TEXT, true},
                                      {"min_mw", SHEET_NUMBER, true},
                                      {"max_mw", SHEET_NUMBER, true},
                                      {0}};

static bool read_limits(const SheetRow *row, Region *region, Error *error)
{
    double min_mw = row->numbers[MIN_MW], max_mw = or_else(row->numbers[MAX_MW], INFINITY);
    int service = 0;
    if (!*row->texts[PRODUCT])
        return (isnan(min_mw) && isinf(max_mw)) ||
               FAIL(error, "min_mw and max_mw need a product, such as spin");
    if (!choice_require(services, "product", row->texts[PRODUCT], &service, error))
        return false;
    if (min_mw < 0 || max_mw < or_else(min_mw, 0))
        return FAIL(error, "min_mw cannot be negative, nor max_mw below it");
    if ((!isnan(region->min_mw[service]) && region->min_mw[service] != min_mw) ||
        (isfinite(region->max_mw[service]) && region->max_mw[service] != max_mw))
        return FAIL(error, "an earlier row gives %s other limits for %s", region->name,
                    services[service].word);
    region->min_mw[service] = min_mw;
    region->max_mw[service] = max_mw;
    return true;
}

static bool read_row(const CaseReader *reader, const SheetRow *row)
{
    Case *grid = reader->grid;
    int place = names_find(&grid->region_names, row->texts[NAME]), area = 0;
    if (place < 0 && !*row->texts[AREA])
        return FAIL(reader->error, "the first row of %s must name an area; only system has them all",
                    row->texts[NAME]);
    Region *region = place < 0
                         ? case_add_region(grid, reader->arena, arena_text(reader->arena, row->texts[NAME]))
                         : &grid->regions.items[place];
    if (*row->texts[AREA] &&
        !names_require(&grid->area_names, "area", row->texts[AREA], &area, reader->error))
        return false;
    region->has_area[area] |= *row->texts[AREA] != '\0';
    return read_limits(row, region, reader->error);
}

bool case_read_regions(const CaseReader *reader, const File *file)
{
    return case_read_rows(reader, file, columns, read_row);
}
