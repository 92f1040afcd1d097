/* What changed on the supply side from one interval to the next, to say why a price moved. */
#pragma once

#include "backend/analysis/solved_interval.h"

/* Returns clauses such as "2 import bids rose to $999 (NW, SW)", the likeliest cause of a change of price
 * first: bids that were repriced, capacity that was lost or came back, hourly imports, wind and sun. */
Words price_change_supply(Arena *arena, const SolvedInterval *before, const SolvedInterval *now);

/* Returns the one or two likeliest causes of a rise of the system price, as one clause. */
const char *price_change_cause(Arena *arena, const SolvedInterval *before, const SolvedInterval *now);
