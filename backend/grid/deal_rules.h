/* What a deal must meet, whether it is in a case or comes by a command. */
#pragma once

#include "backend/grid/case.h"

/* `earlier` are the deals before it. */
bool deal_check(const Case *grid, Deals earlier_deals, const Deal *deal, Error *error);

/* zonal 30.4.1: each coordinator's supply and purchases must equal its demand and sales, in every hour that
 * `changed` reaches. */
bool deals_check_balance(const Case *grid, Deals all, Window changed, Error *error);

/* What a row of a balanced schedule puts into its zone for a coordinator. */
double deal_scheduled_mw(const Case *grid, const Deal *row, int sc);
