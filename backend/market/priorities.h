/* The order in which a scheduling run gives things up (31.4, 34.12), as penalty prices under the soft cap.
 * Under the hard cap each is greater in proportion. */
#pragma once

#include "backend/market/horizon.h"

typedef enum { SIDE_SUPPLY, SIDE_EXPORT, SIDE_LOAD } Side;

/* The price that stands for a self-schedule: below zero for supply, above for the rest. */
double priority_price(const Tariff *tariff, BidMarket market, Priority priority, Side side);

/* The highest price that a resource's bid counts at (30.7.12). */
double priority_bid_cap(const Tariff *tariff, const Resource *resource);

Penalties priority_penalties(const Horizon *horizon, const Slot *slot);
