/* The power transfer distribution factors (PTDFs), or shift factors, of flow limits. The latest are cached,
 * because the same few limits bind run after run. */
#pragma once

#include "backend/grid/network.h"

/* Returns, for each bus, what one more MW there adds to a limit's flow when its island's reference bus takes
 * that MW. */
double *ptdf_of(const Network *network, Arena *arena, int limit);

/* Returns, for each island, the mean of values by bus, weighted by each bus's share of its island. */
double *ptdf_mean(const Network *network, Arena *arena, const double *by_bus, const double *share);

/* Returns what the loss of a unit adds to a limit's flow for each MW that the unit gave, when the load takes
 * up its output in these shares. It is 0 unless the limit holds after the loss of a unit. */
double ptdf_of_lost_unit(const Network *network, int limit, const double *share);

/* The load reference (27.1.1.1): each bus's share of its island's demand. With no demand they weigh equally.
 */
void ptdf_load_shares(const Network *network, const double *demand_mw, double *share);
