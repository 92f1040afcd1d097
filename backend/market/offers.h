/* What each resource offers the real-time market in an interval, once the operator's actions are applied. */
#pragma once

#include "backend/market/overrides.h"
#include "backend/solver/dispatch.h"

/* What the overrides say of one resource. */
typedef struct {
    double min_mw, max_mw;
    bool no_energy_bid, no_reserve_bid, rmr_dispatched, rdrr_released;
} Standing;

/* One for each resource. */
Standing *offers_standings(Arena *arena, const Case *grid, const Overrides *overrides, Window interval);

/* The offer of a unit that is on, can give `available_mw`, and has this bid or NULL. */
Offer offer_from_bid(const Resource *resource, const Bid *bid, double available_mw);

/* One for each resource. */
Offer *offers_real_time(Arena *arena, const Case *grid, const Standing *standings, Window interval);
