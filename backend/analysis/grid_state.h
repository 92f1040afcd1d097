/* The grid at one moment, as an analysis of its flows needs it. */
#pragma once

#include "backend/grid/limits.h"
#include "backend/grid/network.h"

typedef struct {
    const Network *network; /* without the branches that are out */
    Ratings ratings;
    const double *output_mw; /* by resource */
    /* By bus. In each island the load also takes up losses, any imbalance and the output of a unit that is
     * lost, in proportion to this demand. That is the reference of the market's shift factors (27.1.1.1). */
    const double *demand_mw;
} GridState;
