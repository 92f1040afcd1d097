/* Limits on energy: a store's charge (27.9), and a resource's use in a day (34.17.1). */
#pragma once

#include "backend/market/horizon.h"

/* Keeps the first interval's offers within what each resource holds, whatever it has been told. */
void storage_bound_first(const Horizon *horizon);

void storage_add_budgets(const Horizon *horizon, DispatchProblem *problem);

/* Carries a resource's state through an interval at `mw`. */
void storage_advance(const Resource *resource, double mw, double minutes, UnitState *state);

/* Returns what is left of a resource's daily energy at the start of the horizon, or all of it on a later day.
 */
double storage_daily_left_mwh(const Horizon *horizon, const Slot *slot, int resource);
