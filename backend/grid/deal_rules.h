/* The rules that a deal must meet, whether it is in a case or comes by a command. */
#pragma once

#include "backend/grid/case.h"

/* Returns whether a deal is valid beside the deals that were entered before it. */
bool deal_check(const Case *grid, Deals earlier_deals, const Deal *deal, Error *error);

/* zonal 30.4.1: returns whether each coordinator's supply and purchases equal its demand and sales, in every
 * hour of `changed`. */
bool deals_check_balance(const Case *grid, Deals all, Window changed, Error *error);

/* Returns the MW that one row of a balanced schedule injects into its zone for a coordinator. */
double deal_scheduled_mw(const Case *grid, const ZonalSchedule *row, int sc);
