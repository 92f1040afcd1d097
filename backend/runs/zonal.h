/* The zonal market. Its day-ahead and hour-ahead markets take the places of the IFM and of FMM, and sell no
 * energy: they only make the coordinators' balanced schedules fit the interfaces. What they publish as a
 * price is the usage charge for taking a MWh in a zone. */
#pragma once

#include "backend/runs/steps.h"

/* zonal.c */
bool run_zonal(RunContext *context);

/* congestion.c: relieves the interfaces between zones (zonal 27.1.1.5). `mw` is by meter: the preferred
 * injections going in, and the final schedules coming out. */
bool congestion_manage(const Horizon *horizon, const Slot *slot, double *mw, DispatchResult *result,
                       Error *error);

/* ex_post.c: the first replaces the prices of RTD's solution with zonal ones (zonal 34.9). The second sets an
 * outcome's generation meter multipliers (zonal 27.2.1.2.2). */
bool zonal_price(const Horizon *horizon, Error *error);
void zonal_set_multipliers(const Horizon *horizon, Arena *arena, Outcome *outcome);

/* Returns, for each bus, the load-weighted mean of `by_bus` over the bus's zone. */
double *zonal_means(const Case *grid, Arena *arena, const double *by_bus);
