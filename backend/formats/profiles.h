/* Shaping a case with a real day's load, wind and sun from OASIS. */
#pragma once

#include "backend/formats/oasis.h"
#include "backend/grid/case.h"

typedef struct {
    Day first_day; /* 0 for the day of the highest load */
    int days;
    bool real_size; /* the MW are the reports' own; else the peak of each is the case's load or capacity */
} Shaping;

/* Moves the case to those days, and replaces the series of whatever the reports have. */
bool profiles_apply(Arena *arena, const OasisReport *report, Shaping shaping, Case *grid, Notes *notes,
                    Error *error);
