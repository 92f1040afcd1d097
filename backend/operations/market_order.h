/* Orders to the markets themselves: delaying or aborting the day-ahead market (31.6), and running RTD in
 * another mode (34.5). */
#pragma once

#include "backend/operations/desk.h"

/* Returns when the run for `start` is published, allowing for any timing waiver. */
Instant order_publication(const Desk *desk, Market market, Instant start);

/* Opens a timing waiver, whose window ends at the new time of publication, or an abort. `day` is the start of
 * the first trading day that has no day-ahead results yet. */
bool order_day_ahead(const Desk *desk, Record order, Instant day, Instant now, Change *change, Error *error);

/* Withdraws a waiver or an abort for a day that has no results yet. */
bool order_cancel(const Desk *desk, int id, Instant day, Instant now, Change *change, Error *error);

/* Returns whether the record is a waiver or an abort for `day` that has not been withdrawn. */
bool order_is_pending(const Desk *desk, const Record *record, Instant day);

/* Opens a contingency, disturbance or manual dispatch from `start`, the first unpublished interval of RTD. */
bool order_dispatch(const Desk *desk, Record order, Instant start, Instant now, Change *change, Error *error);

/* Returns when the next run is due and sets `market` to its market, given each market's first unpublished
 * interval. Returns NEVER once the case has had all of its runs. */
Instant order_next_run(const Desk *desk, const Instant starts[MARKET_COUNT], Market *market);
