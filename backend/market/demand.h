/* The demand that a market clears against in an interval. */
#pragma once

#include "backend/market/outcome.h"
#include "backend/market/overrides.h"

typedef struct {
    double *by_bus, *by_area;
    double *forecast_mw;  /* by area, less load shed */
    double load_mw;       /* the sum of forecast_mw */
    double shed_mw;       /* never more than an area's load */
    double adjustment_mw; /* the operator's addition to the forecast (31.5.3.1, 34.7) */
    BusCuts bus_cuts;     /* the part of shed_mw that is at particular buses, with each bus once */
} Demand;

Demand demand_forecast(Arena *arena, const Case *grid, BidMarket market, const Overrides *overrides,
                       Window interval);

/* Sets each bus's demand from its area's. */
void demand_spread(const Demand *demand, const Case *grid);

/* Returns a bus's part of its area's load, before any is shed. */
double demand_at_bus(const Case *grid, int bus, double area_mw);

/* Adds to what is shed at a bus, whose whole load is `of_mw`. No more than that can be out. Returns the MW by
 * which the cut grew. */
double bus_cuts_add(Arena *arena, BusCuts *cuts, int bus, double mw, double of_mw);
