/* What each resource offers of energy, from its bid and the operator's actions. */
#pragma once

#include "backend/market/horizon.h"

/* Returns the offer of a unit that is on and can give `available_mw`. The bid may be NULL. The offer has no
 * ramp limit. */
Offer offer_from_bid(const Resource *resource, const Bid *bid, double available_mw);

/* Gives the offer its own copy of its steps, and returns that. If `mw` lies within a step, the step is split
 * there. */
BidStep *offer_split(Arena *arena, Offer *offer, double mw);

/* Replaces the infinite prices of its self-schedules with their penalties. */
void offer_price_priorities(Arena *arena, const Tariff *tariff, const Resource *resource, const Slot *slot,
                            Offer *offer);

/* Returns an offer of exactly `mw`, which a scheduling run can cut towards zero at `penalty`. */
Offer offer_scheduled(Arena *arena, Offer offer, double mw, double penalty);

/* Sets each interval's offers, and the bid cap that is in force. */
void offers_gather(const Horizon *horizon);

/* 40.6.11: returns the part of an export, 0 or below, that has a priority or a right and so is not curtailed
 * before load. */
double offers_firm_export_mw(const Resource *resource, BidHour hour);

/* Bounds the offers by tags, load following and export cuts, and by exceptional and RMR dispatch. This comes
 * last, as an instruction outranks the rest. */
void offers_instruct(const Horizon *horizon);

/* Returns the cost in $/h of having a unit on at its minimum, which may have been re-rated (30.7.10.2). */
double offers_min_load_cost(const Horizon *horizon, const Slot *slot, int resource);

/* Returns offers_min_load_cost less what the offer's steps charge for the re-rated MW, so that the steps from
 * pmin up can be added to it. */
double offers_cost_at_pmin(const Horizon *horizon, const Slot *slot, int resource);

/* For the IFM: sets each area's demand to the most that it bids for, with its offer to take less; and the
 * virtual bids. */
void offers_gather_demand(const Horizon *horizon);
