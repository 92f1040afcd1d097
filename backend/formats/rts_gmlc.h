/* RTS-GMLC folders, as published and in Prescient's flat layout. gridcon-rts-gmlc(5) lists the conventions.
 */
#pragma once

#include "backend/grid/case.h"

/* The days of the data that become the case. */
typedef struct {
    Day first; /* 0 for the first day of the data */
    int count;
    bool or_fewer; /* take fewer days if the data ends sooner; otherwise that is an error */
} RtsDays;

/* Whether `path` is an RTS-GMLC folder: it or its SourceData holds gen.csv, and it holds no case.ini. */
bool rts_gmlc_is_folder(const char *path);

/* Reads the whole case, and makes its time zone that of the process. */
bool rts_gmlc_read(Arena *arena, const char *path, RtsDays days, Case *grid, Notes *notes, Error *error);
