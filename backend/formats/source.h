/* Where a case comes from: a case folder, an RTS-GMLC folder, a MATPOWER or RAW file, or the name of a
 * bundled case. */
#pragma once

#include "backend/formats/case_files.h"
#include "backend/grid/ac_model.h"

typedef struct {
    const char *path;
    const char *fuels; /* a file of unit types, or NULL; not for a folder */
    const char *day;   /* the first day, or NULL; not for a case folder */
    const char *days;  /* how many days, or NULL; not for a case folder */
    bool without_ac;   /* read it as the releases that had no AC power flow did */
} Source;

/* Reads the source as the files of a case folder, with defaults for what it lacks. case_parse checks them. */
bool source_files(Arena *arena, Source source, CaseFiles *files, Notes *notes, Error *error);

/* Reads the source's --day and --days. An option that was not given leaves its result unchanged. */
bool source_calendar(Source source, Day *first_day, int *days, Error *error);

/* Reads a case exactly as its files give it, without the defaults that a market needs. */
bool source_case(Arena *arena, const char *path, Case *grid, Notes *notes, Error *error);

/* The same, for a power flow. If the source stores an operating point, `model` gets it, and is otherwise left
 * as it is. */
bool source_network(Arena *arena, const char *path, Case *grid, AcModel *model, Notes *notes, Error *error);
