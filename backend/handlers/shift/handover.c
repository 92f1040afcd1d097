/* handover */
#include "backend/handlers/emergency/emergency.h"
#include "backend/handlers/shift/situation.h"
#include "backend/operations/instruction.h"
#include "backend/operations/rotation.h"

#define SHIFT_LENGTH (12 * HOUR)

#define SAY(call, topic, ...)                                                                                \
    TABLE_ADD((call)->table, cell_text(topic), cell_text(arena_printf((call)->arena, __VA_ARGS__)))

const char *record_in_words(const Call *call, const Record *record)
{
    const char *subject = order_subject(call, record);
    Buffer text = {.arena = call->arena};
    buffer_printf(&text, "%s %d",
                  record->kind == RECORD_NOTICE ? level_title(record->notice.level)
                                                : record_kinds[record->kind].meaning,
                  record->id);
    if (!text_same(subject, "all"))
        buffer_join(&text, ", ", subject);
    if (record_is_instruction(record->kind))
        buffer_join(&text, " ", instruction_order(&record->instruction).text);
    else if (!isnan(record_mw(record)))
        buffer_printf(&text, ", %s MW", number_mw(record_mw(record)).text);
    return text.bytes;
}

static void add_open(const Call *call, const Record *record)
{
    Buffer text = {.arena = call->arena};
    int recipients = 0, acked = record->kind == RECORD_NOTICE ? notice_acks(call, record, &recipients) : 0;
    buffer_add(&text, record_in_words(call, record));
    if (record->window.from > call->now)
        buffer_printf(&text, ", from %s", time_brief(record->window.from, call->now).text);
    buffer_printf(&text, ", until %s",
                  record_effect(call->desk, record).to == NEVER
                      ? "it is ended"
                      : time_brief(record->window.to, call->now).text);
    if (*record->reason)
        buffer_join(&text, ": ", record->reason);
    if (acked < recipients)
        buffer_printf(&text, " (%d of %d have not acknowledged)", recipients - acked, recipients);
    if (record_is_instruction(record->kind) && !record->instruction.read_back.confirmed)
        buffer_add(&text, " (not confirmed)");
    SAY(call, record->kind == RECORD_NOTICE ? "notice" : "open", "%s", text.bytes);
}

static void add_areas(const Call *call)
{
    Rotation rotation = rotation_at(call->desk, call->arena, call->now);
    for (int a = 0; a < call->grid->areas.count; a++) {
        const AreaShed *area = &call->desk->areas[a];
        const char *name = call->grid->areas.items[a].name;
        if (area->shed)
            SAY(call, "load", "%s has %s MW out, of %s ordered, since %s%s%s", name,
                number_mw(rotation_out_mw(&rotation, a)).text, number_mw((double)area->shed / 10).text,
                time_brief(area->since, call->now).text, rotation.due[a] == NEVER ? "" : "; it rotates at ",
                rotation.due[a] == NEVER ? "" : time_brief(rotation.due[a], call->now).text);
        if (area->standby)
            SAY(call, "load", "%s stands by with %s MW, which it is not to shed yet", name,
                number_mw((double)area->standby / 10).text);
    }
}

bool handle_handover(Call *call)
{
    static const Column columns[] = {{"topic"}, {"text"}};
    Instant began = call->now - SHIFT_LENGTH;
    Assessment assessment;
    Alarms alarms;
    if (!call_time(call, "from", &began) || !call_alarms(call, &alarms) ||
        !engine_assess(call->engine, call->arena, &assessment, call->error))
        return false;
    const OutlookPoint *present = assessment.present;
    TABLE_START(call->table, columns);
    SAY(call, "state", "At %s load is %s MW, and reserve %s of %s MW.", time_label(call->now).text,
        number_grouped(present->load_mw, 0).text, number_grouped(present->reserve_mw, 0).text,
        number_grouped(present->required_mw, 0).text);
    SAY(call, "outlook", "%s", assessment_summary(call->arena, &assessment, call->desk));
    add_areas(call);
    for (int notices = 1; notices >= 0; notices--)
        EACH (const Record, record, call->desk->records)
            if ((record->kind == RECORD_NOTICE) == notices && !record_is_disturbance(record->kind) &&
                record_is_open(call->desk, record, call->now))
                add_open(call, record);
    EACH (const Alarm, alarm, alarms)
        SAY(call, "alarm", "%s%s", alarm->text,
            alarm->state == ALARM_NEW       ? " (not acknowledged)"
            : alarm->state == ALARM_SHELVED ? " (shelved)"
                                            : "");
    EACH (const Annotation, annotation, call->desk->annotations)
        if (annotation->kind == ANNOTATION_NOTE && annotation->time >= began)
            SAY(call, "note", "%s %s: %s", time_brief(annotation->time, call->now).text, annotation->user,
                annotation->text);
    return true;
}
