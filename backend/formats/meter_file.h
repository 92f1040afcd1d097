/* Meter data that a coordinator submits: a table as gridcon-meters(5) describes. */
#pragma once

#include "backend/grid/meters.h"
#include "common/file.h"

/* Gives a reading for each five minutes, in the order of time. All must lie within `ended`. One fault refuses
 * the file. */
bool meter_file_read(Arena *arena, const Case *grid, const File *file, Window ended, ReadingList *readings,
                     Notes *notes, Error *error);
