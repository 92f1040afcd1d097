/* log, note */
#include "backend/handlers/emergency.h"

static const Column columns[] = {{"seq", COLUMN_INTEGER},
                                 {"time", COLUMN_TIME},
                                 {"user"},
                                 {"command"},
                                 {"wall_time", COLUMN_TIME},
                                 {"remark"}};

const char *log_remark(const Call *call, const Entry *entry)
{
    EACH (const ShedOrder, order, call->desk->sheds)
        if (order->seq == entry->seq && order->skipped)
            return arena_printf(call->arena, "Steps were left: %s. %s%s", order->skipped,
                                order->reason ? "Reason: " : "No reason was given.",
                                order->reason ? order->reason : "");
    return NULL;
}

bool handle_log(Call *call)
{
    Entries entries;
    if (!journal_read(&call->engine->store, call->arena, &entries, call->error))
        return false;
    TABLE_START(call->table, columns);
    EACH (const Entry, entry, entries)
        if (entry->change || !request_text(call->request, "actions"))
            TABLE_ADD(call->table, cell_number((double)entry->seq), cell_time(call->arena, entry->time),
                      cell_text(entry->user), cell_text(entry->command),
                      cell_time(call->arena, entry->wall_time), cell_text(log_remark(call, entry)));
    return true;
}

bool handle_note(Call *call)
{
    Mark note = {MARK_NOTE, .text = request_text(call->request, "text")};
    NamedCell cells[] = {{{"time", COLUMN_TIME}, cell_time(call->arena, call->now)},
                         {{"user"}, cell_text(call->user)},
                         {{"text"}, cell_text(note.text)}};
    call->effect.change = (Change){CHANGE_MARKS, .marks = {COPY(call->arena, &note, 1), 1}};
    table_of_one_row(call->table, cells, COUNT(cells));
    return true;
}
