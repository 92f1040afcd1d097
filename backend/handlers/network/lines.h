/* The present flows and the names of limits, for the handlers that show or relieve a line. */
#pragma once

#include "backend/analysis/line_status.h"
#include "backend/handlers/call.h"

/* Finds the flows at this moment from the units' outputs. They hold until the spare topology is used again.
 */
bool call_flows_now(const Call *call, FlowsNow *flows);

/* Returns a limit's name: "LINE1", or "LINE1 after LOSE_LINE2". */
const char *call_limit_name(const Call *call, int number);
