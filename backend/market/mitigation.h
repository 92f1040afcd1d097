/* Local market power mitigation (31.2, 34.1.5, 39.7.2). */
#pragma once

#include "backend/market/horizon.h"

/* One portfolio's counter-flow to a constraint, in MW of flow. */
typedef struct {
    double most_mw, least_mw; /* that it could give; a day ahead the least is zero */
    double dispatched_mw;
    bool net_buyer;
} Portfolio;

/* 39.7.2.2: whether the counter-flow could be had with the three sellers that can withhold most doing so. */
bool mitigation_is_competitive(const Portfolio *portfolios, int count);

/* 31.2.3: the most that a mitigated bid counts at. A step that is lower keeps its price. */
double mitigation_price(const Tariff *tariff, double competitive_lmp, double deb);

/* What a resource is mitigated to: its default energy bid, or its RMR contract's price. NAN if it never is.
 */
double mitigation_reference_price(BidMarket market, const Resource *resource);

/* The same test for the relief of one flow in the horizon's first interval, whether or not its limit is
 * enforced. */
bool mitigation_relief_is_competitive(const Horizon *horizon, const Constraint *constraint);

/* Lowers an interval's offers by these mitigations. Says if any price fell. */
bool mitigation_apply(const Horizon *horizon, Slot *slot, Mitigations mitigations);

/* Tests the constraints that bind in the last solution, and mitigates. In real time a mitigation lasts for
 * the rest of its trading hour. Says if any price fell. */
bool mitigation_run(const Horizon *horizon);

enum { TELLING_HOURS = 10 };

/* 39.7.3.4: a path is competitive unless it was congested for ten hours, and passed the test in less than
 * three quarters of them. */
Designation mitigation_designation(int congested_hours, int competitive_hours);
