/* The zonal day-ahead and hour-ahead runs. Each takes the coordinators' preferred schedules, passes them
 * through congestion management, and publishes the final schedules. */
#include "backend/runs/zonal.h"

#include "backend/grid/meters.h"
#include "backend/market/offers.h"
#include "backend/market/timeline.h"
#include "backend/runs/publish.h"

double *zonal_means(const Case *grid, Arena *arena, const double *by_bus)
{
    double *means = NEW(arena, double, grid->buses.count), *sums = NEW(arena, double, grid->areas.count),
           *weights = NEW(arena, double, grid->areas.count);
    for (int b = 0; b < grid->buses.count; b++) {
        int zone = grid->areas.items[grid->buses.items[b].area].zone;
        double weight = fmax(1e-9, grid->buses.items[b].load_mw);
        sums[zone] += weight * by_bus[b];
        weights[zone] += weight;
    }
    for (int b = 0; b < grid->buses.count; b++) {
        int zone = grid->areas.items[grid->buses.items[b].area].zone;
        means[b] = sums[zone] / weights[zone];
    }
    return means;
}

/* Returns the preferred schedules by meter. In the hour-ahead market, a coordinator that has sent nothing new
 * keeps its final day-ahead schedule. */
static double *preferred_mw(const Horizon *horizon, const Slot *slot)
{
    const Case *grid = horizon->grid;
    double *mw = NEW(horizon->arena, double, meter_count(grid));
    bool *has_revised = NEW(horizon->arena, bool, grid->sc_names.list.count);
    DEALS (deal, slot->deals, DEAL_SCHEDULE) {
        const ZonalSchedule *row = &deal->schedule;
        bool is_trade = schedule_is_trade(row);
        if (!is_trade)
            mw[row->meter] = meter_resource(grid, row->meter) ? row->mw : -row->mw;
        if (deal->market == BID_MARKET_RTM)
            has_revised[is_trade ? row->seller : meter_sc(grid, row->meter)] =
                has_revised[is_trade ? row->buyer : meter_sc(grid, row->meter)] = true;
    }
    for (int meter = 0; slot->day_ahead && meter < meter_count(grid); meter++)
        if (!has_revised[meter_sc(grid, meter)])
            mw[meter] = meter < grid->resources.count
                            ? slot->day_ahead->mw[meter]
                            : -slot->day_ahead->area_mw[meter - grid->resources.count];
    return mw;
}

/* Finds one interval's final schedules. A unit is on if its own coordinator schedules it. */
static bool schedule(const Horizon *horizon, Slot *slot, DispatchResult *result, Error *error)
{
    const Case *grid = horizon->grid;
    double *mw = preferred_mw(horizon, slot);
    EACH (const int, r, horizon->committed)
        slot->on[*r] = mw[*r] > 0;
    if (!congestion_manage(horizon, slot, mw, result, error))
        return false;
    result->mw = mw;
    slot->demand.load_mw = slot->demand.adjustment_mw = 0;
    for (int a = 0; a < grid->areas.count; a++)
        slot->demand.load_mw += slot->demand.by_area[a] = -mw[meter_of_area(grid, a)];
    demand_spread(&slot->demand, grid);
    return true;
}

bool run_zonal(RunContext *context)
{
    const RunInput *input = context->input;
    Publication *publication = context->publication;
    bool is_day = input->market == MARKET_DAM;
    Window span = is_day ? market_binding(MARKET_DAM, input->start)
                         : (Window){input->start, input->start + market_horizon(MARKET_FMM, input->start) *
                                                                     market_length(MARKET_FMM)};
    Horizon horizon =
        horizon_new(context->scratch, input, context->process = is_day ? PROCESS_IFM : PROCESS_FMM, span,
                    history_at(input->history, (Track)input->market, span.from - 1));
    horizon.inputs = NEW(horizon.arena, DispatchInput, horizon.count);
    horizon.results = NEW(horizon.arena, DispatchResult, horizon.count);
    offers_gather(&horizon);
    for (int t = 0; t < horizon.count; t++)
        if (!schedule(&horizon, &horizon.slots[t], &horizon.results[t], &context->error))
            return false;
    publish_horizon(&horizon, &publication->arena, &publication->run);
    publication->binding_count = horizon.binding_count;
    report_cleared(context, span, publication->run.items, horizon.binding_count,
                   is_day ? "zonal day-ahead schedules" : "zonal hour-ahead schedules");
    return true;
}
