/* Chooses the contingencies that a preview studies. A small case has all of them studied. In a large case
 * that would take several times as long as the rest of the preview, so only those nearest the change are. */
#pragma once

#include "backend/analysis/grid_state.h"

typedef struct {
    const bool *is_chosen; /* by contingency; NULL if all are */
    int count;
} Shortlist;

/* Returns the `most` contingencies that the change from one state to the other bears on most, and those that
 * the case lists. A unit ranks by the change of its output. A branch ranks by the change of its own flow, or
 * of that on a loaded branch beside it, which would have to take its flow over. */
Shortlist shortlist_contingencies(Arena *arena, const GridState *before, const GridState *after, int most);
