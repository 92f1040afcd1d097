/* notices, notice issue, notice end */
#include "backend/handlers/call.h"
#include "backend/operations/notice.h"

static const Column columns[] = {
    {"id", COLUMN_INTEGER},
    {"level"},
    {"from", COLUMN_TIME},
    {"to", COLUMN_TIME},
    {"reason"},
    {"state"},
    {"region"},
    {"user"},
};

static bool is_notice(RecordKind kind)
{
    return kind == RECORD_NOTICE;
}

static void add_notice(const Call *call, const Record *notice)
{
    TABLE_ADD(call->table, cell_number(notice->id), cell_text(levels[notice->level].word),
              cell_time(call->arena, notice->window.from), cell_time(call->arena, notice->window.to),
              cell_text(notice->reason), record_state_cell(call, notice), record_area_cell(call, notice),
              cell_text(notice->user));
}

static const RecordTable notice_table = {columns, COUNT(columns), is_notice, add_notice};

bool handle_notices(Call *call)
{
    return records_list(call, &notice_table);
}

static void note_powers(const Call *call, Level level)
{
    double rdrr_mw = 0;
    EACH (const Resource, resource, call->grid->resources)
        rdrr_mw += resource->type == RESOURCE_RDRR ? resource->pmax : 0;
    if (level_is_emergency(level))
        notes_add(call->notes, "This is a System Emergency: firm load may be shed while it stands (7.7.1).");
    if (level_releases_rdrr(level) && rdrr_mw > 0)
        notes_add(call->notes,
                  "Reliability demand response in its region may be dispatched while it stands.");
}

/* Notices stand side by side, so a new one lowers nothing. */
static void note_standing(const Call *call, const Record *notice)
{
    const Record *highest = notice_highest(call->desk, later(call->now, notice->window.from));
    if (highest && level_rank(highest->level) >= level_rank(notice->level))
        notes_add(call->notes, "%s (notice %d) stays in force%s.", level_title(highest->level), highest->id,
                  level_rank(highest->level) > level_rank(notice->level) ? "; to lower the level, end it"
                                                                         : "");
}

bool handle_notice_issue(Call *call)
{
    Record notice;
    if (!record_from_request(call, RECORD_NOTICE, &notice) ||
        !record_area_from_request(call, "region", &notice))
        return false;
    notice.level = (Level)request_choice(call->request, "level");
    if (!desk_open(call->desk, notice, call->now, &call->effect.change, call->error))
        return false;
    note_powers(call, notice.level);
    bool shown = records_show_change(call, &notice_table);
    note_standing(call, &notice);
    return shown;
}

bool handle_notice_end(Call *call)
{
    int id = 0;
    return record_id_from_request(call, &id) &&
           notice_end(call->desk, id, call->now, &call->effect.change, call->error) &&
           records_show_change(call, &notice_table);
}
