/* Outages, derates and re-rates (9.3.3), and what the simulation is told has tripped or stuck. */
#pragma once

#include "backend/operations/desk.h"

/* The resource's or the branch's name. */
const char *outage_subject(const Desk *desk, const Record *outage);

/* Sets the kind and the subject of `outage` by a name. A resource comes before a branch of the same name. */
bool outage_name(const Desk *desk, const char *name, Record *outage, Error *error);

bool outage_open(const Desk *desk, Record outage, Instant now, Change *change, Error *error);

/* A derate lowers a maximum or a ramp. A minimum can only be raised, and only for three causes. */
bool outage_derate(const Desk *desk, Record record, Instant now, Change *change, Error *error);

bool outage_stick(const Desk *desk, Record stuck, Instant now, Change *change, Error *error);

/* Ends what now keeps the same subject out or stuck, a trip first. */
bool outage_end(const Desk *desk, Record outage, Instant now, Change *change, Error *error);
