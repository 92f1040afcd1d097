/* Chooses the payment option of an RMR dispatch, and checks the conditions for using a Condition 2 unit
 * out of market. */
#include "backend/operations/rmr.h"

#include "backend/market/timeline.h"
#include "backend/market/unit_overrides.h"
#include "backend/operations/amended_case.h"
#include "backend/operations/instruction.h"
#include "backend/operations/market_order.h"
#include "backend/operations/overrides.h"

enum { MOST_NAMED = 6 };

bool rmr_set_option(const Desk *desk, Record *dispatch, int chosen, Instant now, Error *error)
{
    Arena scratch = {0};
    Instant from = later(now, dispatch->window.from);
    const Resource *unit = &desk_case(desk, &scratch, MARKET_RTD, from)->resources.items[dispatch->resource];
    bool bids =
        unit->rmr_condition == 1 && (bids_find(&unit->bids, PRODUCT_ENERGY, bid_hour(BID_MARKET_RTM, from)) ||
                                     bids_find(&unit->bids, PRODUCT_ENERGY, bid_hour(BID_MARKET_DAM, from)));
    dispatch->instruction.rmr_option = chosen >= 0 ? (RmrOption)chosen : bids ? RMR_MARKET : RMR_CONTRACT;
    bool ok = dispatch->instruction.rmr_option == RMR_CONTRACT || unit->rmr_condition != 2 ||
              FAIL(error, "%s is under Condition 2, which has no market option (41.5.1)", unit->name);
    arena_free(&scratch);
    return ok;
}

bool rmr_check_option_open(const Desk *desk, const Record *dispatch, Instant now, Error *error)
{
    Instant last = dispatch->window.from - (Instant)desk->grid->tariff.rmr_option_minutes * MINUTE;
    return now <= last ||
           FAIL(error, "the option of RMR dispatch %d could be changed until %s (zonal 31.1.3.4)",
                dispatch->id, time_brief(last, now).text);
}

bool rmr_is_day_ahead(const Desk *desk, const Record *dispatch, Instant issued)
{
    return desk->grid->uses.day_ahead &&
           issued <
               order_publication(desk, MARKET_DAM, market_binding(MARKET_DAM, dispatch->window.from).from);
}

bool rmr_notice_open(const Desk *desk, Record notice, Instant now, Change *change, Error *error)
{
    const Resource *unit = &desk->grid->resources.items[notice.resource];
    return (unit->rmr_condition == 2 ||
            FAIL(error, "%s is not under Condition 2, and needs no notice (zonal 30.6.1.2.2)", unit->name)) &&
           desk_open(desk, notice, now, change, error);
}

static const Record *find_notice(const Desk *desk, const Record *order, Instant from)
{
    const Record *found = NULL;
    EACH (const Record, notice, desk->records)
        if (notice->kind == RECORD_RMR_NOTICE && notice->resource == order->resource &&
            window_holds(notice->window, from))
            found = notice;
    return found;
}

/* Returns whether a unit is off, is free to start, has not been instructed to, and could be on within the
 * window. */
static bool could_be_started(const Resource *unit, const UnitState *state, const UnitOverrides *overridden,
                             Window window, Instant now)
{
    return state->status == UNIT_OFF && unit->rmr_condition != 2 && !overridden->out &&
           overridden->ceiling_mw > 0 && overridden->max_mw > 0 && overridden->min_mw <= 0 &&
           state->starts < unit->daily_starts && state->used_mwh < unit->daily_mwh &&
           instruction_ready_at(unit, state, &(Instruction){.min_mw = 1, .max_mw = INFINITY}, now) <
               window.to;
}

bool rmr_check_out_of_market(const Desk *desk, const Record *order, const Outcome *last, const bool *helps,
                             Instant now, Error *error)
{
    const Case *grid = desk->grid;
    const char *name = grid->resources.items[order->resource].name;
    Window window = {later(now, order->window.from), order->window.to};
    bool for_system = order->instruction.type == ED_SYSTEM_EMERGENCY ||
                      order->instruction.type == ED_SYSTEM_RELIABILITY ||
                      order->instruction.type == ED_SYSTEM_CONDITIONS;
    if (grid->resources.items[order->resource].rmr_condition != 2 || !for_system ||
        order->instruction.min_mw <= 0)
        return true;
    const Record *notice = find_notice(desk, order, window.from);
    if (!notice)
        return FAIL(error,
                    "the market must have notice before %s, a Condition 2 unit, is used out of market (zonal "
                    "30.6.1.2.2); give it with: rmr notice %s. For a local need, use: rmr dispatch %s",
                    name, name, name);
    Arena scratch = {0};
    Overrides overrides = desk_overrides(desk, &scratch, MARKET_RTD, window);
    const UnitOverrides *unit_overrides = unit_overrides_of(&scratch, grid, &overrides, window, true);
    Buffer others = {.arena = &scratch};
    int count = 0;
    for (int r = 0; !notice->rmr_notice.excuse && r < grid->resources.count; r++)
        if ((!helps || helps[r]) &&
            could_be_started(&grid->resources.items[r], &last->states[r], &unit_overrides[r], window, now) &&
            count++ < MOST_NAMED)
            buffer_join(&others, ", ", grid->resources.items[r].name);
    bool ok = !count || FAIL(error,
                             "every other unit that could help in time comes before %s (zonal 30.6.1.2.2); "
                             "start %s%s with ed start, or give an rmr notice with --excuse",
                             name, others.bytes, count > MOST_NAMED ? " and more" : "");
    arena_free(&scratch);
    return ok;
}

const char *rmr_limit_passed(Contract contract)
{
    const double slack = 1e-6;
    static const char *const lists[] = {NULL,
                                        "starts",
                                        "hours",
                                        "starts and hours",
                                        "energy",
                                        "starts and energy",
                                        "hours and energy",
                                        "starts, hours and energy"};
    return lists[(contract.used_starts > contract.max_starts) +
                 2 * (contract.used_hours > contract.max_hours + slack) +
                 4 * (contract.used_mwh > contract.max_mwh + slack)];
}
