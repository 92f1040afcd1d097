/* Reports of the California ISO's OASIS: prices, load, and wind and solar, as CSV, XML, or a zip of either.
 */
#pragma once

#include "common/calendar.h"
#include "common/file.h"
#include "common/vocabulary.h"

/* What a figure measures. The first five are an LMP and its components. The words of oasis_items are stored
 * in the database, and so cannot change. */
typedef enum {
    OASIS_LMP,
    OASIS_ENERGY,
    OASIS_CONGESTION,
    OASIS_LOSS,
    OASIS_GHG,
    OASIS_LOAD,
    OASIS_SOLAR,
    OASIS_WIND
} OasisItem;
extern const Choice oasis_items[];

/* The run that a figure comes from is a Market or one of these. The words of oasis_runs are stored too. */
enum { OASIS_HASP = MARKET_COUNT, OASIS_ACTUAL, OASIS_TWO_DAYS, OASIS_SEVEN_DAYS };
extern const Choice oasis_runs[];

typedef struct {
    Window interval;
    const char *name; /* of a node, a TAC area or a trading hub */
    OasisItem item;
    int run;
    double value;
} OasisFigure;

/* The error codes of OASIS that are handled specially. */
enum { OASIS_NO_DATA = 1000, OASIS_TIMED_OUT = 1003, OASIS_TRY_LATER = 1015 };

typedef struct {
    LIST(OasisFigure) figures;
    int code; /* of an error that the service sent in place of a report, or 0 */
} OasisReport;

enum { LARGEST_UNZIPPED_MB = 512 };

/* Adds the file's figures to `report`. An answer of "no data" adds none, and is not an error. */
bool oasis_read(Arena *arena, const File *file, OasisReport *report, Error *error);

/* One row of a CSV or XML report, as text. `run` and `kind` may be empty. */
typedef struct {
    const char *start, *end, *name, *item, *run, *kind;
    double value;
} OasisRow;

bool oasis_take_row(Arena *arena, OasisRow row, OasisReport *report, Error *error);
bool oasis_read_xml(Arena *arena, const File *file, OasisReport *report, Error *error);
