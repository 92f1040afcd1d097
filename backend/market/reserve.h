/* What RTD does with the capacity that FMM awarded (34.10), and how much reserve that leaves. */
#pragma once

#include "backend/market/horizon.h"

/* Takes regulation and contingency-only reserve out of the energy offers. Reserve that has been released
 * stays, at the bid cap, and reserve that has been activated stays at its own bid. */
void reserve_withhold(const Horizon *horizon);

/* Sets an interval's headroom, reserve and requirement from its output and awards. In RTD the awards are
 * FMM's, and are cut to what is still unloaded. */
void reserve_measure(const Horizon *horizon, const Slot *slot, Outcome *outcome);
