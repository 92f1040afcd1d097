/* Adds up the resources by type. */
#include "backend/analysis/supply.h"

#include "backend/analysis/solved_interval.h"
#include "backend/market/timeline.h"

TypeSupply *supply_by_type(Arena *arena, const Case *grid, const Outcome *current, const double *output_mw,
                           const UnitOverrides *overrides)
{
    TypeSupply *types = NEW(arena, TypeSupply, RESOURCE_TYPE_COUNT);
    Window interval = market_interval(MARKET_RTD, current->start);
    for (int type = 0; type < RESOURCE_TYPE_COUNT; type++)
        types[type].stored_mwh = NAN;
    for (int r = 0; r < grid->resources.count; r++) {
        const Resource *unit = &grid->resources.items[r];
        TypeSupply *type = &types[unit->type];
        Award award = awards_find(current->awards, r);
        double whole_mw = fmax(0, case_available(grid, unit, BID_MARKET_RTM, interval));
        double available_mw = overrides[r].out ? 0 : clamp(overrides[r].ceiling_mw, 0, whole_mw);
        type->count++;
        type->running += fabs(output_mw[r]) > SAME_MW;
        type->output_mw += output_mw[r];
        type->available_mw += available_mw;
        type->out_mw += whole_mw - available_mw;
        type->reserve_mw += award_operating_mw(&award);
        if (unit->storage_mwh > 0 && current->bid_cap > 0)
            type->stored_mwh = or_else(type->stored_mwh, 0) + current->states[r].stored_mwh;
    }
    return types;
}

double supply_net_import_mw(const Case *grid, const double *output_mw)
{
    double mw = 0;
    for (int r = 0; r < grid->resources.count; r++)
        mw += resource_is_intertie(&grid->resources.items[r]) ? output_mw[r] : 0;
    return mw;
}
