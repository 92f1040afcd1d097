/* Applies the market's rules to RTD's offers, in order, on the commitment that FMM made. */
#include "backend/runs/rtd.h"

#include "backend/market/blocks.h"
#include "backend/market/mitigation.h"
#include "backend/market/multi_stage.h"
#include "backend/market/offers.h"
#include "backend/market/requirements.h"
#include "backend/market/reserve.h"
#include "backend/market/status.h"
#include "backend/market/storage.h"
#include "backend/runs/clearing.h"
#include "backend/runs/disruption.h"
#include "backend/runs/loss_base.h"

Horizon rtd_horizon(Arena *arena, const RunInput *input, Process process, Window span)
{
    Horizon horizon = horizon_new(arena, input, process, span, run_before(input));
    offers_gather(&horizon);
    blocks_apply(&horizon);
    SLOTS (slot, &horizon)
        if (slot->plan && slot->plan != slot->day_ahead)
            mitigation_apply(&horizon, slot, slot->plan->mitigations);
    status_adopt(&horizon);
    reserve_withhold(&horizon);
    disruption_hold_offers(&horizon);
    offers_instruct(&horizon);
    multi_stage_choose(&horizon, false);
    storage_bound_first(&horizon);
    requirements_gather(&horizon);
    loss_base_follow(&horizon, run_before(input));
    return horizon;
}

bool rtd_solve(Horizon *horizon, Error *error)
{
    if (!clearing_solve(horizon, CLEAR_FIXED, error))
        return false;
    bool needed = false;
    for (int t = 0; t < horizon->count; t++)
        EACH (const int, r, horizon->committed)
            needed = needed || clearing_would_call(horizon, t, *r);
    if (!needed)
        return true;
    if (!clearing_solve(horizon, CLEAR_RELAXED, error))
        return false;
    clearing_take_called(horizon);
    status_follow(horizon);
    return clearing_solve(horizon, CLEAR_FIXED, error);
}
