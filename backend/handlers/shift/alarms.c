/* Lists, acknowledges and shelves alarms. */
#include "backend/handlers/records.h"
#include "backend/handlers/shift/situation.h"

/* More alarms of one kind than this are a flood (ISA-18.2). */
enum { FLOOD = 10 };

static const Column columns[] = {
    {"kind"},  {"subject"}, {"id", COLUMN_INTEGER}, {"since", COLUMN_TIME},    {"text"},   {"priority"},
    {"state"}, {"user"},    {"until", COLUMN_TIME}, {"count", COLUMN_INTEGER}, {"command"}};

static void add_alarm(const Call *call, const Alarm *alarm, AlarmState state, const Annotation *annotation)
{
    TABLE_ADD(call->table, cell_text(alarm_kinds[alarm->kind].word), cell_text(alarm->subject),
              cell_number(alarm->id ? (double)alarm->id : NAN), cell_time(call->arena, alarm->since),
              cell_text(alarm->text), cell_text(alarm_priorities[alarm->priority].word),
              cell_text(alarm_states[state].word), cell_text(annotation ? annotation->user : NULL),
              cell_time(call->arena, annotation && state == ALARM_SHELVED ? annotation->until : NEVER),
              cell_number(max_int(1, alarm->folded)), cell_text(alarm->command));
}

bool handle_alarms(Call *call)
{
    Alarms alarms;
    int kind = request_text(call->request, "kind") ? request_choice(call->request, "kind") : -1;
    double most = request_number(call->request, "most", kind < 0 ? FLOOD : INFINITY);
    if (most < 2)
        return FAIL_AS(call->error, ERROR_USAGE,
                       "--most must be at least 2: the worst alarm, and a line for the rest");
    if (!call_alarms(call, &alarms))
        return false;
    alarms = alarms_fold(call->arena, alarms, (int)fmin(most, alarms.count + 2));
    TABLE_START(call->table, columns);
    EACH (const Alarm, alarm, alarms)
        if (kind < 0 || (int)alarm->kind == kind)
            add_alarm(call, alarm, alarm->state, alarm->annotation);
    return true;
}

/* Finds the alarms of the request's kind and subject. Fails if there are none. */
static bool choose(Call *call, bool takes_all, Alarms *chosen)
{
    const char *word = request_text(call->request, "kind"), *subject = request_text(call->request, "subject");
    Alarms alarms;
    int kind = -1;
    if (!(takes_all && text_same(word, "all")) &&
        !choice_require(alarm_kinds, "kind of alarm", word, &kind, call->error))
        return false;
    if (!call_alarms(call, &alarms))
        return false;
    EACH (const Alarm, alarm, alarms)
        if ((kind < 0 || (int)alarm->kind == kind) &&
            (!subject || (alarm->subject && text_same(alarm->subject, subject))))
            PUSH(call->arena, *chosen, *alarm);
    call->effect.change = (Change){CHANGE_ANNOTATIONS};
    TABLE_START(call->table, columns);
    return chosen->count || FAIL(call->error, "no such alarm is raised; see: alarm list");
}

bool handle_alarm_ack(Call *call)
{
    Alarms alarms = {0};
    if (!choose(call, true, &alarms))
        return false;
    EACH (const Alarm, alarm, alarms) {
        Annotation ack = {ANNOTATION_ALARM_ACK, alarm_kinds[alarm->kind].word, alarm->subject, alarm->text,
                          .user = call->user};
        if (alarm->state != ALARM_NEW)
            continue;
        PUSH(call->arena, call->effect.change.annotations, ack);
        add_alarm(call, alarm, ALARM_ACKED, &ack);
    }
    return call->table->rows.count ||
           FAIL(call->error, "there is nothing new to acknowledge; see: alarm list");
}

bool handle_alarm_shelve(Call *call)
{
    Alarms alarms = {0};
    Window shelved = {call->now, NEVER};
    if (!choose(call, false, &alarms) || !record_end_from_request(call, &shelved))
        return false;
    if (!alarm_check_shelving(&call->grid->tariff, shelved.to, call->now, call->error))
        return false;
    Annotation shelf = {ANNOTATION_SHELVE,
                        alarm_kinds[alarms.items[0].kind].word,
                        request_text(call->request, "subject") ? alarms.items[0].subject : NULL,
                        request_text(call->request, "reason"),
                        .until = shelved.to,
                        .user = call->user};
    PUSH(call->arena, call->effect.change.annotations, shelf);
    EACH (const Alarm, alarm, alarms)
        add_alarm(call, alarm, shelved.to > call->now ? ALARM_SHELVED : ALARM_NEW, &shelf);
    return true;
}
