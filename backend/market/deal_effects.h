/* How deals change the offers and limits of a market run. Each file that is named here holds one mechanism.
 */
#pragma once

#include "backend/market/horizon.h"

/* virtuals.c (30.9): sets a slot's virtual offers, and publishes what cleared of them. A suspended bid offers
 * nothing. */
void virtuals_gather(const Horizon *horizon, Slot *slot);
void virtuals_publish(const Slot *slot, const DispatchResult *result, Arena *arena, Outcome *outcome);

/* rights.c (16, 17): the balanced self-schedules of rights come first in their sources' and sinks' bids. */
void rights_schedule(const Horizon *horizon, const Slot *slot);
BidSteps rights_lead_demand(const Horizon *horizon, const Slot *slot, int area, BidSteps bid);

/* must_offer.c (40.6): resource adequacy capacity that is not bid is given a bid. */
void must_offer_generate(const Horizon *horizon, const Slot *slot);

/* interties.c: holds an intertie to its tag (30.6.2) and its scheduling limit (31.8.1), and pairs the legs of
 * each wheel (30.5.4). */
void interties_bound(const Horizon *horizon, Slot *slot);
void interties_hold_to_tag(const Slot *slot, int resource);

/* subsystems.c (34.14): in real time, a metered subsystem (MSS) that follows its load moves its own units by
 * as much as its load differs from its schedule. */
void subsystems_follow_load(const Horizon *horizon, const Slot *slot);

/* 31.5.2: returns whether an MSS has opted out of RUC. An MSS that follows its load counts as having opted
 * out. */
bool subsystems_skip_ruc(const Case *grid, Deals deals, int area);

/* mileage.c (8.2.3.1) */
typedef struct {
    double required_mw;
    double price; /* the highest bid of those that hold the service */
    double share; /* the share of the mileage on offer (award times multiplier) that is instructed */
} Mileage;

Mileage mileage_of(const Case *grid, const Slot *slot, const Outcome *outcome, MileageWay way);

static inline Service mileage_service(MileageWay way)
{
    return way == MILEAGE_UP ? SERVICE_REG_UP : SERVICE_REG_DOWN;
}

/* The first adds the expected cost of mileage to a regulation offer. The second takes that cost out of the
 * published regulation price again. */
void mileage_add_cost(const Slot *slot, ServiceOffer *offer);
void mileage_take_from_price(const Case *grid, const Slot *slot, Outcome *outcome);
