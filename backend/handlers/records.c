/* Reads a record from a request, lists the records of a kind, and ends one, for every command that deals in
 * records. */
#include "backend/handlers/records.h"

#include "common/stamp.h"

bool records_list(Call *call, const RecordTable *table)
{
    bool only_open = request_text(call->request, "open");
    table_start(call->table, table->columns, table->column_count);
    EACH (const Record, record, call->desk->records)
        if (table->lists(record->kind) && (!only_open || record_is_open(call->desk, record, call->now)))
            table->add_row(call, record);
    return true;
}

bool record_from_request(const Call *call, RecordKind kind, Record *record)
{
    const char *name = request_text(call->request, "resource");
    *record = record_new(kind, (Window){call->now, NEVER}, request_text(call->request, "reason"));
    record->user = call->user;
    if (record_kinds[kind].subject == SUBJECT_RESOURCE_OR_AREA &&
        names_find(&call->grid->resource_names, name) < 0)
        record->area = max_int(ALL_AREAS, names_find(&call->grid->area_names, name));
    return (record->area != ALL_AREAS ||
            call_name(call, "resource", &call->grid->resource_names, &record->resource)) &&
           call_time(call, "from", &record->window.from) && record_end_from_request(call, &record->window);
}

bool record_end_from_request(const Call *call, Window *window)
{
    const char *to = request_text(call->request, "to");
    if (to && *to == '+')
        return time_parse(to, window->from, &window->to, call->error) || FAILED_AT(call->error, "to", 0);
    return call_time(call, "to", &window->to);
}

bool record_area_from_request(const Call *call, const char *name, Record *record)
{
    const char *text = request_text(call->request, name);
    bool all = text && text_same(text, "all") && names_find(&call->grid->area_names, text) < 0;
    return all || call_name(call, name, &call->grid->area_names, &record->area);
}

bool record_id_from_request(const Call *call, int *id)
{
    double number = request_number(call->request, "id", -1);
    *id = (int)clamp(number, 0, 2e9);
    return number == *id || FAIL(call->error, "id: '%s' is not a record's number",
                                 error_excerpt(request_text(call->request, "id")).text);
}

const Record *record_named(const Call *call, RecordKind kind)
{
    int id = 0;
    if (!record_id_from_request(call, &id))
        return NULL;
    if (!desk_find(call->desk, kind, id))
        desk_end(call->desk, kind, id, call->now, &(Change){CHANGE_NONE}, call->error);
    return desk_find(call->desk, kind, id);
}

bool records_show_change(Call *call, const RecordTable *table)
{
    const Change *change = &call->effect.change;
    Record record = change->kind == CHANGE_END ? record_ended(&change->record, call->now) : change->record;
    table_start(call->table, table->columns, table->column_count);
    table->add_row(call, &record);
    if (!record.cancelled)
        call_note_reach(call, &record, record.ended ? (Window){call->now, NEVER} : record.window);
    return true;
}

bool records_end(Call *call, RecordKind kind, const RecordTable *table)
{
    int id = 0;
    return record_id_from_request(call, &id) &&
           desk_end(call->desk, kind, id, call->now, &call->effect.change, call->error) &&
           records_show_change(call, table);
}

Cell record_state_cell(const Call *call, const Record *record)
{
    return cell_text(record_states[record_state(call->desk, record, call->now)].word);
}

Cell record_area_cell(const Call *call, const Record *record)
{
    return cell_text(record->area == ALL_AREAS ? "all" : call->grid->areas.items[record->area].name);
}
