/* The state and the parts of rts_gmlc_read. Each part may rely on those that rts_gmlc_read calls before
 * it. */
#pragma once

#include "backend/formats/case_reader.h"
#include "backend/formats/rts_gmlc.h"

typedef enum {
    RTS_CT,
    RTS_CC,
    RTS_STEAM,
    RTS_NUCLEAR, /* the last that burns fuel */
    RTS_HYDRO,
    RTS_ROR,
    RTS_PV,
    RTS_RTPV,
    RTS_CSP,
    RTS_WIND,
    RTS_STORAGE,
    RTS_SYNC_COND
} RtsUnitType;

/* What the folder says about a resource that is needed while reading, but is not kept in the case. */
typedef struct {
    RtsUnitType type;
    const char *category; /* as reserves.csv names it, such as "Gas CT" */
    const char *store;    /* its name in storage.csv, or NULL */
    bool must_take;
} RtsUnit;

/* A row of reserves.csv. */
typedef struct {
    const char *name;
    int line;
    Service service;
    int region;
    double minutes;   /* within which it must be delivered */
    Names categories; /* of the units that may provide it; empty for any */
} RtsProduct;

typedef enum { RTS_DAY_AHEAD, RTS_REAL_TIME, RTS_SIMULATION_COUNT } RtsSimulation;

/* A row of timeseries_pointers.csv: where a series is, and what it fills. */
typedef struct {
    int line;
    RtsSimulation simulation;
    const char *path;
    bool exists;
    const char *column, *other_column; /* the file may use either name */
    Profile *profile;
    double most_mw;
    bool is_reserve;
    bool is_minimum; /* a PMin series, which stands in only where there is no PMax series */
} RtsPointer;

typedef struct {
    Arena *arena;   /* for the case */
    Arena *scratch; /* for the rest */
    Case *grid;
    Notes *notes;
    Error *error;
    const char *folder; /* the folder that holds gen.csv */
    const char *path;   /* of the table whose rows are being read */

    LIST(RtsUnit) units; /* one for each resource */
    Names left_out_units, left_out_products;
    LIST(RtsProduct) products;
    Instant period_seconds[RTS_SIMULATION_COUNT];
    LIST(RtsPointer) pointers;
    Names remarked; /* the subjects that have already had a warning */
} RtsReader;

/* Sets `path` to the file `name` within `folder`, and returns whether it exists. `name` may lead through
 * subfolders, and may differ from the real path in letter case. */
bool rts_find(Arena *arena, const char *folder, const char *name, const char **path);

const char *rts_path(const RtsReader *reader, const char *name);
bool rts_has_file(const RtsReader *reader, const char *name);

typedef bool RtsRowReader(RtsReader *reader, const SheetRow *row);

/* Reads a table of the folder and calls `read_row` for each row. The file and line are added to any error. */
bool rts_read_rows(RtsReader *reader, const char *name, const SheetColumn *columns, RtsRowReader *read_row);

/* Returns a bus's or an area's ID, which is the same whether it is written 101 or 101.0. */
const char *rts_id(Arena *arena, const char *text);
const char *rts_area_name(Arena *arena, const char *id);

/* Returns true only the first time that it is called for `subject`, so that a warning is given once. */
bool rts_first_mention(RtsReader *reader, const char *subject);

/* Rounds to four decimals, so that the case's files stay readable. */
static inline double rts_round(double value)
{
    return round(value * 1e4) / 1e4;
}

static inline bool rts_burns_fuel(const RtsUnit *unit)
{
    return unit->type <= RTS_NUCLEAR && !unit->must_take;
}

bool rts_read_network(RtsReader *reader);
bool rts_read_units(RtsReader *reader);
bool rts_read_storage(RtsReader *reader);
bool rts_read_reserves(RtsReader *reader);
bool rts_read_pointers(RtsReader *reader);
bool rts_read_costs(RtsReader *reader);
void rts_bid_reserves(RtsReader *reader);

/* Sets the calendar and fills the profiles. Sets `from_start` if the case starts on the data's first day. */
bool rts_read_profiles(RtsReader *reader, RtsDays days, bool *from_start);

bool rts_read_initial_status(RtsReader *reader);
