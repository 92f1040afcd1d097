/* Decides which areas go without the load that RTD could not meet. */
#pragma once

#include "backend/market/outcome.h"
#include "backend/operations/desk.h"

/* Takes `unmet_mw` off the areas' loads. Islands share it by their shortfall, and the areas within an island
 * by their load. */
void unmet_take_off(const Desk *desk, const Outcome *rtd, Window interval, double unmet_mw, double *load_mw);
