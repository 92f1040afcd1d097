/* Turns the operator's actions into overrides for a market run. */
#pragma once

#include "backend/operations/desk.h"

/* Returns whether the run at `start` knows of the record. A run knows of a stuck unit only after
 * non_compliant_intervals (34.13.2), and of any other record at once. */
bool record_is_noticed(const Desk *desk, const Record *record, Market market, Instant start);

/* Returns the overrides that a market's run over `horizon` must obey. */
Overrides desk_overrides(const Desk *desk, Arena *arena, Market market, Window horizon);
