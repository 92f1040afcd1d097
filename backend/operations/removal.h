/* Removing a bid (7.7.15.2). */
#pragma once

#include "backend/operations/desk.h"

/* The removal of an area's demand bid names no resource. */
static inline bool removal_is_of_demand(const Record *record)
{
    return record->kind == RECORD_REMOVAL && record->resource == ALL_RESOURCES;
}

/* Returns the name of the removal's resource or area. */
const char *removal_subject(const Case *grid, const Record *removal);

/* Opens a removal of the whole bid for one product and market (7.7.15.2.2). The bid must not be removed
 * already, and an energy bid must exist. A reserve bid need not, because a running unit stands ready to give
 * every reserve. */
bool removal_open(const Desk *desk, Record removal, Instant now, Change *change, Error *error);

/* Returns whether a submitted bid is for the removal's resource, product and market, and overlaps its window.
 */
bool removal_covers(const Record *removal, const Submission *bid);

/* Returns whether the removed bid has since been resubmitted for any part of `window`. */
bool removal_was_answered(const Desk *desk, const Record *removal, Window window);
