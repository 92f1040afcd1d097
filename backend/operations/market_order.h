/* Orders to the markets themselves: the timing of the day ahead (31.6), and RTD's other modes (34.5). */
#pragma once

#include "backend/operations/desk.h"

/* When the run for `start` is published, with any waiver. */
Instant order_publication(const Desk *desk, Market market, Instant start);

/* For a waiver, whose window ends at the new time, or an abort. `day` is the first that has no results yet.
 */
bool order_day_ahead(const Desk *desk, Record order, Instant day, Instant now, Change *change, Error *error);

/* Withdraws either, for a day that has no results yet. */
bool order_cancel(const Desk *desk, int id, Instant day, Instant now, Change *change, Error *error);
bool order_is_pending(const Desk *desk, const Record *record, Instant day);

/* For contingency, disturbance or manual dispatch, from `start`, the first interval that is not yet
 * published. */
bool order_dispatch(const Desk *desk, Record order, Instant start, Instant now, Change *change, Error *error);

/* When the next run is due and whose it is, given each market's first interval that is not yet published.
 * NEVER once the case has had all of its runs. */
Instant order_next_run(const Desk *desk, const Instant starts[MARKET_COUNT], Market *market);
