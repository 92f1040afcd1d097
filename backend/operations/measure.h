/* The measures of an emergency beside dispatch and load shed: export cuts (40.6.11), assistance from a
 * neighbour (11.5.8.1), appeals to conserve, suspended markets (7.7.1), and a loss of communications
 * (7.7.14.2.2). */
#pragma once

#include "backend/operations/desk.h"

/* An import that never bids stands for a neighbour's emergency assistance. */
static inline bool resource_is_neighbour(const Resource *resource)
{
    return resource->type == RESOURCE_IMPORT && !resource->bids.count;
}

bool measure_open(const Desk *desk, Record measure, Instant now, Change *change, Error *error);

/* The latest record of a kind that is in force at a time, or NULL. */
const Record *measure_in_force(const Desk *desk, RecordKind kind, Instant time);

/* The suspension or the notice that has a market suspended at a time, or NULL. */
const Record *measure_suspending(const Desk *desk, Market market, Instant time);
