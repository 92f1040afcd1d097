#include "backend/market/reserve.h"

#include <math.h>

double reserve_held_mw(const Case *grid, const Offer *offers, const Standing *standings, const double *mw)
{
    double held_mw = 0;
    for (int r = 0; r < grid->resources.count; r++) {
        double reach_mw = grid->resources.items[r].ramp_mw_per_min * grid->tariff.reserve_minutes;
        if (!standings[r].no_reserve_bid)
            held_mw += clamp(offers[r].high_mw - mw[r], 0, reach_mw);
    }
    return held_mw;
}

double reserve_required_mw(const Case *grid, double load_mw, const double *mw)
{
    double largest_mw = 0, generation_mw = 0;
    for (int r = 0; r < grid->resources.count; r++)
        if (grid->resources.items[r].type != RESOURCE_IMPORT && mw[r] > 0) {
            largest_mw = fmax(largest_mw, mw[r]);
            generation_mw += mw[r];
        }
    double shares_mw =
        grid->tariff.reserve_load_share * load_mw + grid->tariff.reserve_generation_share * generation_mw;
    return grid->uses.reserves ? fmax(largest_mw, shares_mw) : 0;
}
