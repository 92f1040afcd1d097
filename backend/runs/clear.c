/* Dispatches a case once, as a plain DC optimal power flow, and adds up its cost. */
#include "backend/runs/clear.h"

#include <math.h>

#include "backend/grid/limits.h"

/* Far above any shadow price, yet low enough for the solver to keep its accuracy. */
#define PROHIBITIVE_PRICE 1e7
#define NOTICEABLE_MW 1e-3

DispatchInput clear_input(Arena *arena, const Case *grid)
{
    Slot slot = {.hour = {BID_MARKET_RTM, grid->first_day, 1}, .penalty_scale = 1};
    Offer *offers = NEW(arena, Offer, grid->resources.count);
    double *demand_mw = NEW(arena, double, grid->buses.count);
    for (int r = 0; r < grid->resources.count; r++) {
        const Resource *resource = &grid->resources.items[r];
        const Bid *bid = bids_find(&resource->bids, PRODUCT_ENERGY, slot.hour);
        offers[r] = offer_from_bid(resource, bid, resource->pmax);
        offer_price_priorities(arena, &grid->tariff, resource, &slot, &offers[r]);
    }
    for (int b = 0; b < grid->buses.count; b++)
        demand_mw[b] = grid->buses.items[b].load_mw;
    return (DispatchInput){offers, demand_mw};
}

/* This dispatch has no bid caps, so the balance penalty is raised until it lies beyond every bid. */
static Penalties choose_penalties(const Case *grid, const Offer *offers, bool hard_limits)
{
    const Tariff *tariff = &grid->tariff;
    double highest = tariff->energy_bid_cap, lowest = tariff->energy_bid_floor;
    for (const Offer *offer = offers; offer < offers + grid->resources.count; offer++)
        for (const BidStep *step = offer->steps; step < offer->steps + offer->step_count; step++) {
            highest = step->priority ? highest : fmax(highest, step->price);
            lowest = step->priority ? lowest : fmin(lowest, step->price);
        }
    double balance = fmax(tariff->power_balance_penalty, 2 * fmax(highest, -lowest));
    if (hard_limits)
        return (Penalties){PROHIBITIVE_PRICE, fmax(balance, 10 * PROHIBITIVE_PRICE), highest, lowest};
    return (Penalties){tariff->rtm_transmission_penalty, balance, highest, lowest};
}

/* Returns the bid cost of an output above pmin, in $/h. A self-schedule costs nothing. */
static double bid_cost(const Offer *offer, double pmin, double mw)
{
    for (const BidStep *step = offer->steps; step < offer->steps + offer->step_count; step++)
        if (step->priority && step->price < 0)
            pmin = fmax(pmin, step->mw);
        else if (step->priority)
            mw = fmin(mw, step > offer->steps ? step[-1].mw : pmin);
    return offer_cost(offer, pmin, mw);
}

/* Returns the dispatch's cost in $/h. The solver serves a sliver more than demand, to find the price of the
 * next MW, and the cost of that sliver is taken off. */
static double total_cost(const Case *grid, const Offer *offers, const DispatchResult *result)
{
    double cost = 0, sliver_mw = result->shortage_mw - result->surplus_mw;
    for (int r = 0; r < grid->resources.count; r++) {
        const Resource *resource = &grid->resources.items[r];
        cost += resource->min_load_cost + bid_cost(&offers[r], resource->pmin, result->mw[r]);
        sliver_mw += result->mw[r];
    }
    EACH (const Bus, bus, grid->buses)
        sliver_mw -= bus->load_mw;
    return result->shortage_mw > 0 ? cost : cost - sliver_mw * result->energy[0];
}

void clear_note_relaxations(const Case *grid, const DispatchResult *result, Notes *notes)
{
    if (result->shortage_mw > NOTICEABLE_MW)
        notes_add(notes, "supply is %s MW short of load", number_plain(result->shortage_mw, 0, 3).text);
    if (result->surplus_mw > NOTICEABLE_MW)
        notes_add(notes, "minimum output is %s MW above load", number_plain(result->surplus_mw, 0, 3).text);
    EACH (const Constraint, constraint, result->constraints) {
        if (constraint_is_relaxed(constraint))
            notes_add(notes, "%s carries %s MW, beyond its limit of %s (27.4.3.1)",
                      limit_description(notes->arena, grid, constraint->limit),
                      number_plain(fabs(constraint->flow_mw), 0, 3).text,
                      number_plain(constraint->limit_mw, 0, 3).text);
    }
}

static bool check_unrelaxed(Arena *arena, const Case *grid, const DispatchResult *result, Error *error)
{
    Notes relaxed = {arena};
    clear_note_relaxations(grid, result, &relaxed);
    return !relaxed.lines.count ||
           FAIL(error, "no dispatch is feasible within hard limits; at best, %s", relaxed.lines.items[0]);
}

bool clear_case(Arena *arena, const Case *grid, bool hard_limits, Clearing *clearing, Notes *notes,
                Error *error)
{
    Network network;
    if (!network_open(&network, arena, grid, error))
        return false;
    network_note(&network, notes);
    DispatchInput input = clear_input(arena, grid);
    input.penalties = choose_penalties(grid, input.offers, hard_limits);
    DispatchProblem problem = {&network, &input, 1, .minutes = 60, .binding_count = 1};
    bool solved = dispatch_solve(&problem, arena, &clearing->result, error);
    network_close(&network);
    clearing->cost = solved ? total_cost(grid, input.offers, &clearing->result) : 0;
    return solved && (!hard_limits || check_unrelaxed(arena, grid, &clearing->result, error));
}
