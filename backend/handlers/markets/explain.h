/* What the handlers of `explain price` and `explain unit` share. An explanation solves nothing: it rebuilds
 * the offers of a published interval, and reads them against the stored result. */
#pragma once

#include "backend/analysis/solved_interval.h"
#include "backend/handlers/call.h"

/* Reads --market and --at, which default to RTD and now. */
bool explain_read_interval(const Call *call, Market *market, Instant *at);

/* Returns "FMM at 14:00", marked if the interval is advisory. */
const char *explain_interval_name(const Call *call, Market market, const Outcome *outcome);

/* Returns "Since 13:55 it is up $8.13", followed by the causes if there are any. */
const char *explain_change(const Call *call, const Outcome *before, double change, const Buffer *causes);

/* Adds a row for one part of a price. */
typedef struct {
    const char *part, *name;
    double now, before;                /* `before` is NAN if there is no interval before */
    double shadow_price, shift_factor; /* NAN where they do not apply */
} PriceRow;

void explain_add_row(const Call *call, Market market, PriceRow row);

/* explain_service.c: explains the price of the ancillary service that --service names. */
bool explain_service(Call *call, Market market, Instant at);
