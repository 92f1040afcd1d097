/* Shift factors of flow limits. The same few limits bind run after run, so the last ones found are kept. */
#pragma once

#include "backend/grid/network.h"

/* For each bus, what one more MW there adds to a limit's flow, if its island's reference bus takes it. */
double *ptdf_of(const Network *network, Arena *arena, int limit);

/* For each island, the mean of values by bus, given each bus's share of its island. */
double *ptdf_mean(const Network *network, Arena *arena, const double *by_bus, const double *share);

/* Returns what the loss of a unit adds to a limit's flow for each MW that the unit gave, when the load takes
 * up its output in these shares. It is 0 unless the limit holds after the loss of a unit. */
double ptdf_of_lost_unit(const Network *network, int limit, const double *share);

/* The load reference (27.1.1.1): each bus's share of its island's demand. With no demand they weigh equally.
 */
void ptdf_load_shares(const Network *network, const double *demand_mw, double *share);
