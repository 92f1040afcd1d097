/* One lossless interval on a case's own load and costs, with no bid caps and no ramps. */
#pragma once

#include "backend/market/offers.h"

typedef struct {
    double cost; /* $/h, with each unit's cost at pmin and without penalties */
    DispatchResult result;
} Clearing;

/* What clear_case dispatches: the bids of the case's first hour, against the load in its list of buses. */
DispatchInput clear_input(Arena *arena, const Case *grid);

/* With `hard_limits`, it fails where it would have to relax a flow limit or the balance. */
bool clear_case(Arena *arena, const Case *grid, bool hard_limits, Clearing *clearing, Notes *notes,
                Error *error);

/* Adds a line for each limit that was relaxed, and for a shortage or surplus. */
void clear_note_relaxations(const Case *grid, const DispatchResult *result, Notes *notes);
