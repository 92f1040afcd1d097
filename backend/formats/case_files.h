/* The files of a case folder, as bytes. The database keeps a case in this form. */
#pragma once

#include "backend/grid/case.h"
#include "common/file.h"

typedef enum {
    CASE_SETTINGS,
    CASE_AREAS,
    CASE_BUSES,
    CASE_BRANCHES,
    CASE_RESOURCES,
    CASE_BIDS,
    CASE_REGIONS, /* this file and those after it are optional */
    CASE_SERIES,
    CASE_PATHS,
    CASE_CONTINGENCIES,
    CASE_DEMAND,
    CASE_STARTS,
    CASE_FORBIDDEN,
    CASE_COSTS,
    CASE_CONTRACTS,
    CASE_BLOCKS,
    CASE_COORDINATORS,
    CASE_CONFIGURATIONS,
    CASE_TRANSITIONS,
    CASE_RAMPS,
    CASE_DEALS, /* the first of the deal files, one for each kind of deal */
    CASE_DRILL =
        /* a drill's script: never in a case folder, but stored with the case that it is played on */
    CASE_DEALS + DEAL_TABLE_COUNT,
    CASE_FILE_COUNT,
    FIRST_OPTIONAL_FILE = CASE_REGIONS
} CaseFile;

extern const Choice case_file_names[];

/* A missing file has NULL bytes. */
typedef struct CaseFiles {
    File files[CASE_FILE_COUNT];
    /* A database may hold these files from a release that ignored the AC columns. A fault in those columns is
     * then a warning, and the case does without them. */
    bool is_stored;
    const struct CaseFiles *without_ac; /* what such a release made of the same source, or NULL */
} CaseFiles;

/* Reads the files of a case folder. Their names may be in any letter case. */
bool case_files_read(Arena *arena, const char *folder, CaseFiles *files, Notes *notes, Error *error);

/* Replaces those of `files` that `folder` also has. */
bool case_files_replace(Arena *arena, const char *folder, CaseFiles *files, Error *error);

/* Writes the files into a new or empty folder. Either all of them appear or none does. */
bool case_files_write(const CaseFiles *files, const char *folder, Error *error);

bool case_files_same(const CaseFiles *a, const CaseFiles *b);

/* Reads and checks the case, and makes its time zone that of the process. */
bool case_parse(Arena *arena, const CaseFiles *files, Case *grid, Notes *notes, Error *error);

/* Returns the files that case_parse reads back as `grid`. Zones, multi-stage generators and deals, which no
 * imported format has, are not written. */
CaseFiles case_print(Arena *arena, const Case *grid);
