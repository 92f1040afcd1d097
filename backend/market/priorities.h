/* The order in which a scheduling run gives things up (31.4, 34.12), as penalty prices under the soft cap.
 * Under the hard cap each is greater in proportion. */
#pragma once

#include "backend/market/horizon.h"

typedef enum { SIDE_SUPPLY, SIDE_EXPORT, SIDE_LOAD } Side;

/* Returns the penalty price that represents a self-schedule: negative for supply, and positive for exports
 * and load. */
double priority_price(const Tariff *tariff, BidMarket market, Priority priority, Side side);

/* Returns the highest price at which a resource's bid counts (30.7.12). */
double priority_bid_cap(const Tariff *tariff, const Resource *resource);

Penalties priority_penalties(const Horizon *horizon, const Slot *slot);
