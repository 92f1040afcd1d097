/* Lists, issues, extends, raises, lowers and ends emergency notices, and records who has acknowledged them
 * (7.7.1, 7.7.3). */
#include "backend/handlers/emergency/notices.h"

#include "backend/engine/outlook.h"
#include "backend/handlers/records.h"
#include "backend/operations/measure.h"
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
    {"options"},
    {"replaces", COLUMN_INTEGER},
    {"acked", COLUMN_INTEGER},
    {"recipients", COLUMN_INTEGER},
    {"text", COLUMN_PROSE},
};

static bool is_notice(RecordKind kind)
{
    return kind == RECORD_NOTICE;
}

static const Annotation *ack_of(const Call *call, const Record *notice, const char *sc)
{
    return annotations_find(call->desk->annotations, ANNOTATION_NOTICE_ACK,
                            number_plain(notice->id, 0, 0).text, sc);
}

int notice_acks(const Call *call, const Record *notice, int *recipients)
{
    Names names = notice_recipients(call->grid, call->arena, notice->area);
    int count = 0;
    EACH (const char *, sc, names.list)
        count += ack_of(call, notice, *sc) != NULL;
    *recipients = names.list.count;
    return count;
}

static void add_notice(const Call *call, const Record *notice)
{
    Buffer options = {.arena = call->arena};
    int recipients = 0, acked = notice_acks(call, notice, &recipients);
    for (int option = 0; notice_options[option].word; option++)
        if (notice->notice.options >> option & 1)
            buffer_join(&options, " ", notice_options[option].word);
    TABLE_ADD(call->table, cell_number(notice->id), cell_text(levels[notice->notice.level].word),
              cell_time(call->arena, notice->window.from), cell_time(call->arena, notice->window.to),
              cell_text(notice->reason), record_state_cell(call, notice), record_area_cell(call, notice),
              cell_text(notice->user), cell_text(options.bytes),
              cell_number(notice->replaces ? (double)notice->replaces : NAN), cell_number(acked),
              cell_number(recipients), cell_text(notice->notice.text));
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

/* Several notices can be in force at once, so a new one lowers nothing. Adds a note if one that is as grave
 * stays in force. */
static void note_graver_notice(const Call *call, const Record *notice)
{
    const Record *highest = notice_highest(call->desk, later(call->now, notice->window.from));
    if (highest && level_rank(highest->notice.level) >= level_rank(notice->notice.level))
        notes_add(call->notes, "%s (notice %d) stays in force%s.", level_title(highest->notice.level),
                  highest->id,
                  level_rank(highest->notice.level) > level_rank(notice->notice.level)
                      ? "; to lower it, use: notice lower"
                      : "");
}

bool notice_send(Call *call, Record notice)
{
    Assessment assessment;
    if (!engine_assess(call->engine, call->arena, &assessment, call->error))
        return false;
    for (int option = 0; notice_options[option].word; option++)
        notice.notice.options |= (unsigned)(request_text(call->request, notice_options[option].word) != NULL)
                                 << option;
    notice.notice.text = request_text(call->request, "text")
                             ? request_text(call->request, "text")
                             : assessment_notice_text(call->arena, &assessment, call->desk, &notice);
    return notice_open(call->desk, notice, call->now, &call->effect.change, call->error);
}

bool handle_notice_issue(Call *call)
{
    Record notice;
    if (!record_from_request(call, RECORD_NOTICE, &notice) ||
        !record_area_from_request(call, "region", &notice))
        return false;
    notice.notice.level = (Level)request_choice(call->request, "level");
    if (!notice_send(call, notice))
        return false;
    note_powers(call, notice.notice.level);
    bool shown = records_show_change(call, &notice_table);
    note_graver_notice(call, &notice);
    return shown;
}

/* Finds the open notice that the request names, and prepares the notice that will replace it. */
static bool prepare_successor(const Call *call, const Record **old, Record *notice)
{
    *old = record_named(call, RECORD_NOTICE);
    if (!*old ||
        !desk_end(call->desk, RECORD_NOTICE, (*old)->id, call->now, &(Change){CHANGE_NONE}, call->error))
        return false;
    *notice = notice_successor(call->desk, *old, call->now);
    notice->user = call->user;
    notice->reason =
        request_text(call->request, "reason") ? request_text(call->request, "reason") : notice->reason;
    return true;
}

bool handle_notice_extend(Call *call)
{
    const Record *old = NULL;
    Record notice;
    if (!prepare_successor(call, &old, &notice))
        return false;
    if (old->window.to == NEVER)
        return FAIL(call->error, "notice %d stands until it is ended, so it needs no extending (7.7.3)",
                    old->id);
    Window added = {later(call->now, old->window.to), NEVER};
    if (!record_end_from_request(call, &added))
        return false;
    notice.window.to = added.to;
    return (added.to > old->window.to ||
            FAIL(call->error, "notice %d already runs to %s; give a later time, or end it (7.7.3)", old->id,
                 time_brief(old->window.to, call->now).text)) &&
           notice_send(call, notice) && records_show_change(call, &notice_table);
}

static void note_reinstated(const Call *call)
{
    Desk after = desk_as_of(call->desk, call->arena, call->desk->seq);
    desk_apply(&after, &call->effect.change, call->now, call->user);
    for (Market market = 0; market < MARKET_COUNT; market++)
        if (measure_suspending(call->desk, market, call->now) &&
            !measure_suspending(&after, market, call->now))
            notes_add(call->notes, "%s is reinstated (7.7.1).",
                      text_capitalized(call->arena, market_title(market)));
}

bool handle_notice_raise(Call *call)
{
    const Record *old = NULL;
    Record notice;
    if (!prepare_successor(call, &old, &notice) || !record_end_from_request(call, &notice.window))
        return false;
    notice.notice.level = (Level)request_choice(call->request, "level");
    if (level_rank(notice.notice.level) < level_rank(old->notice.level))
        return FAIL(call->error, "%s is below notice %d's %s (7.7.1); use: notice lower",
                    level_title(notice.notice.level), old->id, level_title(old->notice.level));
    if (!notice_send(call, notice))
        return false;
    if (notice.notice.level == old->notice.level &&
        call->effect.change.record.notice.options == old->notice.options)
        return FAIL(call->error, "notice %d is already %s (7.7.1); give a graver level, or an option to add",
                    old->id, level_title(old->notice.level));
    note_powers(call, notice.notice.level);
    return records_show_change(call, &notice_table);
}

bool handle_notice_lower(Call *call)
{
    const Record *old = NULL;
    Record notice;
    if (!prepare_successor(call, &old, &notice) || !record_end_from_request(call, &notice.window))
        return false;
    notice.notice.level = (Level)request_choice(call->request, "level");
    notice.notice.options &= level_is_emergency(notice.notice.level) ? ~(1U << OPTION_SUSPEND) : 0;
    if (level_rank(notice.notice.level) >= level_rank(old->notice.level))
        return FAIL(call->error,
                    "%s is not below notice %d's %s (7.7.1); give a lesser level, or use: notice raise",
                    level_title(notice.notice.level), old->id, level_title(old->notice.level));
    if (!notice_send(call, notice) || !records_show_change(call, &notice_table))
        return false;
    note_reinstated(call);
    return true;
}

bool handle_notice_end(Call *call)
{
    int id = 0;
    if (!record_id_from_request(call, &id) ||
        !notice_end(call->desk, id, call->now, &call->effect.change, call->error))
        return false;
    /* The notice's own text may tell the utilities to shed, which is the opposite of what its end means. */
    Notice *ended = &call->effect.change.record.notice;
    ended->text = arena_printf(call->arena, "%s is ended, and what it asked for no longer applies.",
                               level_title(ended->level));
    if (!records_show_change(call, &notice_table))
        return false;
    note_reinstated(call);
    return true;
}

static const Column ack_columns[] = {
    {"id", COLUMN_INTEGER}, {"sc"}, {"state"}, {"time", COLUMN_TIME}, {"user"}};

static void add_ack(const Call *call, const Record *notice, const char *sc, const Annotation *ack)
{
    TABLE_ADD(call->table, cell_number(notice->id), cell_text(sc), cell_text(ack ? "acked" : "awaited"),
              cell_time(call->arena, ack ? ack->time : NEVER), cell_text(ack ? ack->user : NULL));
}

bool handle_acks(Call *call)
{
    const Record *notice = record_named(call, RECORD_NOTICE);
    Names names = notice ? notice_recipients(call->grid, call->arena, notice->area) : (Names){0};
    TABLE_START(call->table, ack_columns);
    EACH (const char *, sc, names.list)
        add_ack(call, notice, *sc, ack_of(call, notice, *sc));
    return notice;
}

bool handle_notice_ack(Call *call)
{
    const Record *notice = record_named(call, RECORD_NOTICE);
    const char *name = request_text(call->request, "sc");
    if (!notice)
        return false;
    Names names = notice_recipients(call->grid, call->arena, notice->area);
    Change *change = &call->effect.change;
    int only = names_find(&names, name);
    if (!text_same(name, "all") && !names_require(&names, "recipient", name, &only, call->error))
        return false;
    *change = (Change){CHANGE_ANNOTATIONS};
    TABLE_START(call->table, ack_columns);
    for (int i = 0; i < names.list.count; i++) {
        Annotation ack = {ANNOTATION_NOTICE_ACK, arena_printf(call->arena, "%d", notice->id),
                          names.list.items[i], .time = call->now, .user = call->user};
        if ((only >= 0 && i != only) || ack_of(call, notice, ack.subject))
            continue;
        PUSH(call->arena, change->annotations, ack);
        add_ack(call, notice, ack.subject, &ack);
    }
    return change->annotations.count ||
           FAIL(call->error, "%s acknowledged notice %d already",
                only < 0 ? "all have" : arena_printf(call->arena, "%s has", name), notice->id);
}
