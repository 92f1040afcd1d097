/* Sets the demand that residual unit commitment (RUC) has to cover (31.5.3). */
#include "backend/market/ruc_target.h"

#include "backend/grid/meters.h"
#include "backend/market/deal_effects.h"
#include "backend/market/similar_days.h"

#define NOTICEABLE_MW 1e-3

/* Returns the supply that is expected of a resource beyond its day-ahead schedule: the self-schedules of
 * similar days (31.5.3.1.5), and for a wind or solar plant the rest of its forecast above those and its bid
 * (31.5.3.1.4). No schedule is above that forecast, so the second part is never negative. */
static double expected_extra_mw(const Horizon *horizon, const Slot *slot, int r, double scheduled_mw)
{
    const Offer *offer = &slot->offers[r];
    ResourceType type = horizon_resource(horizon, r)->type;
    double usual_mw = similar_days_extra_mw(horizon, slot, r, scheduled_mw);
    if (type != RESOURCE_WIND && type != RESOURCE_SOLAR)
        return usual_mw;
    double counted_mw = fmax(offer->high_mw, scheduled_mw + fmax(0, usual_mw));
    return usual_mw + horizon->grid->tariff.ruc_intermittent_share * fmax(0, offer->ceiling_mw - counted_mw);
}

bool ruc_target_set(const Horizon *horizon, const Slot *slot, Outcome *outcome)
{
    double unheld_mw = fmax(0, outcome->required_mw - outcome->reserve_mw), target_mw = 0;
    bool needed = outcome->shortage_mw > NOTICEABLE_MW || outcome->virtuals.count;
    for (int r = 0; r < horizon->grid->resources.count; r++)
        slot->demand.by_area[case_area_of(horizon->grid, r)] -=
            expected_extra_mw(horizon, slot, r, outcome->mw[r]);
    DEALS (deal, slot->deals, DEAL_RESPONSE)
        slot->demand.by_area[meter_node(horizon->grid, deal->response.meter)] -= deal->response.mw;
    for (int a = 0; a < horizon->grid->areas.count; a++) {
        slot->demand.by_area[a] +=
            slot->demand.load_mw > 0 ? unheld_mw * slot->demand.forecast_mw[a] / slot->demand.load_mw : 0;
        slot->demand.by_area[a] = fmax(0, slot->demand.by_area[a]);
        if (subsystems_skip_ruc(horizon->grid, slot->deals, a))
            slot->demand.by_area[a] = outcome->area_mw[a];
        target_mw += slot->demand.by_area[a];
        needed = needed || slot->demand.by_area[a] > outcome->area_mw[a] + NOTICEABLE_MW;
    }
    demand_spread(&slot->demand, horizon->grid);
    outcome->ruc_target_mw = published(target_mw);
    return needed;
}
