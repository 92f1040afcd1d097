/* The zonal market. Its day-ahead and hour-ahead markets take the places of the IFM and of FMM, and sell no
 * energy: they only make the coordinators' balanced schedules fit the interfaces. What they publish as a
 * price is the usage charge for taking a MWh in a zone. */
#pragma once

#include "backend/runs/steps.h"

/* zonal.c */
bool run_zonal(Running *running);

/* congestion.c (zonal 27.1.1.5). `mw` is by meter: what each prefers to put in, and afterwards its final
 * schedule. */
bool congestion_manage(const Horizon *horizon, const Slot *slot, double *mw, DispatchResult *result,
                       Error *error);

/* ex_post.c (zonal 34.9): gives RTD's solution the zones' prices, and its first outcome the meter multipliers
 * (zonal 27.2.1.2.2). */
bool zonal_price(const Horizon *horizon, Error *error);
void zonal_set_multipliers(const Horizon *horizon, Arena *arena, Outcome *outcome);

/* For each bus, the mean over its zone, weighted by load. */
double *zonal_means(const Case *grid, Arena *arena, const double *by_bus);
