/* The demand that a market clears against in an interval. */
#pragma once

#include "backend/grid/case.h"
#include "backend/market/overrides.h"

typedef struct {
    double *by_bus, *by_area;
    double *forecast_mw;  /* by area, less load shed */
    double load_mw;       /* the sum of forecast_mw */
    double shed_mw;       /* never more than an area's load */
    double adjustment_mw; /* the operator's addition to the forecast (31.5.3.1, 34.7) */
} Demand;

Demand demand_forecast(Arena *arena, const Case *grid, BidMarket market, const Overrides *overrides,
                       Window interval);

/* Sets each bus's demand from its area's. */
void demand_spread(const Demand *demand, const Case *grid);
