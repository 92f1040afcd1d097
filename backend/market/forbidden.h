/* Forbidden operating regions (34.17.1). A dispatch is first found without them. A unit that it leaves inside
 * one is then sent to one side, and if it cannot cross in an interval it is held to a path straight through.
 */
#pragma once

#include "backend/market/horizon.h"

/* Returns the forbidden region that an output lies inside, or NULL. */
const Forbidden *forbidden_region(const Resource *resource, double mw);

/* Narrows `offers`, by interval and resource, for each unit that the last solution leaves in a region. The
 * unit goes to the nearer side, or with `upward` to the upper side. Returns whether there was any such unit.
 */
bool forbidden_narrow(const Horizon *horizon, Offer *const *offers, bool upward);
