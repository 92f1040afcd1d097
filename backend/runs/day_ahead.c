/* The day-ahead market (31): mitigation, the IFM, RUC, and then extremely long starts for the day after. */
#include "backend/market/mitigation.h"
#include "backend/market/offers.h"
#include "backend/market/timeline.h"
#include "backend/runs/clearing.h"
#include "backend/runs/publish.h"
#include "backend/runs/scuc.h"
#include "backend/runs/steps.h"

static bool is_extremely_long(const Case *grid, const Resource *resource)
{
    return resource_is_committed(resource) &&
           resource_start(resource, INFINITY).minutes > grid->tariff.extremely_long_start_minutes;
}

/* 31.7: the extremely long start commitment. The following day is cleared against its forecast and published
 * as advisory. Only the commitment of units that start too slowly for that day's own day-ahead market is
 * binding. If this step fails, those units are left as they are. */
static void run_elc(RunContext *context)
{
    const Case *grid = context->input->network->grid;
    Publication *publication = context->publication;
    const Outcome *before = &publication->run.items[publication->run.count - 1];
    Window day = market_binding(MARKET_DAM, before->start + HOUR);
    int slow = 0, committed = 0;
    EACH (const Resource, resource, grid->resources)
        slow += is_extremely_long(grid, resource);
    if (!slow || day.from >= case_span(grid).to)
        return;
    context->process = PROCESS_ELC;
    Horizon horizon = horizon_new(context->scratch, context->input, PROCESS_ELC, day, before);
    clearing_prepare(&horizon);
    if (!scuc_solve(&horizon, &context->error)) {
        report_step(context, day, STEP_FAILED, "%s", context->error.message);
        return;
    }
    publish_horizon(&horizon, &publication->arena, &publication->run);
    EACH (const int, r, horizon.committed) {
        bool on = false;
        SLOTS (slot, &horizon)
            on = on || slot->on[*r];
        committed += on && is_extremely_long(grid, horizon_resource(&horizon, *r));
    }
    report_step(context, day, STEP_CLEARED, "%d of %d extremely long start units committed", committed, slow);
}

bool run_day_ahead(RunContext *context)
{
    const RunInput *input = context->input;
    Publication *publication = context->publication;
    bool mitigates = input->network->grid->uses.mitigation;
    Window day = market_binding(MARKET_DAM, input->start);
    const Outcome *before = history_at(input->history, TRACK_DAM, day.from - HOUR);
    Horizon horizon = horizon_new(context->scratch, input, PROCESS_IFM, day, before);
    context->process = mitigates ? PROCESS_DAM_MPM : PROCESS_IFM;
    clearing_prepare(&horizon);
    offers_gather_demand(&horizon);
    if (!scuc_solve(&horizon, &context->error))
        return false;
    /* Where no bid is mitigated, the mitigation run's solution is the IFM's too. */
    bool lowered = mitigates && mitigation_run(&horizon);
    if (mitigates)
        report_mitigation(context, &horizon);
    context->process = PROCESS_IFM;
    if (lowered && !scuc_solve(&horizon, &context->error))
        return false;
    publish_horizon(&horizon, &publication->arena, &publication->run);
    publication->binding_count = horizon.count;
    report_cleared(context, day, publication->run.items, horizon.count,
                   report_commitments(&horizon, horizon.count));
    context->process = PROCESS_RUC;
    if (!run_ruc(context, &horizon, before))
        report_step(context, day, STEP_FAILED, "%s; the IFM's commitments stand alone",
                    context->error.message);
    run_elc(context);
    return true;
}
