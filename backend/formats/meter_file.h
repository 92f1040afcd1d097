/* Meter data that a coordinator submits: a table as gridcon-meters(5) describes. */
#pragma once

#include "backend/grid/meters.h"
#include "common/file.h"

/* Reads the file as five-minute readings, in order of time. All must lie within `ended`, the intervals that
 * are over. One bad row refuses the whole file. */
bool meter_file_read(Arena *arena, const Case *grid, const File *file, Window ended, ReadingList *readings,
                     Notes *notes, Error *error);
