/* The table of outages and the reading of one from a request, which feeds and simulated events also use. */
#pragma once

#include "backend/handlers/records.h"

extern const RecordTable outage_table;

/* Starts an outage of the resource or the branch that the request names. */
bool outage_from_request(const Call *call, Record *outage);
