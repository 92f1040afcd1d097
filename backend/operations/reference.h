/* Reference level changes (30.11). */
#pragma once

#include "backend/operations/desk.h"

typedef struct {
    double fuel_price; /* NAN if the costs are stated instead */
    Levels costs;      /* NAN for each cost that is not stated */
    bool verified;
} LevelRequest;

/* Returns a resource's default bids for a window, with the changes that have been granted. */
Levels reference_levels(const Desk *desk, int resource, Window window);

/* Grants a request from the record's start to the end of that trading day. A verified request is granted in
 * full, and any other up to the thresholds. Sets `asked` to the default bids that were requested. */
bool reference_change(const Desk *desk, Record record, LevelRequest request, Instant now, Levels *asked,
                      Change *change, Error *error);
