/* What the parts of the RAW reader share. Each part adds to the case and to the AC model together, so that an
 * item has the same place in both. */
#pragma once

#include "backend/formats/psse.h"
#include "backend/formats/psse_text.h"

/* What is left out of the sections that are read, for the one warning. */
typedef enum {
    LEFT_ISOLATED_BUSES,
    LEFT_IDLE_LOADS,
    LEFT_IDLE_SHUNTS,
    LEFT_IDLE_MACHINES,
    LEFT_IDLE_TRANSFORMERS,
    LEFT_IDLE_DC_LINES,
    LEFT_REMOTE_CONTROL,
    LEFT_TAP_CONTROL,
    LEFT_SHUNT_CONTROL,
    LEFT_OUT_COUNT
} LeftOut;

typedef struct {
    Arena *arena, *scratch;
    RawFile raw;
    NetworkOptions options;
    Case *grid;
    AcModel *model;
    Names bus_numbers; /* of every bus of the file */
    LIST(struct RawBus {
        int place;          /* in the case, or -1 if it is isolated */
        bool holds_voltage; /* its type lets its machines hold a voltage */
    })
    buses;                          /* in the order of `bus_numbers` */
    Names area_numbers, area_names; /* of the file's area records, in the same order */
    Names unknown_fuels;
    int machine_count, branch_rows; /* so far */
    int unbounded_machines;         /* those whose PT or PB is the format's stand-in for none */
    int left_out[LEFT_OUT_COUNT];
    Notes *notes;
    Error *error;
} RawReader;

typedef bool RawRecordReader(RawReader *reader, const RawLine *line);

/* Rounds MW or Mvar that were worked out to a watt, so that a case folder does not show seventeen digits. */
static inline double psse_tidy(double mw)
{
    return round(mw * 1e6) / 1e6;
}

/* psse_buses.c */
RawRecordReader psse_read_area, psse_read_bus, psse_read_load, psse_read_fixed_shunt,
    psse_read_switched_shunt;

/* Adds a shunt to a bus of the case, but not of the model. Its MW count as load. */
void psse_add_case_shunt(const RawReader *reader, int place, double mw, double mvar);

/* Finds the bus whose number is in a field. A minus, which marks a metered end, is ignored. */
bool psse_bus(const RawReader *reader, const RawLine *line, const char *name, int field, struct RawBus *bus);

/* Returns text as part of a name that can be typed: each run of other characters than letters and digits
 * becomes an underscore, or is dropped at the ends. */
const char *psse_word(Arena *arena, const char *text);

/* Returns a circuit's or a machine's id as such a word. It is 1 unless given. */
const char *psse_id(Arena *arena, const RawLine *line, int field);

/* psse_machines.c, psse_transformers.c and psse_dc_lines.c */
RawRecordReader psse_read_machine, psse_read_transformer, psse_read_dc_line, psse_read_vsc_line;

/* psse_branches.c */
RawRecordReader psse_read_branch, psse_read_switch;

typedef struct {
    double limit_mw, emergency_mw;
} RawRatings;

/* Reads the first three ratings, which start at `field`. */
bool psse_ratings(const RawReader *reader, const RawLine *line, int field, RawRatings *ratings);

/* Adds a branch whose impedances are on BASE_MVA, as the next row. It is left out if an end is isolated. */
bool psse_add_branch(RawReader *reader, const RawLine *line, const char *circuit, AcBranch branch,
                     RawRatings ratings);
