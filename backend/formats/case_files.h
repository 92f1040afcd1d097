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
    CASE_REGIONS, /* this and those after it may be missing */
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
    CASE_DEALS, /* one for each kind */
    CASE_DRILL =
        CASE_DEALS + DEAL_END, /* no folder has it: it joins the files of the case that it is played on */
    CASE_FILE_COUNT,
    FIRST_OPTIONAL_FILE = CASE_REGIONS
} CaseFile;

extern const Choice case_file_names[];

/* A missing file has NULL bytes. */
typedef struct {
    File files[CASE_FILE_COUNT];
} CaseFiles;

/* File names may be in any letter case. */
bool case_files_read(Arena *arena, const char *folder, CaseFiles *files, Notes *notes, Error *error);

/* Those that another folder has take the place of the case's own. */
bool case_files_replace(Arena *arena, const char *folder, CaseFiles *files, Error *error);

/* Writes a new folder, or fills an empty one. All of it appears or none. */
bool case_files_write(const CaseFiles *files, const char *folder, Error *error);

bool case_files_same(const CaseFiles *a, const CaseFiles *b);

/* Reads and checks the case, and makes its time zone that of the process. */
bool case_parse(Arena *arena, const CaseFiles *files, Case *grid, Notes *notes, Error *error);

/* The files that case_parse reads back as `grid`, less what no foreign format has: zones, stages and deals.
 */
CaseFiles case_print(Arena *arena, const Case *grid);
