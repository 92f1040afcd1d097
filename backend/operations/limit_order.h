/* Setting and releasing flow limits (27.5.6). */
#pragma once

#include "backend/grid/limits.h"
#include "backend/operations/desk.h"

/* Opens a limit order. `mw` is the new limit, or INFINITY to release the limit. On a branch it applies in
 * both directions. On a path it applies in the path's direction, or with `reverse` in the other. A new order
 * replaces an order in force if it lasts at least as long. Otherwise the newer order prevails while both are
 * in force. */
bool limit_order_open(const Desk *desk, Record order, double mw, bool reverse, Instant now, Change *change,
                      Error *error);
