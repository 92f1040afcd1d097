/* How deals change what a run is offered. Each file holds one mechanism. */
#pragma once

#include "backend/market/horizon.h"

/* virtuals.c (30.9): sets a slot's virtual offers, and publishes what cleared of them. One that is suspended
 * offers nothing. */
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

/* subsystems.c: in real time an MSS that follows its load moves its own units by as much as that has left its
 * schedule (34.14). */
void subsystems_follow_load(const Horizon *horizon, const Slot *slot);

/* 31.5.2: one that follows its load has opted out too. */
bool subsystems_skip_ruc(const Case *grid, Deals deals, int area);

/* mileage.c (8.2.3.1) */
typedef struct {
    double required_mw;
    double price; /* the highest bid of those that hold the service */
    double share; /* of an award times its multiplier, that is instructed */
} Mileage;

Mileage mileage_of(const Case *grid, const Slot *slot, const Outcome *outcome, MileageWay way);

static inline Service mileage_service(MileageWay way)
{
    return way == MILEAGE_UP ? SERVICE_REG_UP : SERVICE_REG_DOWN;
}

/* Adds to each regulation bid what its mileage is expected to cost, and takes that out of the published price
 * again. */
void mileage_add_cost(const Slot *slot, ServiceOffer *offer);
void mileage_take_from_price(const Case *grid, const Slot *slot, Outcome *outcome);
