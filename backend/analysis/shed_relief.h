/* What load shed at a bus does to the flow on a line, on the present topology.
 *
 * Generation falls by as much as the load does. The units of the line's island give it up in proportion to
 * their output, apart from those whose output relieves the line, which the market keeps up. So
 *
 *     effectiveness[bus] = (those units' mean PTDF) - PTDF[bus], in the direction of the flow. */
#pragma once

#include "backend/grid/network.h"

/* Returns, by bus, the MW that one MW shed there takes off a limit's flow. `direction` is the flow's sign. */
double *shed_relief_by_bus(const Network *network, Arena *arena, int limit, int direction,
                           const double *output_mw);
