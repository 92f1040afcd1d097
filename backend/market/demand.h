/* The demand that the market clears against in an interval. */
#pragma once

#include "backend/grid/case.h"
#include "backend/market/overrides.h"

typedef struct {
    double *by_bus;
    double load_mw;       /* the forecast, less load shed */
    double shed_mw;       /* never more than an area's load */
    double adjustment_mw; /* the operator's addition to the forecast (34.7) */
} Demand;

Demand demand_forecast(Arena *arena, const Case *grid, const Overrides *overrides, Window interval);
