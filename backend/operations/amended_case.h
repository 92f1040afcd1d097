/* The case as a market run sees it, with the desk's submissions and reports applied. */
#pragma once

#include "backend/operations/desk.h"

/* Amends `grid`, a copy of the case, with the bids that were submitted for the run at `start`, and with the
 * reference levels, commitment costs and ramps that hold for its binding intervals. Returns the number of
 * changes. */
int desk_amend(const Desk *desk, Arena *arena, Market market, Instant start, Case *grid);

/* Returns a copy of the desk's case that desk_amend has amended. */
const Case *desk_case(const Desk *desk, Arena *arena, Market market, Instant start);

/* Returns the real-time energy bid that counts for a resource in an interval, or NULL. `grid` must have been
 * amended for that interval. */
const Bid *desk_energy_bid(const Desk *desk, const Case *grid, int resource, Window interval);
