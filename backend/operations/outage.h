/* Forced outages of resources and branches, which the simulation is told of. */
#pragma once

#include "backend/operations/desk.h"

/* The resource's or the branch's name. */
const char *outage_subject(const Desk *desk, const Record *outage);

/* Sets the kind and the subject of `outage` by a name. A resource comes before a branch of the same name. */
bool outage_name(const Desk *desk, const char *name, Record *outage, Error *error);

bool outage_open(const Desk *desk, Record outage, Instant now, Change *change, Error *error);

/* Ends the open outage of the same subject. */
bool outage_end(const Desk *desk, Record outage, Instant now, Change *change, Error *error);
