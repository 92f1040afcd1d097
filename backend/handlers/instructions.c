/* instructions, ed issue, ed end, rmr dispatch, rmr end */
#include "backend/handlers/call.h"
#include "backend/operations/instruction.h"

static const Column columns[] = {
    {"id", COLUMN_INTEGER},
    {"kind"},
    {"resource"},
    {"order"},
    {"min_mw", COLUMN_MW},
    {"max_mw", COLUMN_MW},
    {"type"},
    {"from", COLUMN_TIME},
    {"to", COLUMN_TIME},
    {"reason"},
    {"state"},
    {"dispatch_mw", COLUMN_MW},
    {"user"},
};

static bool is_instruction(RecordKind kind)
{
    return kind == RECORD_EXCEPTIONAL || kind == RECORD_RMR;
}

static Cell bound_cell(double mw)
{
    return isfinite(mw) ? cell_number(mw) : cell_empty();
}

static void add_instruction(const Call *call, const Record *record)
{
    const Outcome *current =
        record_is_open(call->desk, record, call->now) ? call_current(call, MARKET_RTD) : NULL;
    TABLE_ADD(call->table, cell_number(record->id), cell_text(record_kinds[record->kind].word),
              cell_text(call->grid->resources.items[record->resource].name),
              cell_text(arena_text(call->arena, instruction_order(record).text)), bound_cell(record->min_mw),
              bound_cell(record->max_mw),
              cell_text(record->kind == RECORD_RMR ? NULL : exceptional_types[record->type].word),
              cell_time(call->arena, record->window.from), cell_time(call->arena, record->window.to),
              cell_text(record->reason), record_state_cell(call, record),
              current ? cell_number(current->mw[record->resource]) : cell_empty(), cell_text(record->user));
}

static const RecordTable instruction_table = {columns, COUNT(columns), is_instruction, add_instruction};

bool handle_instructions(Call *call)
{
    return records_list(call, &instruction_table);
}

static void note_movement(const Call *call, const Record *instruction)
{
    const Resource *resource = &call->grid->resources.items[instruction->resource];
    const Run *latest = call->engine->results[MARKET_RTD].latest;
    double mw = latest->items[0].mw[instruction->resource],
           target_mw = clamp(mw, instruction->min_mw, instruction->max_mw);
    double minutes = ceil(fabs(target_mw - mw) / resource->ramp_mw_per_min);
    double available_mw = case_available(call->grid, resource, BID_MARKET_RTM, instruction->window);
    const UnitState *state = &latest->items[0].states[instruction->resource];
    double off_minutes = state->since ? (double)(call->now - state->since) / MINUTE : INFINITY;
    double wait_minutes =
        ceil(fmax(resource_start(resource, off_minutes).minutes, resource->min_down_minutes - off_minutes));
    if (state->status == UNIT_OFF && instruction->min_mw > 0 && wait_minutes > 0)
        notes_add(call->notes, "%s is off, and can be on in %.0f minutes at the soonest (34.17.1).",
                  resource->name, wait_minutes);
    if (minutes > 5)
        notes_add(call->notes, "%s is dispatched to %s MW and needs %.0f minutes to ramp to %s.",
                  resource->name, number_mw(mw).text, minutes, number_mw(target_mw).text);
    if (available_mw < instruction->min_mw)
        notes_add(call->notes, "%s has only %s MW available on average in that window.", resource->name,
                  number_mw(available_mw).text);
    notes_add(call->notes, "At %s MW, %s cannot set the price (34.21.2.3).%s",
              number_mw(instruction_bound(instruction)).text, resource->name,
              instruction->min_mw == instruction->max_mw ? ""
              : isfinite(instruction->min_mw)            ? " Its bid may still take it higher."
                                                         : " Its bid may still take it lower.");
}

static bool instruct(Call *call, Record instruction)
{
    if (!instruction_open(call->desk, instruction, call->now, &call->effect.change, call->error))
        return false;
    note_movement(call, &instruction);
    return records_show_change(call, &instruction_table);
}

bool handle_ed_issue(Call *call)
{
    Record instruction;
    if (!record_from_request(call, RECORD_EXCEPTIONAL, &instruction))
        return false;
    instruction.min_mw =
        request_number(call->request, "fixed", request_number(call->request, "min", -INFINITY));
    instruction.max_mw =
        request_number(call->request, "fixed", request_number(call->request, "max", INFINITY));
    instruction.type = request_choice(call->request, "type");
    return instruct(call, instruction);
}

bool handle_rmr_dispatch(Call *call)
{
    Record instruction;
    if (!record_from_request(call, RECORD_RMR, &instruction))
        return false;
    instruction.min_mw = request_number(call->request, "mw", 0);
    return instruct(call, instruction);
}

/* The two kinds share their numbers, so a slip between them is easy to name. */
static bool end_instruction(Call *call, RecordKind kind, RecordKind other)
{
    int id = 0;
    if (record_id_from_request(call, &id) && desk_find(call->desk, other, id))
        return FAIL(call->error, "%d is an %s; end it with: %s end %d", id, record_kinds[other].meaning,
                    record_kinds[other].word, id);
    return records_end(call, kind, &instruction_table);
}

bool handle_ed_end(Call *call)
{
    return end_instruction(call, RECORD_EXCEPTIONAL, RECORD_RMR);
}

bool handle_rmr_end(Call *call)
{
    return end_instruction(call, RECORD_RMR, RECORD_EXCEPTIONAL);
}
