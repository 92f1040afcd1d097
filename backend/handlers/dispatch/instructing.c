/* Issues and amends exceptional dispatches and RMR dispatches, with notes on whether the unit can follow
 * them, and gives the market notice that a Condition 2 unit may be used. */
#include "backend/analysis/candidates.h"
#include "backend/engine/solved_intervals.h"
#include "backend/grid/deal_query.h"
#include "backend/handlers/call.h"
#include "backend/handlers/dispatch/instructions.h"
#include "backend/handlers/dispatch/totals.h"
#include "backend/handlers/markets/orders.h"
#include "backend/handlers/network/lines.h"
#include "backend/handlers/records.h"
#include "backend/market/mitigation.h"
#include "backend/market/timeline.h"
#include "backend/operations/amended_case.h"
#include "backend/operations/instruction.h"
#include "backend/operations/rmr.h"

static void note_movement(const Call *call, const Record *order)
{
    int r = order->resource;
    const Resource *unit =
        &desk_case(call->desk, call->arena, MARKET_RTD, later(call->now, order->window.from))
             ->resources.items[r];
    const Outcome *last = engine_results(call->engine, MARKET_RTD)->latest->items;
    Instant ready = instruction_ready_at(unit, &last->states[r], &order->instruction, call->now);
    double minutes = instruction_ramp_minutes(unit, &last->states[r], last->mw[r], &order->instruction);
    double available_mw = case_available(call->grid, unit, BID_MARKET_RTM, order->window);
    double hours = (double)(order->window.to - later(call->now, order->window.from)) / HOUR;
    double left_mwh =
        unit->storage_mwh > 0 ? last->states[r].stored_mwh : unit->daily_mwh - last->states[r].used_mwh;
    if (ready > later(call->now, order->window.from))
        notes_add(call->notes, "%s is %s in %.0f minutes at the soonest%s (34.17.1).", unit->name,
                  order->instruction.min_mw > 0 ? "off, and can be on"
                                                : "within its minimum run, and can be off",
                  (double)(ready - call->now) / MINUTE,
                  ready >= order->window.to ? ", which is AFTER this order ends" : "");
    if (last->states[r].status == UNIT_OFF && order->instruction.min_mw > 0 &&
        last->states[r].starts >= unit->daily_starts)
        notes_add(call->notes, "%s has used all of today's starts (34.17.1).", unit->name);
    if (minutes > 5)
        notes_add(call->notes, "%s is dispatched to %s MW and needs %.0f minutes to ramp to %s.", unit->name,
                  number_mw(last->mw[r]).text, minutes,
                  number_mw(instruction_bound(&order->instruction)).text);
    if (available_mw < order->instruction.min_mw)
        notes_add(call->notes, "%s has only %s MW available on average in that window.", unit->name,
                  number_mw(available_mw).text);
    if (order->instruction.min_mw > 0 && left_mwh < order->instruction.min_mw * hours)
        notes_add(call->notes, "%s has %s MWh left, enough for %.0f minutes of this order.", unit->name,
                  number_mw(left_mwh).text, floor(60 * left_mwh / order->instruction.min_mw));
}

static void note_transition(const Call *call, const Record *order)
{
    const Resource *unit = &call->grid->resources.items[order->resource];
    int now =
        max_int(
            1,
            engine_results(call->engine, MARKET_RTD)->latest->items->states[order->resource].configuration) -
        1;
    double minutes = INFINITY;
    for (int c = 0; c < unit->configurations.count; c++)
        if (unit->configurations.items[c].pmin <= order->instruction.max_mw &&
            unit->configurations.items[c].pmax >= order->instruction.min_mw)
            minutes = fmin(minutes, unit->configurations.items[now].to[c].moving_minutes);
    if (isfinite(minutes) && minutes > 0)
        notes_add(
            call->notes,
            "%s must also change its configuration. That takes %.0f minutes, and FMM plans each step (27.8).",
            unit->name, minutes);
}

static void note_outages(const Call *call, const Record *order)
{
    EACH (const Record, other, call->desk->records)
        if ((other->kind == RECORD_OUTAGE || other->kind == RECORD_DERATE) &&
            other->resource == order->resource &&
            windows_overlap(other->window,
                            (Window){later(call->now, order->window.from), order->window.to}) &&
            order->instruction.min_mw > (other->kind == RECORD_OUTAGE ? 0 : other->derate.max_mw))
            notes_add(call->notes, "For part of the window, %s %d keeps the unit from following (9.3.3).",
                      record_kinds[other->kind].meaning, other->id);
}

static void note_price(const Call *call, const Record *order)
{
    const char *name = call->grid->resources.items[order->resource].name;
    if (order->instruction.mitigated)
        notes_add(call->notes,
                  "This is MITIGATED: %s has no competition for the need, and is paid its default energy bid "
                  "or the LMP%s (39.10).",
                  name,
                  deals_elect(deals_at(call->arena, call->desk->deals, BID_MARKET_RTM,
                                       later(call->now, order->window.from)),
                              order->resource, ELECT_SUPPLEMENTAL)
                      ? ", but its bid for capacity that earns supplemental revenues"
                      : "");
    if (order->instruction.move != MOVE_STOP)
        notes_add(call->notes, "At %s MW, %s cannot set the price (34.21.2.3).%s",
                  number_mw(instruction_bound(&order->instruction)).text, name,
                  order->instruction.min_mw == order->instruction.max_mw ? ""
                  : isfinite(order->instruction.min_mw) ? " Its bid may still take it higher."
                                                        : " Its bid may still take it lower.");
}

/* Finds whether the relief of a limit is competitive, and marks in `helps` each unit that could relieve it by
 * rising. */
static bool assess_line(const Call *call, int limit, bool *competitive, bool **helps)
{
    FlowsNow flows;
    SolvedInterval solved;
    if (!call_flows_now(call, &flows))
        return false;
    Loading loading = loading_of(&flows.state, flows.flow_mw, limit);
    Need need = {limit, loading.flow_mw < 0 ? -1 : 1, INFINITY, call->now};
    if (!engine_solved_interval_now(call->engine, call->arena, flows.current->start, &solved, call->error))
        return false;
    *competitive = mitigation_relief_is_competitive(solved.horizon,
                                                    &(Constraint){limit, loading.flow_mw, loading.limit_mw});
    *helps = NEW(call->arena, bool, call->grid->resources.count);
    Candidates found = candidates_rank(&solved, need);
    EACH (const Candidate, each, found)
        (*helps)[each->resource] |= each->to_mw > each->from_mw;
    return true;
}

/* Marks the order as mitigated where 39.10 applies, and checks the preconditions for using a Condition 2
 * unit. A local need that names no line is taken to have no competition. */
static bool assess(const Call *call, Record *order)
{
    const Resource *unit = &call->grid->resources.items[order->resource];
    bool competitive = !instruction_is_local(&order->instruction), *helps = NULL;
    int limit = 0;
    if (order->instruction.line &&
        (!limit_named(call->grid, order->instruction.line, NULL, &limit, call->error) ||
         !assess_line(call, limit, &competitive, &helps)))
        return false;
    const PathDesignation *designation =
        order->instruction.line ? deals_designation(deals_at(call->arena, call->desk->deals, BID_MARKET_RTM,
                                                             later(call->now, order->window.from)),
                                                    limit)
                                : NULL;
    competitive = designation ? designation->status == PATH_COMPETITIVE : competitive;
    order->instruction.line = order->instruction.line ? limit_name(limit_numbered(call->grid, limit)) : NULL;
    order->instruction.mitigated =
        call->grid->uses.mitigation && !competitive && order->instruction.min_mw > 0 &&
        !isnan(mitigation_reference_price(&call->grid->tariff, BID_MARKET_RTM, unit));
    return rmr_check_out_of_market(call->desk, order, engine_results(call->engine, MARKET_RTD)->latest->items,
                                   helps, call->now, call->error);
}

static bool instruct(Call *call, Record order)
{
    if (!instruction_open(call->desk, order, call->now, &call->effect.change, call->error))
        return false;
    Record *record = &call->effect.change.record;
    record->issued = record->instruction.called = call->now;
    if (record->kind == RECORD_EXCEPTIONAL && !assess(call, record))
        return false;
    note_movement(call, record);
    note_transition(call, record);
    note_outages(call, record);
    note_price(call, record);
    return (record->kind != RECORD_RMR || contracts_note_use(call, record)) &&
           records_show_change(call, &instruction_table);
}

/* Reads --min, --max, --fixed and --price into the order, and returns how many bounds were given. If none
 * was, the order keeps its own. */
static int read_bounds(const Request *request, Record *order)
{
    int given =
        !!request_text(request, "min") + !!request_text(request, "max") + !!request_text(request, "fixed");
    if (given) {
        order->instruction.move = MOVE_BOUND;
        order->instruction.min_mw =
            request_number(request, "fixed", request_number(request, "min", -INFINITY));
        order->instruction.max_mw =
            request_number(request, "fixed", request_number(request, "max", INFINITY));
    }
    order->instruction.price = request_number(request, "price", order->instruction.price);
    return given;
}

static bool bound_to_configuration(const Call *call, Record *order)
{
    const Resource *resource = &call->grid->resources.items[order->resource];
    int found = 0;
    if (!resource_configuration(resource, request_text(call->request, "configuration"), &found, call->error))
        return false;
    order->instruction.min_mw = resource->configurations.items[found].pmin;
    order->instruction.max_mw = resource->configurations.items[found].pmax;
    return true;
}

static bool issue(Call *call, Move move)
{
    Record order;
    if (!record_from_request(call, RECORD_EXCEPTIONAL, &order))
        return false;
    read_bounds(call->request, &order);
    if (request_text(call->request, "configuration") && !bound_to_configuration(call, &order))
        return false;
    order.instruction.move = move;
    order.instruction.type = (ExceptionalType)request_choice(call->request, "type");
    order.instruction.line = request_text(call->request, "line");
    return instruct(call, order);
}

bool handle_ed_issue(Call *call)
{
    return issue(call, MOVE_BOUND);
}

bool handle_ed_start(Call *call)
{
    return issue(call, MOVE_START);
}

bool handle_ed_stop(Call *call)
{
    return issue(call, MOVE_STOP);
}

bool handle_rmr_dispatch(Call *call)
{
    Record dispatch;
    if (!record_from_request(call, RECORD_RMR, &dispatch))
        return false;
    dispatch.instruction.min_mw = request_number(call->request, "mw", 0);
    return rmr_set_option(call->desk, &dispatch, request_choice(call->request, "option"), call->now,
                          call->error) &&
           instruct(call, dispatch);
}

/* A price that was never negotiated compares as $0. */
static bool has_same_terms(const Instruction *one, const Instruction *other)
{
    return one->min_mw == other->min_mw && one->max_mw == other->max_mw &&
           one->rmr_option == other->rmr_option &&
           (isnan(one->price) ? 0 : one->price) == (isnan(other->price) ? 0 : other->price);
}

static bool amend(Call *call, RecordKind kind)
{
    Record next;
    int id = 0, option = request_choice(call->request, "option");
    if (!instruction_id_from_request(call, kind, &id) ||
        !instruction_successor(call->desk, kind, id, call->now, &next, call->error))
        return false;
    const Record *old = desk_find(call->desk, kind, id);
    if (!record_end_from_request(call, &next.window))
        return false;
    if (read_bounds(call->request, &next) > 1)
        return FAIL_AS(call->error, ERROR_USAGE, "give at most one of --min, --max and --fixed");
    if (option >= 0 && option != (int)old->instruction.rmr_option &&
        !(rmr_check_option_open(call->desk, old, call->now, call->error) &&
          rmr_set_option(call->desk, &next, option, call->now, call->error)))
        return false;
    if (has_same_terms(&next.instruction, &old->instruction) && next.window.to == old->window.to)
        return FAIL(call->error, "that changes nothing in %s %d", record_kinds[kind].meaning, id);
    next.reason = request_text(call->request, "reason");
    next.user = call->user;
    notes_add(call->notes,
              "This order ends instruction %d and takes its place, and must be read back afresh (34.13).",
              id);
    return instruct(call, next);
}

bool handle_ed_amend(Call *call)
{
    return amend(call, RECORD_EXCEPTIONAL);
}

bool handle_rmr_amend(Call *call)
{
    return amend(call, RECORD_RMR);
}

bool handle_rmr_notice(Call *call)
{
    Record notice;
    if (!record_from_request(call, RECORD_RMR_NOTICE, &notice))
        return false;
    notice.rmr_notice.excuse = request_text(call->request, "excuse");
    return rmr_notice_open(call->desk, notice, call->now, &call->effect.change, call->error) &&
           records_show_change(call, &order_table);
}
