/* One series file of an RTS-GMLC folder. It has a row for each period and a column for each object, or a row
 * for each day and a column for each period. Rows may be in any order. */
#pragma once

#include "backend/formats/sheet.h"
#include "backend/grid/series.h"
#include "common/names.h"

typedef LIST(Day) Days;

/* Lists the days for which the file has rows, in order. Fails if there are none. */
bool rts_series_days(Arena *arena, const char *path, Days *days, Error *error);

/* A period, and the row that gives it. */
typedef struct {
    Instant time;
    const SheetRow *row;
    int column; /* of its value if the row is a whole day; otherwise -1 */
} RtsPeriod;

typedef struct {
    Sheet sheet;
    LIST(RtsPeriod) periods; /* in order of time; one may be given twice */
} RtsSeriesFile;

/* What to read of a file. The rest is skipped unchecked. */
typedef struct {
    const char *path;
    Instant period_seconds;
    DayRange days;
    Names objects;
} RtsSeriesPart;

bool rts_series_read(Arena *arena, RtsSeriesPart part, RtsSeriesFile *file, Error *error);

/* Returns in `series` a point for each period, from the column named `name` or else `other_name`. */
bool rts_series_values(Arena *arena, const RtsSeriesFile *file, const char *name, const char *other_name,
                       Series *series, Error *error);
