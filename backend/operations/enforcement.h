/* Orders that the markets enforce a contingency that the case does not list (27.5.6). */
#pragma once

#include "backend/grid/network.h"
#include "backend/operations/desk.h"

/* Checks an order. `network` is the one in which it begins. A contingency that would split that network is
 * refused, because no limit on a flow keeps a part from being cut off. */
bool enforcement_open(const Desk *desk, const Network *network, Record order, Instant now, Change *change,
                      Error *error);

/* Returns for each contingency whether the case or an order has the markets enforce it at a time. */
bool *enforcement_by_contingency(const Desk *desk, Arena *arena, Instant time);
