/* Outages, derates and re-rates (9.3.3), and the trips and stuck units of the simulated grid. */
#pragma once

#include "backend/operations/desk.h"

/* Returns the name of the record's resource or branch. */
const char *outage_subject(const Desk *desk, const Record *outage);

/* Makes `outage` an outage of the resource or branch with this name. If both have the name, the resource is
 * meant. */
bool outage_name(const Desk *desk, const char *name, Record *outage, Error *error);

bool outage_open(const Desk *desk, Record outage, Instant now, Change *change, Error *error);

/* Opens a derate, which lowers a maximum or a ramp rate, or raises a minimum. A minimum is raised only for an
 * ambient, mechanical or environmental cause. */
bool outage_derate(const Desk *desk, Record record, Instant now, Change *change, Error *error);

bool outage_stick(const Desk *desk, Record stuck, Instant now, Change *change, Error *error);

/* Ends the record that now keeps the equipment in `outage` out or stuck. A trip is ended before any other
 * outage. */
bool outage_end(const Desk *desk, Record outage, Instant now, Change *change, Error *error);

/* Returns the minutes after a trip within which the forced outage must be reported (9.3.10.3). */
double outage_report_minutes(const Tariff *tariff, const Record *outage);

/* Returns the trip that `outage` reports, if the report comes too late at `now`. Otherwise returns NULL. */
const Record *outage_reported_late(const Desk *desk, const Record *outage, Instant now);

static inline bool record_is_trip(const Record *record)
{
    return record_is_outage(record->kind) && record->outage.cause == CAUSE_TRIP && !record->cancelled;
}

/* The user in whose name the simulated grid acts, as when its relays open a line. */
#define GRID_USER "grid"
