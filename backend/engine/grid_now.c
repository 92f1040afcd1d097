/* Gathers the outputs, the demand and the ratings of this moment from the desk and from RTD. */
#include "backend/engine/grid_now.h"

#include "backend/engine/telemetry.h"
#include "backend/market/ratings.h"
#include "backend/operations/overrides.h"
#include "backend/simulator/switching.h"

bool grid_now(Engine *engine, Arena *arena, GridNow *now, Error *error)
{
    const Desk *desk = engine_desk(engine);
    Results *rtd = engine_results(engine, MARKET_RTD);
    Instant seen_at = telemetry_time(desk, engine_now(engine)), time = later(seen_at, rtd->published.from);
    Window moment = {time, time + 1};
    Snapshot seen = {0};
    if (engine_is_live(engine) && !telemetry_truth(rtd, desk, arena, seen_at, &seen, error))
        return false;
    const Outcome *current = results_current(rtd, time, error);
    if (!current)
        return false;
    Overrides overrides = desk_overrides(desk, arena, MARKET_RTD, moment);
    *now = (GridNow){time, current, ratings_of(arena, desk->grid, &overrides, moment),
                     seen.mw ? seen.mw : ideal_grid_outputs(desk, arena, current, time),
                     switching_demand(desk, arena, current, time)};
    return true;
}
