/* Removing a bid (7.7.15.2). */
#pragma once

#include "backend/operations/desk.h"

/* The removal of an area's demand bid names no resource. */
static inline bool removal_is_of_demand(const Record *record)
{
    return record->kind == RECORD_REMOVAL && record->resource == ALL_RESOURCES;
}

/* The name of its resource or area. */
const char *removal_subject(const Case *grid, const Record *removal);

/* The whole bid for one product and market goes (7.7.15.2.2). There must be one, and it must not be removed
 * already. A unit that is on stands ready to give every reserve, so only an energy bid can be missing. */
bool removal_open(const Desk *desk, Record removal, Instant now, Change *change, Error *error);

/* Whether a submitted bid is for the removal's resource, product and market, and for some of its window. */
bool removal_covers(const Record *removal, const Submission *bid);

/* Whether the bid has been made again since, for some of a window. */
bool removal_was_answered(const Desk *desk, const Record *removal, Window window);
