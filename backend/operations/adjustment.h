/* The operator's adjustments to the load forecast (34.7). */
#pragma once

#include "backend/operations/desk.h"

/* An adjustment is not zero, and no larger than the load that it adjusts. */
bool adjustment_open(const Desk *desk, Record record, Instant now, Change *change, Error *error);
