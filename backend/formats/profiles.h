/* Shaping a case with a real day's load, wind and sun from OASIS. */
#pragma once

#include "backend/formats/oasis.h"
#include "backend/grid/case.h"

typedef struct {
    Day first_day; /* 0 for the day of the highest load */
    int days;
    /* use the reports' own MW; otherwise each peak is scaled to the case's load or capacity */
    bool real_size;
} ProfileOptions;

/* Moves the case to the chosen days, and replaces its load, wind and solar series where the reports have
 * them. */
bool profiles_apply(Arena *arena, const OasisReport *report, ProfileOptions options, Case *grid, Notes *notes,
                    Error *error);
