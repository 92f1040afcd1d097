/* The dispatch of `gridcond clear`: one lossless interval on a case's own load and costs, with no bid caps
 * and no ramps. The market runs use clearing.h instead. */
#pragma once

#include "backend/market/offers.h"

typedef struct {
    double cost; /* $/h, with each unit's cost at pmin and without penalties */
    DispatchResult result;
} Clearing;

/* Returns what clear_case dispatches: the bids of the case's first hour, against each bus's load_mw. */
DispatchInput clear_input(Arena *arena, const Case *grid);

/* Dispatches the case. With `hard_limits`, fails if a flow limit or the power balance would be relaxed. */
bool clear_case(Arena *arena, const Case *grid, bool hard_limits, Clearing *clearing, Notes *notes,
                Error *error);

/* Adds a note for each limit that was relaxed, and for a shortage or surplus. */
void clear_note_relaxations(const Case *grid, const DispatchResult *result, Notes *notes);
