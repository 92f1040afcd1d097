/* Setting and releasing flow limits (27.5.6). */
#pragma once

#include "backend/grid/limits.h"
#include "backend/operations/desk.h"

/* `mw` is the new limit, or INFINITY to release it. A branch has it both ways, and a path in its own
 * direction or with `reverse` in the other. An order that lasts as long as one in force replaces that; else
 * the later holds while both do. */
bool limit_order_open(const Desk *desk, Record order, double mw, bool reverse, Instant now, Change *change,
                      Error *error);
