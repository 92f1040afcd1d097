/* Shows the outlook of load against capacity, and drafts the notice that the outlook supports. */
#include "backend/engine/outlook.h"
#include "backend/handlers/call.h"

/* Returns each coming hour's tightest point: the one that is most short, or else has the least to spare. */
static Outlook tightest_by_hour(Arena *arena, const Assessment *assessment)
{
    Outlook hours = {0};
    const OutlookPoint *end = assessment->outlook.items + assessment->outlook.count;
    for (const OutlookPoint *point = assessment->present; point < end; point++) {
        OutlookPoint *last = hours.count ? &hours.items[hours.count - 1] : NULL;
        if (!last || hour_start(last->window.from) != hour_start(point->window.from))
            PUSH(arena, hours, *point);
        else if (point->spare_mw - outlook_short_mw(point) < last->spare_mw - outlook_short_mw(last))
            *last = *point;
    }
    return hours;
}

bool handle_outlook(Call *call)
{
    static const Column columns[] = {{"start", COLUMN_TIME},      {"load_mw", COLUMN_MW},
                                     {"net_load_mw", COLUMN_MW},  {"capacity_mw", COLUMN_MW},
                                     {"reserve_mw", COLUMN_MW},   {"required_mw", COLUMN_MW},
                                     {"short_mw", COLUMN_MW},     {"unmet_mw", COLUMN_MW},
                                     {"shed_mw", COLUMN_MW},      {"source"},
                                     {"minutes", COLUMN_INTEGER}, {"spare_mw", COLUMN_MW},
                                     {"change_mw", COLUMN_MW}};
    Assessment assessment;
    if (!engine_assess(call->engine, call->arena, &assessment, call->error))
        return false;
    Instant to = NEVER;
    if (!call_time(call, "to", &to))
        return false;
    Outlook shown = request_text(call->request, "hourly") ? tightest_by_hour(call->arena, &assessment)
                                                          : assessment.outlook;
    while (shown.count && shown.items[shown.count - 1].window.from >= to)
        shown.count--;
    TABLE_START(call->table, columns);
    EACH (const OutlookPoint, each, shown)
        TABLE_ADD(call->table, cell_time(call->arena, each->window.from), cell_number(each->load_mw),
                  cell_number(each->net_load_mw), cell_number(each->capacity_mw),
                  cell_number(each->reserve_mw), cell_number(each->required_mw),
                  cell_number(outlook_short_mw(each)), cell_number(each->unmet_mw),
                  cell_number(each->shed_mw), cell_text(sources[each->source].word),
                  cell_number((double)(each->window.to - each->window.from) / MINUTE),
                  cell_number(each->spare_mw), cell_number(each->change_mw));
    notes_add(call->notes, "%s", assessment_summary(call->arena, &assessment, call->desk));
    notes_add(call->notes, "%s", outlook_sources_in_words(call->arena, assessment.outlook, call->now));
    return true;
}

bool handle_notice_draft(Call *call)
{
    static const Column columns[] = {{"level"}, {"reason"}, {"command"}, {"text", COLUMN_PROSE}};
    Assessment assessment;
    if (!engine_assess(call->engine, call->arena, &assessment, call->error))
        return false;
    int level =
        request_text(call->request, "level") ? request_choice(call->request, "level") : assessment.level;
    Record notice = record_new(RECORD_NOTICE, (Window){call->now, NEVER}, NULL);
    notice.notice.level = (Level)level;
    TABLE_START(call->table, columns);
    notes_add(call->notes, "%s", assessment_summary(call->arena, &assessment, call->desk));
    if (level >= 0)
        TABLE_ADD(call->table, cell_text(levels[level].word),
                  cell_text(assessment_reason(call->arena, &assessment)),
                  cell_text(assessment_notice_command(call->arena, &assessment, call->desk,
                                                      notice.notice.level, "")),
                  cell_text(assessment_notice_text(call->arena, &assessment, call->desk, &notice)));
    return true;
}
