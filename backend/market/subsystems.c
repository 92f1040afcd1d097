/* Metered subsystems (MSS) in the markets: opting out of RUC (31.5.2), and following their own load (34.14).
 */
#include "backend/grid/meters.h"
#include "backend/market/deal_effects.h"

bool subsystems_skip_ruc(const Case *grid, Deals deals, int area)
{
    return deals_elect(deals, meter_of_area(grid, area), ELECT_NO_RUC) ||
           deals_elect(deals, meter_of_area(grid, area), ELECT_FOLLOW_LOAD);
}

static double scheduled_mw(const Slot *slot, int r)
{
    return slot->day_ahead ? slot->day_ahead->mw[r] : 0;
}

/* A unit that the markets start and stop follows only while its schedule has it on. */
static bool follows(const Horizon *horizon, const Slot *slot, int area, int r)
{
    return meter_is_within(horizon->grid, r, area) &&
           (!resource_is_committed(horizon_resource(horizon, r)) || scheduled_mw(slot, r) > 0);
}

/* Each unit takes the same share of the room that it has. */
static void follow(const Horizon *horizon, const Slot *slot, int area)
{
    double needed_mw =
               slot->demand.forecast_mw[area] - (slot->day_ahead ? slot->day_ahead->area_mw[area] : 0),
           up_mw = 0, down_mw = 0;
    for (int r = 0; r < horizon->grid->resources.count; r++)
        if (follows(horizon, slot, area, r)) {
            const Offer *offer = &slot->offers[r];
            double mw = clamp(scheduled_mw(slot, r), offer->low_mw, offer->ceiling_mw);
            needed_mw += scheduled_mw(slot, r) - mw;
            up_mw += offer->ceiling_mw - mw;
            down_mw += mw - offer->low_mw;
        }
    for (int r = 0; r < horizon->grid->resources.count; r++)
        if (follows(horizon, slot, area, r)) {
            Offer *offer = &slot->offers[r];
            double mw = clamp(scheduled_mw(slot, r), offer->low_mw, offer->ceiling_mw);
            mw += needed_mw > 0 ? (offer->ceiling_mw - mw) * fmin(1, needed_mw / fmax(up_mw, 1e-9))
                                : (offer->low_mw - mw) * fmin(1, -needed_mw / fmax(down_mw, 1e-9));
            offer->low_mw = offer->high_mw = mw;
        }
}

void subsystems_follow_load(const Horizon *horizon, const Slot *slot)
{
    DEALS (deal, slot->deals, DEAL_ELECTION)
        if (deal->election.option == ELECT_FOLLOW_LOAD && horizon->market == BID_MARKET_RTM)
            follow(horizon, slot, meter_node(horizon->grid, deal->election.meter));
}
