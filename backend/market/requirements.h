/* How much of each service the markets must hold (8.2.3, 8.3.3, 27.10), and the price of falling short. */
#pragma once

#include "backend/market/horizon.h"

/* Returns the contingency reserve requirement: the larger of the biggest unit's output and 3% of load plus 3%
 * of generation (BAL-002-WECC-3). */
double requirement_contingency_mw(const Tariff *tariff, double load_mw, double generation_mw,
                                  double largest_mw);

/* Whether any resource bids a service, or with SERVICE_COUNT any ancillary service at all. */
bool requirement_is_bid(const Case *grid, Service service);

/* Sets each interval's required MW. */
void requirements_gather(const Horizon *horizon);

static inline double *requirement_of(const Slot *slot, int region, Service service)
{
    return &slot->required_mw[region * SERVICE_COUNT + (int)service];
}

/* Adds a constraint for each requirement or maximum. A constraint also covers the services that can
 * substitute, and their requirements. */
void requirements_add(const Horizon *horizon, const Slot *slot, DispatchInput *input);

/* Returns the operating reserve that an interval requires: the system's requirement, or if it has none the
 * sum of the regions'. */
double requirements_operating_mw(const Outcome *outcome);

/* Returns the regulation up that is required on top of the operating reserve, and so does not count towards
 * it. */
double requirements_own_regulation_mw(const Outcome *outcome);
