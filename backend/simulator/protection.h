/* The settings of the simulated relays. relays.c acts on them, and a preview warns by them. */
#pragma once

#include "backend/operations/desk.h"

/* Returns, by branch, the flow beyond what it can carry for as long as it likes. A branch trips when that has
 * been above zero for overload_trip_minutes. */
double *protection_excess_mw(const Desk *desk, Arena *arena, const double *flow_mw, Instant time);

/* Returns the load that under-frequency relays shed when they act. */
double protection_shed_mw(const Desk *desk, double load_mw, Instant time);
