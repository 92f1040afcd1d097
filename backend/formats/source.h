/* Where a case comes from: a case folder, an RTS-GMLC folder a MATPOWER file, or the name of a bundled case.
 */
#pragma once

#include "backend/formats/case_files.h"

typedef struct {
    const char *path;
    const char *fuels; /* a file of unit types, or NULL; for MATPOWER only */
    const char *day;   /* the first day, or NULL; not for a case folder */
    const char *days;  /* how many days, or NULL; likewise */
} Source;

/* The source as the files of a case folder, with defaults for what it lacks. They are not yet checked. */
bool source_files(Arena *arena, Source source, CaseFiles *files, Notes *notes, Error *error);

/* Its day and its number of days. Either stays as it is if it is not given. */
bool source_calendar(Source source, Day *first_day, int *days, Error *error);

/* The source as it stands, with no defaults. */
bool source_case(Arena *arena, const char *path, Case *grid, Notes *notes, Error *error);
