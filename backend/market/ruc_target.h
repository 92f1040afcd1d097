/* What RUC has to meet (31.5.3). */
#pragma once

#include "backend/market/horizon.h"

/* Sets the slot's demand, and the target in the IFM's outcome: the forecast as the operator has adjusted it,
 * and the reserve that the IFM could not get, less the supply and the demand response that are expected
 * beside the schedules. Says if RUC is needed. */
bool ruc_target_set(const Horizon *horizon, const Slot *slot, Outcome *outcome);
