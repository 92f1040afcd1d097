/* The demand that residual unit commitment (RUC) has to cover (31.5.3). */
#pragma once

#include "backend/market/horizon.h"

/* Sets the slot's demand, and the RUC target in the IFM's outcome. The target is the forecast as the operator
 * has adjusted it, plus the reserve that the IFM could not get, less the supply and demand response that are
 * expected beyond the schedules. Returns whether RUC is needed. */
bool ruc_target_set(const Horizon *horizon, const Slot *slot, Outcome *outcome);
