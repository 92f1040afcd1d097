/* The operator's adjustments to the load forecast (34.7). */
#pragma once

#include "backend/operations/desk.h"

/* Opens a forecast adjustment. It must not be zero, nor larger than the load that it adjusts. */
bool adjustment_open(const Desk *desk, Record record, Instant now, Change *change, Error *error);
