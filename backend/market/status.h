/* Which units are on: what a run is free to decide (34.3, 34.6, 34.17.1), and the state that carries on. */
#pragma once

#include "backend/market/horizon.h"

/* Sets which units a commitment run must keep on or off. Each unit that is not forced on starts out off. */
void status_decide(const Horizon *horizon);

/* For RTD: takes FMM's commitments, with the instructions and outages that came after. A unit that is off and
 * holds non-spin that may give energy is left free. */
void status_adopt(const Horizon *horizon);

/* Changes `on` where a unit could not do as it says, for its minimum times, daily starts or ramp. */
void status_follow(const Horizon *horizon);

/* For FMM: takes the charge of stores, and the units that were started, from what RTD has done since the last
 * FMM run. */
void status_catch_up(const Horizon *horizon);

/* Carries a committed unit's state into an interval. */
void status_advance(UnitState *state, const Slot *slot, bool on);

/* Whether a unit that is off could give energy within the reserve minutes. */
bool status_is_quick(const Horizon *horizon, const Slot *slot, int resource);
