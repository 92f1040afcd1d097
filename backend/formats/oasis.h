/* Reports of the California ISO's OASIS: prices, load, and wind and solar, as CSV, XML, or a zip of either.
 */
#pragma once

#include "common/calendar.h"
#include "common/file.h"
#include "common/vocabulary.h"

/* The words are stored. The first five are a price and its parts. */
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

/* Each Market, and then these. The words are stored. */
enum { OASIS_HASP = MARKET_COUNT, OASIS_ACTUAL, OASIS_TWO_DAYS, OASIS_SEVEN_DAYS };
extern const Choice oasis_runs[];

typedef struct {
    Window interval;
    const char *name; /* of a node, a TAC area or a trading hub */
    OasisItem item;
    int run;
    double value;
} OasisFigure;

/* Those of the service that matter. */
enum { OASIS_NO_DATA = 1000, OASIS_TIMED_OUT = 1003, OASIS_TRY_LATER = 1015 };

typedef struct {
    LIST(OasisFigure) figures;
    int code; /* of an error that the service sent in place of a report, or 0 */
} OasisReport;

enum { LARGEST_UNZIPPED_MB = 512 };

/* Adds the file's figures. A report of no data is no error, and has none. */
bool oasis_read(Arena *arena, const File *file, OasisReport *report, Error *error);

/* For the two layouts. One row, by its texts; any of the last two may be empty. */
typedef struct {
    const char *start, *end, *name, *item, *run, *kind;
    double value;
} OasisRow;

bool oasis_take_row(Arena *arena, OasisRow row, OasisReport *report, Error *error);
bool oasis_read_xml(Arena *arena, const File *file, OasisReport *report, Error *error);
