/* Lists the instructions that have been issued, takes their read-backs, and confirms, repeats or ends
 * them. */
#include "backend/handlers/dispatch/instructions.h"

#include <string.h>

#include "backend/handlers/records.h"
#include "backend/handlers/settlement/money.h"
#include "backend/operations/conformance.h"
#include "backend/operations/instruction.h"
#include "backend/operations/rmr.h"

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
    {"output_mw", COLUMN_MW},
    {"progress"},
    {"read_back"},
    {"heard"},
    {"conformance"},
    {"line"},
    {"price", COLUMN_PRICE},
    {"mitigated"},
    {"option"},
    {"notice"},
    {"replaces", COLUMN_INTEGER},
};

bool call_progress(const Call *call, const Record *order, Progress *progress)
{
    Snapshot shown;
    Targets targets;
    if (!call_telemetry(call, &shown) ||
        !telemetry_targets(engine_results(call->engine, MARKET_RTD), call->now, &targets, call->error))
        return false;
    const Outcome *current = targets.current;
    Observation seen = {
        call->now, published(shown.mw[order->resource]), current,
        engine_results(call->engine, MARKET_RTD)->latest,
        (case_responds(call->grid, call->now) || call->grid->pattern_days ? targets.before : current)
            ->mw[order->resource]};
    *progress =
        (Progress){read_back_stage(&call->grid->tariff, order, call->now),
                   conformance_of(call->desk, order, seen), seen.output_mw, current->mw[order->resource]};
    return true;
}

/* Returns the word for the progress column: the conformance once the instruction is confirmed and under way,
 * or if the unit fails to follow, and otherwise the stage of the read-back. */
static const char *word_for(Progress progress)
{
    bool is_confirmed = progress.stage == READ_BACK_CONFIRMED && progress.conformance != CONFORMANCE_WAITING;
    return is_confirmed || progress.conformance == CONFORMANCE_FAILING
               ? conformances[progress.conformance].word
               : read_back_stages[progress.stage].word;
}

static void add_instruction(const Call *call, const Record *record)
{
    Progress progress = {.output_mw = NAN, .target_mw = NAN};
    bool is_open = record_is_open(call->desk, record, call->now) && call_progress(call, record, &progress),
         is_rmr = record->kind == RECORD_RMR;
    ReadBackStage stage = read_back_stage(&call->grid->tariff, record, earlier(call->now, record->window.to));
    TABLE_ADD(call->table, cell_number(record->id), cell_text(record_kinds[record->kind].word),
              cell_text(call->grid->resources.items[record->resource].name),
              cell_text(arena_text(call->arena, instruction_order(&record->instruction).text)),
              finite_cell(record->instruction.min_mw), finite_cell(record->instruction.max_mw),
              cell_text(is_rmr ? NULL : exceptional_types[record->instruction.type].word),
              cell_time(call->arena, record->window.from), cell_time(call->arena, record->window.to),
              cell_text(record->reason), record_state_cell(call, record), cell_number(progress.target_mw),
              cell_text(record->user), cell_number(progress.output_mw),
              cell_text(is_open ? word_for(progress) : NULL), cell_text(read_back_stages[stage].word),
              cell_text(record->instruction.read_back.heard),
              cell_text(is_open ? conformances[progress.conformance].word : NULL),
              cell_text(record->instruction.line), cell_number(record->instruction.price),
              cell_text(record->instruction.mitigated ? "yes" : NULL),
              cell_text(is_rmr ? rmr_options[record->instruction.rmr_option].word : NULL),
              cell_text(!is_rmr                                                            ? NULL
                        : rmr_is_day_ahead(call->desk, record, record->instruction.called) ? "day-ahead"
                                                                                           : "real-time"),
              record->replaces ? cell_number(record->replaces) : cell_empty());
}

const RecordTable instruction_table = {columns, COUNT(columns), record_is_instruction, add_instruction};

/* Only the list has the columns `paid` and `cost`, because finding them takes a settlement. */
bool handle_instructions(Call *call)
{
    static const Column added[] = {{"paid", COLUMN_PRICE}, {"cost", COLUMN_PRICE}};
    const InstructionTotal *settled = money_of_instructions(call);
    if (!settled || !records_list(call, &instruction_table))
        return false;
    Cell *cells = NEW(call->arena, Cell, COUNT(added) * call->table->rows.count), *next = cells;
    for (Row row = {call->table}; row.index < call->table->rows.count; row.index++) {
        *next++ = cents_cell(settled[(int)row_number(row, "id")].paid_cents);
        *next++ = cents_cell(settled[(int)row_number(row, "id")].uplift_cents);
    }
    table_widen(call->table, added, COUNT(added), cells);
    return true;
}

/* Exceptional and RMR dispatches share one sequence of numbers, so the number of the other kind is refused
 * with the command that fits it. */
bool instruction_id_from_request(const Call *call, RecordKind kind, int *id)
{
    if (!record_id_from_request(call, id))
        return false;
    const Record *found = desk_find_numbered(call->desk, kind, *id);
    return !found || found->kind == kind ||
           FAIL(call->error, "%d is an %s; %s it with: %s %s %d", *id, record_kinds[found->kind].meaning,
                strchr(call->request->command->name, ' ') + 1, record_kinds[found->kind].word,
                strchr(call->request->command->name, ' ') + 1, *id);
}

bool handle_ed_end(Call *call)
{
    return instruction_id_from_request(call, RECORD_EXCEPTIONAL, &(int){0}) &&
           records_end(call, RECORD_EXCEPTIONAL, &instruction_table);
}

bool handle_rmr_end(Call *call)
{
    return instruction_id_from_request(call, RECORD_RMR, &(int){0}) &&
           records_end(call, RECORD_RMR, &instruction_table);
}

static const Record *find_instruction(const Call *call)
{
    int id = 0;
    bool is_number = record_id_from_request(call, &id);
    const Record *found = is_number ? desk_find_numbered(call->desk, RECORD_EXCEPTIONAL, id) : NULL;
    if (is_number && !found)
        error_set(call->error, ERROR_REFUSED, "there is no instruction %d; see: instruction list", id);
    return found;
}

static bool show_read_back(Call *call, ReadBack read_back)
{
    static const Column shown[] = {{"id", COLUMN_INTEGER}, {"resource"}, {"order"},
                                   {"to", COLUMN_TIME},    {"heard"},    {"read_back"}};
    Record *record = COPY(call->arena, &call->effect.change.record, 1);
    record->instruction.read_back = read_back;
    TABLE_START(call->table, shown);
    TABLE_ADD(call->table, cell_number(record->id),
              cell_text(call->grid->resources.items[record->resource].name),
              cell_text(arena_text(call->arena, instruction_order(&record->instruction).text)),
              cell_time(call->arena, record->window.to), cell_text(record->instruction.read_back.heard),
              cell_text(read_back_stages[read_back_stage(&call->grid->tariff, record, call->now)].word));
    return true;
}

bool handle_readback(Call *call)
{
    const Record *order = find_instruction(call);
    if (!order)
        return false;
    Heard heard = {request_text(call->request, "heard"), order->resource, order->window.to};
    if (!call_name(call, "resource", &call->grid->resource_names, &heard.resource) ||
        !call_time(call, "to", &heard.to) ||
        !read_back_take(call->desk, call->arena, order, heard, call->now, &call->effect.change, call->error))
        return false;
    if (call->effect.change.read_back.wrong) {
        notes_add(call->notes, "That is WRONG. Give it again: %s %s until %s (34.13).",
                  call->grid->resources.items[order->resource].name,
                  instruction_order(&order->instruction).text, time_brief(order->window.to, call->now).text);
    } else {
        call->reply->next = arena_printf(call->arena, "confirm %d", order->id);
        notes_add(call->notes, "That is right. Say so, and then: %s", call->reply->next);
    }
    return show_read_back(call, call->effect.change.read_back);
}

bool handle_repeat(Call *call)
{
    const Record *order = find_instruction(call);
    if (!order ||
        !desk_end(call->desk, order->kind, order->id, call->now, &call->effect.change, call->error) ||
        !show_read_back(call, order->instruction.read_back))
        return false;
    if (order->instruction.read_back.confirmed)
        return FAIL(call->error, "instruction %d has been read back right and confirmed", order->id);
    Annotation annotation = {ANNOTATION_REPEAT, arena_printf(call->arena, "%d", order->id)};
    call->effect.change = (Change){CHANGE_ANNOTATIONS, .annotations = {COPY(call->arena, &annotation, 1), 1}};
    notes_add(call->notes, "Given again: %s %s until %s. Wait for its read-back.",
              call->grid->resources.items[order->resource].name, instruction_order(&order->instruction).text,
              time_brief(order->window.to, call->now).text);
    return true;
}

bool handle_confirm(Call *call)
{
    const Record *order = find_instruction(call);
    return order && read_back_confirm(call->desk, order, call->now, &call->effect.change, call->error) &&
           show_read_back(call, call->effect.change.read_back);
}
