/* The text of a PSS/E RAW file, cut into sections, records, lines and fields. Nothing here knows what a field
 * means, beyond the few that say how many lines a record has. */
#pragma once

#include "common/file.h"

/* In the order of the file. */
typedef enum {
    RAW_BUSES,
    RAW_LOADS,
    RAW_FIXED_SHUNTS,
    RAW_MACHINES,
    RAW_BRANCHES,
    RAW_SWITCHES, /* from version 34 */
    RAW_TRANSFORMERS,
    RAW_AREAS,
    RAW_DC_LINES,
    RAW_VSC_LINES,
    RAW_CORRECTIONS,
    RAW_MULTI_TERMINAL,
    RAW_MULTI_SECTION,
    RAW_ZONES,
    RAW_TRANSFERS,
    RAW_OWNERS,
    RAW_FACTS,
    RAW_SWITCHED_SHUNTS,
    RAW_GNE,
    RAW_INDUCTION,   /* from version 33 */
    RAW_SUBSTATIONS, /* from version 34 */
    RAW_SECTION_COUNT
} RawSection;

/* Returns what a section holds, in the plural, such as "fixed shunts". */
const char *raw_section_name(RawSection section);

typedef struct {
    const char *path;
    int number;
    const char **fields; /* without their quotes or the blanks around them */
    int count;
} RawLine;

/* A record is its first line. Any further lines follow that one in memory. */
typedef LIST(const RawLine *) RawRecords;

typedef struct {
    int version;
    double base_mva;
    RawRecords sections[RAW_SECTION_COUNT];
} RawFile;

/* Fails if the version is not 32 to 35, or if the file ends before the data that a power flow needs. */
bool raw_split(Arena *arena, const File *file, RawFile *raw, Error *error);

/* Returns a field, counted from 0, or "" if the line stops before it. */
const char *raw_text(const RawLine *line, int field);

/* A number to read from a line. An empty or missing field gives `fallback`, or is an error if that is NAN. */
typedef struct {
    const char *name; /* as in the format's manual */
    int field;
    double *value;
    double fallback;
} RawNumber;

bool raw_numbers(const RawLine *line, const RawNumber *numbers, int count, Error *error);

#define RAW_NUMBERS(line, error, ...)                                                                        \
    raw_numbers(line, (RawNumber[]){__VA_ARGS__}, COUNT(((RawNumber[]){__VA_ARGS__})), error)

/* Reads a code, which must be a whole number from `least` to `most`. */
bool raw_code(const RawLine *line, RawNumber code, int least, int most, Error *error);

#define FAIL_LINE(error, line, ...) FAIL_AT(error, (line)->path, (line)->number, __VA_ARGS__)
