/* How the desk bears on a market run: the overrides that it must obey, and the case as it has been amended.
 */
#pragma once

#include "backend/operations/desk.h"

/* 34.13.2: the run at `start` knows of a stuck unit only once it has been so for some intervals. */
bool record_is_noticed(const Desk *desk, const Record *record, Market market, Instant start);

/* What a market's run over `horizon` must obey. */
Overrides desk_overrides(const Desk *desk, Arena *arena, Market market, Window horizon);

/* Gives a copy of the case the bids that were submitted for the run at `start`, and the reference levels,
 * commitment costs and ramps that hold for its binding intervals. Returns how many changes that made. */
int desk_amend(const Desk *desk, Arena *arena, Market market, Instant start, Case *grid);

/* The real-time energy bid that counts for a resource in an interval, or NULL. `grid` is amended for it. */
const Bid *desk_energy_bid(const Desk *desk, const Case *grid, int resource, Window interval);

/* The desk's case, amended so. */
const Case *desk_case(const Desk *desk, Arena *arena, Market market, Instant start);
