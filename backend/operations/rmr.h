/* The rules that an RMR contract adds to instructions: its payment options, and the use of a Condition 2
 * unit out of market. */
#pragma once

#include "backend/market/outcome.h"
#include "backend/operations/desk.h"

/* Sets a dispatch's option to `chosen`, or if that is -1 to the option that the unit's bids imply (41.5.1).
 */
bool rmr_set_option(const Desk *desk, Record *dispatch, int chosen, Instant now, Error *error);

/* Zonal 31.1.3.4: fails if it is too late to change the option of a dispatch. */
bool rmr_check_option_open(const Desk *desk, const Record *dispatch, Instant now, Error *error);

/* Returns whether a dispatch was issued in time for the day-ahead market of its first day. */
bool rmr_is_day_ahead(const Desk *desk, const Record *dispatch, Instant issued);

bool rmr_notice_open(const Desk *desk, Record notice, Instant now, Change *change, Error *error);

/* Zonal 30.6.1.2.2: an exceptional dispatch that raises a Condition 2 unit for the system's needs must follow
 * a notice, and every other unit that could help in time must be on. `last` is RTD's last result. `helps`
 * says by resource which could help, or is NULL for all. */
bool rmr_check_out_of_market(const Desk *desk, const Record *order, const Outcome *last, const bool *helps,
                             Instant now, Error *error);

/* Returns the limits that a contract's use has passed, such as "starts and hours", or NULL if there are none.
 */
const char *rmr_limit_passed(Contract contract);
