/* Local market power mitigation (31.2, 34.1.5, 39.7.2). */
#pragma once

#include "backend/market/horizon.h"

/* One portfolio's counter-flow to a constraint, in MW of flow. */
typedef struct {
    double most_mw, least_mw; /* the range that it could give; a day ahead the least is zero */
    double dispatched_mw;
    bool net_buyer;
} Portfolio;

/* 39.7.2.2: returns whether enough counter-flow remains when the three largest sellers withhold all that they
 * can. */
bool mitigation_is_competitive(const Portfolio *portfolios, int count);

/* 31.2.3: returns the highest price at which a mitigated bid counts. A step below that keeps its price. */
double mitigation_price(const Tariff *tariff, double competitive_lmp, double deb);

/* Returns the price to which a resource is mitigated: its default energy bid, or its RMR contract's price.
 * Returns NAN for a resource that is never mitigated. */
double mitigation_reference_price(const Tariff *tariff, BidMarket market, const Resource *resource);

/* Returns whether the relief of one flow in the horizon's first interval passes the test of 39.7.2.2, whether
 * or not its limit is enforced. */
bool mitigation_relief_is_competitive(const Horizon *horizon, const Constraint *constraint);

/* Lowers an interval's offers by these mitigations. Returns whether any price fell. */
bool mitigation_apply(const Horizon *horizon, Slot *slot, Mitigations mitigations);

/* Tests the constraints that bind in the last solution, and mitigates the bids that relieve those that fail.
 * In real time a mitigation lasts for the rest of its trading hour. Returns whether any price fell. */
bool mitigation_run(const Horizon *horizon);

/* 39.7.3.4: returns a path's designation. By default it is competitive unless it was congested in at least
 * ten hours, and passed the test in less than three quarters of them. */
Designation mitigation_designation(const Tariff *tariff, int congested_hours, int competitive_hours);
