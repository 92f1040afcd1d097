/* Handles `handover`, which tells the next shift in sentences how things stand, and `handover accept`, by
 * which the relieving operator takes the desk over. */
#include "backend/analysis/todo.h"
#include "backend/handlers/call.h"
#include "backend/handlers/emergency/notices.h"
#include "backend/handlers/sentences/sentences.h"
#include "backend/handlers/shift/situation.h"
#include "backend/operations/rotation.h"

#define SHIFT_LENGTH (12 * HOUR)

#define SAY(call, topic, ...)                                                                                \
    TABLE_ADD((call)->table, cell_text(topic), cell_text(arena_printf((call)->arena, __VA_ARGS__)))

static void add_open(const Call *call, const Record *record)
{
    Buffer text = {.arena = call->arena};
    int recipients = 0, acked = record->kind == RECORD_NOTICE ? notice_acks(call, record, &recipients) : 0;
    buffer_add(&text, sentence_of_record(call, record));
    if (acked < recipients)
        buffer_printf(&text, " %d of %d coordinators %s not acknowledged it.", recipients - acked, recipients,
                      recipients - acked == 1 ? "has" : "have");
    if (record_is_instruction(record->kind) && !record->instruction.read_back.confirmed)
        buffer_add(&text, " Its read-back is not confirmed.");
    SAY(call, record->kind == RECORD_NOTICE ? "notice" : "open", "%s", text.bytes);
}

static void add_records(const Call *call, bool notices)
{
    EACH (const Record, record, call->desk->records)
        if ((record->kind == RECORD_NOTICE) == notices && !record_is_disturbance(record->kind) &&
            record_is_open(call->desk, record, call->now))
            add_open(call, record);
}

static void add_areas(const Call *call)
{
    Rotation rotation = rotation_at(call->desk, call->arena, call->now);
    for (int a = 0; a < call->grid->areas.count; a++) {
        const AreaShed *area = &call->desk->areas[a];
        const char *name = call->grid->areas.items[a].name;
        if (area->shed)
            SAY(call, "load", "%s has had load out since %s: now %s MW, for an order of %s MW.%s", name,
                time_brief(area->since, call->now).text, number_mw(rotation_out_mw(&rotation, a)).text,
                number_mw((double)area->shed / 10).text,
                rotation.due[a] == NEVER ? ""
                                         : arena_printf(call->arena, " It rotates at %s.",
                                                        time_brief(rotation.due[a], call->now).text));
        if (area->standby)
            SAY(call, "load", "%s stands by with %s MW, which it is not to shed yet.", name,
                number_mw((double)area->standby / 10).text);
    }
}

static void add_alarms(const Call *call, Alarms alarms)
{
    static const char *const states[] = {[ALARM_NEW] = " That alarm is not acknowledged.",
                                         [ALARM_ACKED] = "",
                                         [ALARM_SHELVED] = " That alarm is shelved."};
    EACH (const Alarm, alarm, alarms)
        SAY(call, "alarm", "%s%s", sentence_from(call->arena, alarm->text), states[alarm->state]);
}

static void add_tasks(const Call *call, Tasks tasks)
{
    EACH (const Task, task, tasks)
        SAY(call, "todo", "%s: %s",
            task->due > call->now ? arena_printf(call->arena, "By %s", time_brief(task->due, call->now).text)
                                  : "Now",
            sentence_from(call->arena, task->what));
}

/* Returns the last acceptance of a hand-over, or NULL. */
static const Annotation *last_acceptance(const Desk *desk)
{
    const Annotation *last = NULL;
    EACH (const Annotation, annotation, desk->annotations)
        last = annotation->kind == ANNOTATION_HANDOVER ? annotation : last;
    return last;
}

static void add_holder(const Call *call)
{
    const Annotation *last = last_acceptance(call->desk);
    if (last)
        SAY(call, "shift", "%s has had the desk since %s%s%s.", last->user,
            time_brief(last->time, call->now).text, last->subject ? ", when it was handed over by " : "",
            last->subject ? last->subject : "");
}

static bool write_handover(Call *call, Instant began)
{
    static const Column columns[] = {{"topic"}, {"text"}};
    Situation situation;
    if (!call_situation(call, &situation))
        return false;
    const OutlookPoint *present = situation.assessment.present;
    TABLE_START(call->table, columns);
    SAY(call, "state", "At %s load is %s MW, and reserve %s of %s MW.", time_label(call->now).text,
        number_grouped(present->load_mw, 0).text, number_grouped(present->reserve_mw, 0).text,
        number_grouped(present->required_mw, 0).text);
    SAY(call, "outlook", "%s", assessment_summary(call->arena, &situation.assessment, call->desk));
    add_areas(call);
    add_records(call, true);
    add_records(call, false);
    add_alarms(call, alarms_raise(call->arena, &situation));
    add_tasks(call, todo_list(call->arena, &situation));
    add_holder(call);
    EACH (const Annotation, annotation, call->desk->annotations)
        if ((annotation->kind == ANNOTATION_NOTE ||
             (annotation->kind == ANNOTATION_HANDOVER && annotation->text)) &&
            annotation->time >= began)
            SAY(call, "note", "At %s %s noted: %s", time_brief(annotation->time, call->now).text,
                annotation->user, annotation->text);
    return true;
}

bool handle_handover(Call *call)
{
    Instant began = call->now - SHIFT_LENGTH;
    if (!call_time(call, "from", &began) || !write_handover(call, began))
        return false;
    notes_add(call->notes, "The relieving operator takes the desk over with: handover accept");
    return true;
}

/* The operator who is relieved is the last to have accepted a hand-over. Before the first hand-over, it is
 * the last other person who acted in this shift. `outgoing` is NULL if there is nobody, or it is the same
 * user. */
static bool find_outgoing(const Call *call, const char **outgoing)
{
    const Annotation *last = last_acceptance(call->desk);
    Entries entries = {0};
    if (!last && !engine_journal(call->engine, call->arena, call->now - SHIFT_LENGTH, &entries, call->error))
        return false;
    *outgoing = last && !text_same(last->user, call->user) ? last->user : NULL;
    EACH (const Entry, entry, entries)
        if (entry->origin == ORIGIN_PERSON && entry->change && !text_starts(entry->command, "sim ") &&
            !text_same(entry->user, call->user))
            *outgoing = entry->user;
    return true;
}

/* The reply is the hand-over itself, so that whoever confirms it has it on screen. */
bool handle_handover_accept(Call *call)
{
    Annotation acceptance = {ANNOTATION_HANDOVER, .text = request_text(call->request, "note")};
    if (!find_outgoing(call, &acceptance.subject) || !write_handover(call, call->now - SHIFT_LENGTH))
        return false;
    call->effect.change = (Change){CHANGE_ANNOTATIONS, .annotations = {COPY(call->arena, &acceptance, 1), 1}};
    return true;
}
