/* Lists every resource with its limits, dispatch, output and price, and the reason why it is at that
 * dispatch. */
#include "backend/analysis/dispatch_reason.h"
#include "backend/engine/solved_intervals.h"
#include "backend/handlers/call.h"
#include "backend/market/timeline.h"
#include "backend/operations/forecast_deviations.h"

static const Column columns[] = {
    {"resource"},
    {"type"},
    {"bus"},
    {"area"},
    {"sc"},
    {"rmr"},
    {"pmin", COLUMN_MW},
    {"pmax", COLUMN_MW},
    {"available_mw", COLUMN_MW},
    {"mw", COLUMN_MW},
    {"lmp", COLUMN_PRICE},
    {"state"},
    {"reserve_mw", COLUMN_MW},
    {"stored_mwh", COLUMN_MW},
    {"output_mw", COLUMN_MW},
    {"min_mw", COLUMN_MW},
    {"bid", COLUMN_PRICE},
    {"why"},
};

/* Returns the price of the bid step that the resource is on, or else of the step that it would take first.
 * Returns NAN for a self-schedule or no bid. */
static double bid_at(const SolvedInterval *solved, int r)
{
    const BidStep *step = solved_step_below(solved, r, solved->outcome->mw[r]);
    step = step ? step : solved_step_above(solved, r, solved->outcome->mw[r]);
    return step && !step->priority ? step->price : NAN;
}

bool handle_resources(Call *call)
{
    static const char *const conditions[] = {NULL, "RMR 1", "RMR 2"};
    const Case *grid = forecast_deviations_case(call->desk, call->arena);
    Snapshot seen;
    const Outcome *rtd = call_current(call, MARKET_RTD);
    Window moment = {call->now, call->now + 1};
    SolvedInterval solved;
    if (!rtd || !call_telemetry(call, &seen))
        return false;
    bool has_solved =
        engine_solved_interval(call->engine, call->arena, MARKET_RTD, rtd->start, &solved, &(Error){0});
    Overrides overrides = desk_overrides(call->desk, call->arena, MARKET_RTD, moment);
    const UnitOverrides *unit_overrides = unit_overrides_of(call->arena, grid, &overrides, moment, true);
    TABLE_START(call->table, columns);
    for (int r = 0; r < grid->resources.count; r++) {
        const Resource *unit = &grid->resources.items[r];
        const UnitOverrides *overridden = &unit_overrides[r];
        const Bus *bus = &grid->buses.items[unit->bus];
        Award award = awards_find(rtd->awards, r);
        double available_mw =
            case_available(grid, unit, BID_MARKET_RTM, market_interval(MARKET_RTD, rtd->start));
        TABLE_ADD(call->table, cell_text(unit->name), cell_text(resource_types[unit->type].word),
                  cell_text(bus->name), cell_text(grid->areas.items[bus->area].name), cell_text(unit->sc),
                  cell_text(conditions[unit->rmr_condition]), cell_number(unit->pmin),
                  cell_number(unit->pmax),
                  cell_number(overridden->out ? 0 : fmin(available_mw, overridden->ceiling_mw)),
                  cell_number(rtd->mw[r]), cell_number(rtd->lmp[grid->areas.count + unit->bus]),
                  overridden->out    ? cell_text("out")
                  : overridden->held ? cell_text("stuck")
                                     : call_state_cell(rtd, r),
                  cell_number(published(award_operating_mw(&award))), call_stored_cell(call, rtd, r),
                  cell_number(published(seen.mw[r])), cell_number(fmax(unit->pmin, overridden->rerated_mw)),
                  cell_number(has_solved ? bid_at(&solved, r) : NAN),
                  cell_text(has_solved ? whys[dispatch_reason(&solved, r).why].word : NULL));
    }
    return true;
}
