/* Emergency measures other than dispatch and load shed: export cuts (40.6.11), assistance from a neighbour
 * (11.5.8.1), appeals to conserve (7.7.3), market suspensions (7.7.1), and a loss of communications
 * (7.7.14.2.2). */
#pragma once

#include "backend/operations/desk.h"

/* An import that never bids stands for a neighbour's emergency assistance. */
static inline bool resource_is_neighbour(const Resource *resource)
{
    return resource->type == RESOURCE_IMPORT && !resource->bids.count;
}

bool measure_open(const Desk *desk, Record measure, Instant now, Change *change, Error *error);

/* Returns the latest record of a kind that is in force at a time, or NULL. */
const Record *measure_in_force(const Desk *desk, RecordKind kind, Instant time);

/* Returns the suspension or the notice that suspends a market at a time, or NULL. */
const Record *measure_suspending(const Desk *desk, Market market, Instant time);
