#include "backend/market/offers.h"

#include <math.h>

static void release_rdrr(const Case *grid, int area, Standing *standings)
{
    for (int r = 0; r < grid->resources.count; r++)
        if (area == ALL_AREAS || grid->buses.items[grid->resources.items[r].bus].area == area)
            standings[r].rdrr_released = true;
}

Standing *offers_standings(Arena *arena, const Case *grid, const Overrides *overrides, Window interval)
{
    Standing *standings = NEW(arena, Standing, grid->resources.count);
    for (int r = 0; r < grid->resources.count; r++)
        standings[r] = (Standing){-INFINITY, INFINITY};
    EACH (const Override, override, *overrides) {
        Standing *standing = &standings[override->resource];
        if (!windows_overlap(override->window, interval))
            continue;
        standing->no_energy_bid |= override->kind == OVERRIDE_NO_ENERGY_BID;
        standing->no_reserve_bid |= override->kind == OVERRIDE_NO_RESERVE_BID;
        standing->rmr_dispatched |= override->kind == OVERRIDE_RMR;
        if (override->kind == OVERRIDE_EXCEPTIONAL || override->kind == OVERRIDE_RMR) {
            standing->min_mw = fmax(standing->min_mw, override->min_mw);
            standing->max_mw = fmin(standing->max_mw, override->max_mw);
        }
        if (override->kind == OVERRIDE_RDRR_RELEASED)
            release_rdrr(grid, override->area, standings);
    }
    return standings;
}

Offer offer_from_bid(const Resource *resource, const Bid *bid, double available_mw)
{
    double least_mw = fmin(resource->pmin, available_mw);
    if (!bid) {
        double idle_mw = clamp(0, least_mw, available_mw);
        return (Offer){idle_mw, idle_mw, available_mw};
    }
    double top_mw = clamp(bid->steps.items[bid->steps.count - 1].mw, least_mw, available_mw);
    return (Offer){least_mw, top_mw, available_mw, bid->steps.items, bid->steps.count};
}

/* 7.7.15.2.2: a removed bid goes whole. 41.5.1: a Condition 2 unit bids only while it is dispatched. */
static bool may_bid(const Resource *resource, const Standing *standing)
{
    return !standing->no_energy_bid && (resource->rmr_condition != 2 || standing->rmr_dispatched) &&
           (resource->type != RESOURCE_RDRR || standing->rdrr_released);
}

/* 30.7.12: a bid beyond the cap is taken at the cap. The floor is applied the same way. */
static void apply_caps(Arena *arena, const Tariff *tariff, Offer *offer)
{
    if (!offer->step_count || (offer->steps[0].price >= tariff->energy_bid_floor &&
                               offer->steps[offer->step_count - 1].price <= tariff->energy_bid_cap))
        return;
    BidStep *steps = arena_copy(arena, offer->steps, (size_t)offer->step_count, sizeof *steps);
    for (int s = 0; s < offer->step_count; s++)
        steps[s].price = clamp(steps[s].price, tariff->energy_bid_floor, tariff->energy_bid_cap);
    offer->steps = steps;
}

/* 34.21.2.3: an instruction is a bound on output, not a price, so a unit that it holds cannot be marginal. */
static void apply_instructions(const Standing *standing, Offer *offer)
{
    offer->low_mw = fmin(clamp(offer->low_mw, standing->min_mw, standing->max_mw), offer->ceiling_mw);
    offer->high_mw = fmin(clamp(offer->high_mw, standing->min_mw, standing->max_mw), offer->ceiling_mw);
}

Offer *offers_real_time(Arena *arena, const Case *grid, const Standing *standings, Window interval)
{
    Offer *offers = NEW(arena, Offer, grid->resources.count);
    Day day = trading_day(interval.from);
    int hour = hour_ending(interval.from);
    for (int r = 0; r < grid->resources.count; r++) {
        const Resource *resource = &grid->resources.items[r];
        const Bid *bid = bids_find(&resource->bids, PRODUCT_ENERGY, (BidHour){BID_MARKET_RTM, day, hour});
        offers[r] = offer_from_bid(resource, may_bid(resource, &standings[r]) ? bid : NULL,
                                   case_available(grid, resource, BID_MARKET_RTM, interval));
        apply_caps(arena, &grid->tariff, &offers[r]);
        apply_instructions(&standings[r], &offers[r]);
    }
    return offers;
}
