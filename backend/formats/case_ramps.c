/* Reads ramps.csv: the segments of a ramp rate that depends on a unit's output (30.7.7). */
#include "backend/formats/case_reader.h"

static bool read_segment(const CaseReader *reader, const SheetRow *row)
{
    Resource *resource = case_row_resource(reader, row);
    if (!resource)
        return false;
    const Tariff *tariff = &reader->grid->tariff;
    int count = resource->ramps.count;
    RampSegment own = {row->numbers[1], row->numbers[2]},
                below =
                    count ? resource->ramps.items[count - 1] : (RampSegment){resource->pmin, own.mw_per_min};
    if (count + 1 > tariff->ramp_segments || own.mw <= below.mw || own.mw > resource->pmax)
        return FAIL(reader->error,
                    "%s can have up to %g segments, whose tops rise from above its pmin to its pmax (30.7.7)",
                    resource->name, tariff->ramp_segments);
    if (own.mw_per_min <= 0 || own.mw_per_min > tariff->ramp_segment_ratio * below.mw_per_min ||
        below.mw_per_min > tariff->ramp_segment_ratio * own.mw_per_min)
        return FAIL(reader->error,
                    "a ramp must be above 0, and within %g times that of the segment below (30.7.7)",
                    tariff->ramp_segment_ratio);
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
