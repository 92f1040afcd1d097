/* Where load that RTD could not meet goes without. */
#pragma once

#include "backend/market/outcome.h"
#include "backend/operations/desk.h"

/* Takes `unmet_mw` off the areas' loads: in each island by what that lacks, and within it by load. */
void unmet_take_off(const Desk *desk, const Outcome *rtd, Window interval, double unmet_mw, double *load_mw);
