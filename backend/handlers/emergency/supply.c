/* Shows the present supply by fuel, and the schedule and flow of each intertie. */
#include "backend/analysis/supply.h"

#include "backend/handlers/call.h"
#include "backend/market/timeline.h"
#include "backend/operations/forecast_deviations.h"

/* The grid as the desk's telemetry shows it. */
typedef struct {
    const Case *grid; /* with the present weather */
    const Outcome *current;
    Snapshot seen;
    const UnitOverrides *overrides;
} Present;

static bool read_present(const Call *call, Present *present)
{
    Window moment = {call->now, call->now + 1};
    Overrides overrides = desk_overrides(call->desk, call->arena, MARKET_RTD, moment);
    present->grid = forecast_deviations_case(call->desk, call->arena);
    present->overrides = unit_overrides_of(call->arena, present->grid, &overrides, moment, true);
    return call_telemetry(call, &present->seen) && (present->current = call_current(call, MARKET_RTD));
}

/* Returns a type's output in the interval an hour ago, or NAN if there was none. */
static double output_then_mw(const Call *call, const Outcome *then, ResourceType type)
{
    double mw = then ? 0 : NAN;
    for (int r = 0; then && r < call->grid->resources.count; r++)
        mw += call->grid->resources.items[r].type == type ? then->mw[r] : 0;
    return mw;
}

bool handle_supply(Call *call)
{
    static const Column columns[] = {{"fuel"},
                                     {"mw", COLUMN_MW},
                                     {"percent", COLUMN_MW},
                                     {"hour_change_mw", COLUMN_MW},
                                     {"available_mw", COLUMN_MW},
                                     {"out_mw", COLUMN_MW},
                                     {"reserve_mw", COLUMN_MW},
                                     {"stored_mwh", COLUMN_MW},
                                     {"running", COLUMN_INTEGER},
                                     {"resources", COLUMN_INTEGER}};
    Present present;
    Results *rtd = engine_results(call->engine, MARKET_RTD);
    if (!read_present(call, &present))
        return false;
    bool has_past = present.current->start - HOUR >= rtd->published.from;
    const Outcome *then = has_past ? results_at(rtd, present.current->start - HOUR, call->error) : NULL;
    if (has_past && !then)
        return false;
    const TypeSupply *types =
        supply_by_type(call->arena, present.grid, present.current, present.seen.mw, present.overrides);
    double total_mw = 0, taken_mw = 0;
    for (int type = 0; type < RESOURCE_TYPE_COUNT; type++)
        *(types[type].output_mw > 0 ? &total_mw : &taken_mw) += fabs(types[type].output_mw);
    TABLE_START(call->table, columns);
    for (const TypeSupply *each = types; each < types + RESOURCE_TYPE_COUNT; each++) {
        ResourceType type = (ResourceType)(each - types);
        if (each->count)
            TABLE_ADD(call->table, cell_text(resource_types[type].word),
                      cell_number(published(each->output_mw)),
                      cell_number(each->output_mw > 0 ? round(1000 * each->output_mw / total_mw) / 10 : NAN),
                      finite_cell(published(each->output_mw - output_then_mw(call, then, type))),
                      cell_number(published(each->available_mw)), cell_number(published(each->out_mw)),
                      cell_number(published(each->reserve_mw)), finite_cell(published(each->stored_mwh)),
                      cell_number(each->running), cell_number(each->count));
    }
    notes_add(call->notes, "Supply is %s MW at %s%s.", number_grouped(total_mw, 0).text,
              time_brief(present.seen.time, call->now).text,
              taken_mw >= 0.5 ? arena_printf(call->arena, ", of which exports, pumps and charging take %s",
                                             number_grouped(taken_mw, 0).text)
                              : "");
    return request_text(call->request, "sort") ||
           table_select(call->table, (Selection){.sort = "-mw"}, call->error);
}

static Cell planned_cell(const Outcome *plan, int r)
{
    return cell_number(plan ? plan->mw[r] : NAN);
}

bool handle_interchange(Call *call)
{
    static const Column columns[] = {{"resource"},
                                     {"direction"},
                                     {"bus"},
                                     {"mw", COLUMN_MW},
                                     {"day_ahead_mw", COLUMN_MW},
                                     {"next_hour_mw", COLUMN_MW},
                                     {"limit_mw", COLUMN_MW},
                                     {"lmp", COLUMN_PRICE},
                                     {"schedule"},
                                     {"state"}};
    Present present;
    if (!read_present(call, &present))
        return false;
    const History *history = engine_history(call->engine);
    const Outcome *day_ahead = history_at(history, TRACK_DAM, call->now),
                  *next = history_plan(history, hour_start(call->now) + HOUR);
    TABLE_START(call->table, columns);
    for (int r = 0; r < call->grid->resources.count; r++) {
        const Resource *tie = &present.grid->resources.items[r];
        const UnitOverrides *overridden = &present.overrides[r];
        if (!resource_is_intertie(tie))
            continue;
        double most_mw =
            fmin(overridden->ceiling_mw, case_available(present.grid, tie, BID_MARKET_RTM,
                                                        market_interval(MARKET_RTD, present.current->start)));
        const char *state = overridden->out                                          ? "out"
                            : overridden->export_cut && tie->type == RESOURCE_EXPORT ? "cut"
                            : unit_is_instructed(overridden)                         ? "instructed"
                                                                                     : NULL;
        TABLE_ADD(call->table, cell_text(tie->name), cell_text(resource_types[tie->type].word),
                  cell_text(call->grid->buses.items[tie->bus].name),
                  cell_number(published(present.seen.mw[r])), planned_cell(day_ahead, r),
                  planned_cell(next, r),
                  cell_number(overridden->out                ? 0
                              : tie->type == RESOURCE_EXPORT ? tie->pmin
                                                             : most_mw),
                  cell_number(present.current->lmp[call->grid->areas.count + tie->bus]),
                  cell_text(tie->hourly_block ? "hourly" : "dynamic"), cell_text(state));
    }
    if (call->table->rows.count)
        notes_add(call->notes, "Net import is %s MW%s.",
                  number_grouped(supply_net_import_mw(call->grid, present.seen.mw), 0).text,
                  next ? arena_printf(call->arena, ", and %s MW is planned for %s",
                                      number_grouped(supply_net_import_mw(call->grid, next->mw), 0).text,
                                      time_brief(hour_start(call->now) + HOUR, call->now).text)
                       : "");
    return true;
}
