/* ramps.csv */
#include "backend/formats/case_reader.h"

enum { MOST_SEGMENTS = 4, MOST_RATIO = 10 };

static bool read_segment(const CaseReader *reader, const SheetRow *row)
{
    Resource *resource = case_row_resource(reader, row);
    if (!resource)
        return false;
    int count = resource->ramps.count;
    RampSegment own = {row->numbers[1], row->numbers[2]},
                below =
                    count ? resource->ramps.items[count - 1] : (RampSegment){resource->pmin, own.mw_per_min};
    if (count == MOST_SEGMENTS || own.mw <= below.mw || own.mw > resource->pmax)
        return FAIL(
            reader->error,
            "%s can have up to four segments, whose tops rise from above its pmin to its pmax (30.7.7)",
            resource->name);
    if (own.mw_per_min <= 0 || own.mw_per_min > MOST_RATIO * below.mw_per_min ||
        below.mw_per_min > MOST_RATIO * own.mw_per_min)
        return FAIL(reader->error,
                    "a ramp is above 0, and within ten times that of the segment below (30.7.7)");
    resource->ramp_mw_per_min = count ? fmax(resource->ramp_mw_per_min, own.mw_per_min) : own.mw_per_min;
    PUSH(reader->arena, resource->ramps, own);
    return true;
}

bool case_read_ramps(const CaseReader *reader, const File *file)
{
    static const SheetColumn columns[] = {
        {"resource"}, {"mw", SHEET_NUMBER}, {"ramp_mw_per_min", SHEET_NUMBER}, {0}};
    if (!case_read_rows(reader, file, columns, read_segment))
        return false;
    EACH (const Resource, resource, reader->grid->resources)
        if (resource->ramps.count && resource->ramps.items[resource->ramps.count - 1].mw != resource->pmax)
            return FAIL_AT(reader->error, file->path, 0,
                           "the last segment of %s must reach its pmax of %s MW (30.7.7)", resource->name,
                           number_mw(resource->pmax).text);
    return true;
}
