/* Handles `log`, which lists the journal with a sentence for each entry, and `note`, which writes in it. */
#include "backend/handlers/shift/log.h"

#include "backend/handlers/sentences/sentences.h"

static const Column columns[] = {{"seq", COLUMN_INTEGER},
                                 {"time", COLUMN_TIME},
                                 {"user"},
                                 {"command"},
                                 {"wall_time", COLUMN_TIME},
                                 {"remark"},
                                 {"branch", COLUMN_INTEGER},
                                 {"sentence", COLUMN_PROSE}};

const char *log_remark(const Call *call, const Entry *entry)
{
    EACH (const ShedOrder, order, call->desk->sheds)
        if (order->seq == entry->seq && order->skipped)
            return arena_printf(call->arena, "Steps were left: %s. %s%s", order->skipped,
                                order->reason ? "Reason: " : "No reason was given.",
                                order->reason ? order->reason : "");
    return NULL;
}

/* A drill's events are hidden from the trainee, who must learn of them from what they do to the grid. */
static bool is_listed(const Call *call, const Entry *entry, bool stands)
{
    bool is_event = entry->change && text_starts(entry->command, "sim ");
    if ((is_event && engine_drill(call->engine) && !(call->identity->roles & ROLE(INSTRUCTOR))) ||
        (engine_is_replay(call->engine) && entry->seq > engine_seq(call->engine)))
        return false;
    if (entry->origin == ORIGIN_TELEMETRY)
        return request_text(call->request, "telemetry");
    if (request_text(call->request, "people"))
        return stands && entry->change && !is_event && entry->origin == ORIGIN_PERSON;
    return !request_text(call->request, "actions") || (stands && (entry->change || entry_is_rewind(entry)));
}

bool handle_log(Call *call)
{
    Entries entries;
    if (!journal_read(engine_store(call->engine), call->arena, 0, NEVER, &entries, call->error))
        return false;
    Entries lineage = journal_lineage(call->arena, entries, engine_seq(call->engine));
    int next = 0, branch = 1;
    TABLE_START(call->table, columns);
    EACH (const Entry, entry, entries) {
        bool stands = next < lineage.count && lineage.items[next].seq == entry->seq;
        next += stands;
        branch += entry_is_rewind(entry);
        if (is_listed(call, entry, stands))
            TABLE_ADD(call->table, cell_number((double)entry->seq), cell_time(call->arena, entry->time),
                      cell_text(entry->user), cell_text(entry->command),
                      cell_time(call->arena, entry->wall_time),
                      cell_text(stands ? log_remark(call, entry) : "Undone by a rewind."),
                      cell_number(branch), cell_text(sentence_of_entry(call, entry, stands)));
    }
    return true;
}

bool handle_note(Call *call)
{
    Annotation note = {ANNOTATION_NOTE, .text = request_text(call->request, "text")};
    NamedCell cells[] = {{{"time", COLUMN_TIME}, cell_time(call->arena, call->now)},
                         {{"user"}, cell_text(call->user)},
                         {{"text"}, cell_text(note.text)}};
    call->effect.change = (Change){CHANGE_ANNOTATIONS, .annotations = {COPY(call->arena, &note, 1), 1}};
    table_of_one_row(call->table, cells, COUNT(cells));
    return true;
}
