/* ed issue, ed start, ed stop, ed amend, rmr dispatch, rmr amend, rmr notice: giving instructions */
#include "backend/analysis/candidates.h"
#include "backend/engine/solved_intervals.h"
#include "backend/grid/deal_query.h"
#include "backend/handlers/call.h"
#include "backend/market/mitigation.h"
#include "backend/market/timeline.h"
#include "backend/operations/instruction.h"
#include "backend/operations/rmr.h"

static void note_movement(const Call *call, const Record *instruction)
{
    int r = instruction->resource;
    const Resource *unit =
        &desk_case(call->desk, call->arena, MARKET_RTD, later(call->now, instruction->window.from))
             ->resources.items[r];
    const Outcome *last = engine_results(call->engine, MARKET_RTD)->latest->items;
    Instant ready = instruction_ready_at(unit, &last->states[r], instruction, call->now);
    double minutes = instruction_ramp_minutes(unit, &last->states[r], last->mw[r], instruction);
    double available_mw = case_available(call->grid, unit, BID_MARKET_RTM, instruction->window);
    double hours = (double)(instruction->window.to - later(call->now, instruction->window.from)) / HOUR;
    double left_mwh =
        unit->storage_mwh > 0 ? last->states[r].stored_mwh : unit->daily_mwh - last->states[r].used_mwh;
    if (ready > later(call->now, instruction->window.from))
        notes_add(call->notes, "%s is %s in %.0f minutes at the soonest%s (34.17.1).", unit->name,
                  instruction->min_mw > 0 ? "off, and can be on" : "within its minimum run, and can be off",
                  (double)(ready - call->now) / MINUTE,
                  ready >= instruction->window.to ? ", which is AFTER this order ends" : "");
    if (last->states[r].status == UNIT_OFF && instruction->min_mw > 0 &&
        last->states[r].starts >= unit->daily_starts)
        notes_add(call->notes, "%s has used all of today's starts (34.17.1).", unit->name);
    if (minutes > 5)
        notes_add(call->notes, "%s is dispatched to %s MW and needs %.0f minutes to ramp to %s.", unit->name,
                  number_mw(last->mw[r]).text, minutes, number_mw(instruction_bound(instruction)).text);
    if (available_mw < instruction->min_mw)
        notes_add(call->notes, "%s has only %s MW available on average in that window.", unit->name,
                  number_mw(available_mw).text);
    if (instruction->min_mw > 0 && left_mwh < instruction->min_mw * hours)
        notes_add(call->notes, "%s has %s MWh left, enough for %.0f minutes of that.", unit->name,
                  number_mw(left_mwh).text, floor(60 * left_mwh / instruction->min_mw));
}

static void note_transition(const Call *call, const Record *instruction)
{
    const Resource *unit = &call->grid->resources.items[instruction->resource];
    int now = max_int(1, engine_results(call->engine, MARKET_RTD)
                             ->latest->items->states[instruction->resource]
                             .configuration) -
              1;
    double minutes = INFINITY;
    for (int c = 0; c < unit->configurations.count; c++)
        if (unit->configurations.items[c].pmin <= instruction->max_mw &&
            unit->configurations.items[c].pmax >= instruction->min_mw)
            minutes = fmin(minutes, unit->configurations.items[now].to[c].moving_minutes);
    if (isfinite(minutes) && minutes > 0)
        notes_add(
            call->notes,
            "%s must also change its configuration. That takes %.0f minutes, and FMM plans each step (27.8).",
            unit->name, minutes);
}

static void note_outages(const Call *call, const Record *instruction)
{
    EACH (const Record, other, call->desk->records)
        if ((other->kind == RECORD_OUTAGE || other->kind == RECORD_DERATE) &&
            other->resource == instruction->resource &&
            windows_overlap(other->window,
                            (Window){later(call->now, instruction->window.from), instruction->window.to}) &&
            instruction->min_mw > (other->kind == RECORD_OUTAGE ? 0 : other->max_mw))
            notes_add(call->notes, "For part of the window, %s %d keeps the unit from following (9.3.3).",
                      record_kinds[other->kind].meaning, other->id);
}

static void note_price(const Call *call, const Record *instruction)
{
    const char *name = call->grid->resources.items[instruction->resource].name;
    if (instruction->mitigated)
        notes_add(call->notes,
                  "This is MITIGATED: %s has no competition for the need, and is paid its default energy bid "
                  "or the LMP%s (39.10).",
                  name,
                  deals_elect(deals_at(call->arena, call->desk->deals, BID_MARKET_RTM,
                                       later(call->now, instruction->window.from)),
                              instruction->resource, ELECT_SUPPLEMENTAL)
                      ? ", but its bid for capacity that earns supplemental revenues"
                      : "");
    if (instruction->move != MOVE_STOP)
        notes_add(call->notes, "At %s MW, %s cannot set the price (34.21.2.3).%s",
                  number_mw(instruction_bound(instruction)).text, name,
                  instruction->min_mw == instruction->max_mw ? ""
                  : isfinite(instruction->min_mw)            ? " Its bid may still take it higher."
                                                             : " Its bid may still take it lower.");
}

/* What a line's relief has of competition, and which units could give it. */
static bool assess_line(const Call *call, int limit, bool *competitive, bool **helps)
{
    FlowsNow flows;
    SolvedInterval solved;
    if (!call_flows_now(call, &flows))
        return false;
    Loading loading = loading_of(flows.network, flows.ratings, flows.flow_mw, limit);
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

/* Flags mitigation (39.10), and checks the preconditions of a Condition 2 unit. A local need that names no
 * line is taken to have no competition. */
static bool assess(const Call *call, Record *instruction)
{
    const Resource *unit = &call->grid->resources.items[instruction->resource];
    bool is_local = instruction->type == ED_TRANSMISSION_MODELING ||
                    instruction->type == ED_VOLTAGE_SUPPORT || instruction->type == ED_OTHER_MODELING;
    bool competitive = !is_local, *helps = NULL;
    int limit = 0;
    if (instruction->remark && (!limit_named(call->grid, instruction->remark, NULL, &limit, call->error) ||
                                !assess_line(call, limit, &competitive, &helps)))
        return false;
    const PathDesignation *designation =
        instruction->remark ? deals_designation(deals_at(call->arena, call->desk->deals, BID_MARKET_RTM,
                                                         later(call->now, instruction->window.from)),
                                                limit)
                            : NULL;
    competitive = designation ? designation->status == PATH_COMPETITIVE : competitive;
    instruction->remark = instruction->remark ? limit_name(limit_numbered(call->grid, limit)) : NULL;
    instruction->mitigated = call->grid->uses.mitigation && !competitive && instruction->min_mw > 0 &&
                             !isnan(mitigation_reference_price(BID_MARKET_RTM, unit));
    return rmr_check_out_of_market(call->desk, instruction,
                                   engine_results(call->engine, MARKET_RTD)->latest->items, helps, call->now,
                                   call->error);
}

static bool instruct(Call *call, Record instruction)
{
    if (!instruction_open(call->desk, instruction, call->now, &call->effect.change, call->error))
        return false;
    Record *record = &call->effect.change.record;
    record->issued = record->called = call->now;
    if (record->kind == RECORD_EXCEPTIONAL && !assess(call, record))
        return false;
    note_movement(call, record);
    note_transition(call, record);
    note_outages(call, record);
    note_price(call, record);
    return (record->kind != RECORD_RMR || contracts_note_use(call, record)) &&
           records_show_change(call, &instruction_table);
}

/* Returns how many bounds were given. With none, the record keeps its own. */
static int read_bounds(const Request *request, Record *instruction)
{
    int given =
        !!request_text(request, "min") + !!request_text(request, "max") + !!request_text(request, "fixed");
    if (given) {
        instruction->move = MOVE_BOUND;
        instruction->min_mw = request_number(request, "fixed", request_number(request, "min", -INFINITY));
        instruction->max_mw = request_number(request, "fixed", request_number(request, "max", INFINITY));
    }
    instruction->negotiated |= request_text(request, "price") != NULL;
    instruction->price = request_number(request, "price", instruction->price);
    return given;
}

static bool bound_to_configuration(const Call *call, Record *instruction)
{
    const Resource *resource = &call->grid->resources.items[instruction->resource];
    int found = 0;
    if (!resource_configuration(resource, request_text(call->request, "configuration"), &found, call->error))
        return false;
    instruction->min_mw = resource->configurations.items[found].pmin;
    instruction->max_mw = resource->configurations.items[found].pmax;
    return true;
}

static bool issue(Call *call, Move move)
{
    Record instruction;
    if (!record_from_request(call, RECORD_EXCEPTIONAL, &instruction))
        return false;
    read_bounds(call->request, &instruction);
    if (request_text(call->request, "configuration") && !bound_to_configuration(call, &instruction))
        return false;
    instruction.move = move;
    instruction.type = request_choice(call->request, "type");
    instruction.remark = request_text(call->request, "line");
    return instruct(call, instruction);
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
    dispatch.min_mw = request_number(call->request, "mw", 0);
    return rmr_set_option(call->desk, &dispatch, request_choice(call->request, "option"), call->now,
                          call->error) &&
           instruct(call, dispatch);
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
    if (option >= 0 && option != old->type &&
        !(rmr_check_option_open(call->desk, old, call->now, call->error) &&
          rmr_set_option(call->desk, &next, option, call->now, call->error)))
        return false;
    if (next.min_mw == old->min_mw && next.max_mw == old->max_mw && next.window.to == old->window.to &&
        next.price == old->price && next.type == old->type)
        return FAIL(call->error, "that changes nothing in %s %d", record_kinds[kind].meaning, id);
    next.reason = request_text(call->request, "reason");
    next.user = call->user;
    notes_add(call->notes, "This ends %d and takes its place, and must be read back afresh (34.13).", id);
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
    notice.remark = request_text(call->request, "excuse");
    return rmr_notice_open(call->desk, notice, call->now, &call->effect.change, call->error) &&
           records_show_change(call, &order_table);
}
