/* How far the utilities have come with the orders to shed and to restore. */
#pragma once

#include "backend/market/outcome.h"
#include "backend/operations/desk.h"

/* Returns the share of an order that an area has yet to switch, at a time after it was given. Each utility
 * starts after a random delay, and finishes within shed_minutes. */
double switching_share_left(const Case *grid, const ShedOrder *order, int area, Instant now);

/* Returns by how much the load that is switched off at an area's buses passes what they have. */
double switching_beyond_load_mw(const Desk *desk, int area, double area_mw, Instant now);

/* Returns the demand by bus at a moment. It is that of RTD's interval, but with the load that is shed for
 * lines as it has really been switched, so that relief shows before RTD has seen it. */
double *switching_demand(const Desk *desk, Arena *arena, const Outcome *current, Instant now);
