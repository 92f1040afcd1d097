/* The outlook in a few short lines, for the overview and the status line. Every figure has its time. */
#pragma once

#include "views/view.h"

typedef struct {
    const char *text;
    Emphasis emphasis;
} OutlookLine;

typedef LIST(OutlookLine) OutlookLines;

/* Returns up to five lines of about 34 characters, the most important first. `steps` may be empty. */
OutlookLines outlook_lines(Arena *arena, Row status, const Table *steps);

/* Returns one sentence on the coming shortfall, or NULL if there is none. */
const char *outlook_sentence(Arena *arena, Row status);

/* Load against capacity, for the overview. views/outlook.c defines it. */
extern const Graph outlook_brief_graph;
