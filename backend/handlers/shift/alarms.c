/* alarms, alarm ack, alarm shelve, timers */
#include "backend/handlers/emergency/emergency.h"
#include "backend/operations/rotation.h"

#define LONGEST_SHELVING (8 * HOUR)

static const Column columns[] = {
    {"kind"},  {"subject"}, {"id", COLUMN_INTEGER}, {"since", COLUMN_TIME}, {"text"}, {"priority"},
    {"state"}, {"user"},    {"until", COLUMN_TIME}};

static void add_alarm(const Call *call, const Alarm *alarm)
{
    static const char *const states[] = {
        [ALARM_NEW] = "new", [ALARM_ACKED] = "acked", [ALARM_SHELVED] = "shelved"};
    TABLE_ADD(call->table, cell_text(alarm_kinds[alarm->kind].word), cell_text(alarm->subject),
              cell_number(alarm->id ? (double)alarm->id : NAN), cell_time(call->arena, alarm->since),
              cell_text(alarm->text),
              cell_text(alarm->kind <= ALARM_RECOVERY   ? "high"
                        : alarm->kind <= ALARM_OLD_DATA ? "medium"
                                                        : "low"),
              cell_text(states[alarm->state]), cell_text(alarm->annotation ? alarm->annotation->user : NULL),
              cell_time(call->arena, alarm->state == ALARM_SHELVED ? alarm->annotation->until : NEVER));
}

bool handle_alarms(Call *call)
{
    Alarms alarms;
    if (!alarms_gather(call, status_alert(call), &alarms))
        return false;
    TABLE_START(call->table, columns);
    EACH (const Alarm, alarm, alarms)
        add_alarm(call, alarm);
    return true;
}

/* Those of the request's kind and subject. Fails if there are none. */
static bool choose(Call *call, bool takes_all, Alarms *chosen)
{
    const char *word = request_text(call->request, "kind"), *subject = request_text(call->request, "subject");
    Alarms alarms;
    int kind = -1;
    if (!(takes_all && text_same(word, "all")) &&
        !choice_require(alarm_kinds, "kind of alarm", word, &kind, call->error))
        return false;
    if (!alarms_gather(call, status_alert(call), &alarms))
        return false;
    EACH (const Alarm, alarm, alarms)
        if ((kind < 0 || (int)alarm->kind == kind) &&
            (!subject || (alarm->subject && text_same(alarm->subject, subject))))
            PUSH(call->arena, *chosen, *alarm);
    call->effect.change = (Change){CHANGE_ANNOTATIONS};
    TABLE_START(call->table, columns);
    return chosen->count || FAIL(call->error, "no such alarm is raised; see: alarms");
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
        add_alarm(call, &(Alarm){alarm->kind, alarm->subject, alarm->id, alarm->since, alarm->text,
                                 ALARM_ACKED, &ack});
    }
    return call->table->rows.count || FAIL(call->error, "there is nothing new to acknowledge; see: alarms");
}

bool handle_alarm_shelve(Call *call)
{
    Alarms alarms = {0};
    Window shelved = {call->now, NEVER};
    if (!choose(call, false, &alarms) || !record_end_from_request(call, &shelved))
        return false;
    if (shelved.to < call->now || shelved.to > call->now + LONGEST_SHELVING)
        return FAIL(call->error, "an alarm is shelved until a time from now to %s",
                    time_brief(call->now + LONGEST_SHELVING, call->now).text);
    Annotation shelf = {ANNOTATION_SHELVE,
                        alarm_kinds[alarms.items[0].kind].word,
                        request_text(call->request, "subject") ? alarms.items[0].subject : NULL,
                        request_text(call->request, "reason"),
                        .until = shelved.to,
                        .user = call->user};
    PUSH(call->arena, call->effect.change.annotations, shelf);
    EACH (const Alarm, alarm, alarms)
        add_alarm(call, &(Alarm){alarm->kind, alarm->subject, alarm->id, alarm->since, alarm->text,
                                 shelved.to > call->now ? ALARM_SHELVED : ALARM_NEW, &shelf});
    return true;
}

static void add_timer(const Call *call, const char *const names[2], double mw, Window span, Instant met)
{
    bool running = met == NEVER && call->now <= span.to;
    TABLE_ADD(call->table, cell_text(names[0]), cell_text(names[1]), cell_number(mw),
              cell_time(call->arena, span.from), cell_time(call->arena, span.to),
              cell_number(met == NEVER ? ceil((double)(span.to - call->now) / MINUTE) : NAN),
              cell_text(running          ? "running"
                        : met == NEVER   ? "overdue"
                        : met <= span.to ? "met"
                                         : "met-late"),
              cell_time(call->arena, met));
}

bool handle_timers(Call *call)
{
    static const Column timer_columns[] = {{"timer"},
                                           {"subject"},
                                           {"mw", COLUMN_MW},
                                           {"started", COLUMN_TIME},
                                           {"due", COLUMN_TIME},
                                           {"minutes_left", COLUMN_INTEGER},
                                           {"state"},
                                           {"met", COLUMN_TIME}};
    Rotation rotation = rotation_at(call->desk, call->arena, call->now);
    DisturbanceRecoveries recoveries;
    if (!disturbance_recoveries(call->arena, call->desk, engine_results(call->engine, MARKET_RTD),
                                (Window){call->now - ALARM_MEMORY, NEVER}, call->now, &recoveries,
                                call->error))
        return false;
    TABLE_START(call->table, timer_columns);
    EACH (const DisturbanceRecovery, each, recoveries)
        add_timer(call,
                  (const char *[]){each->of_reserve ? "reserve" : "balance", order_subject(call, each->trip)},
                  each->lost_mw, (Window){each->trip->window.from, each->due}, each->met);
    for (int a = 0; a < call->grid->areas.count; a++) {
        int b = rotation_longest_out(&rotation, a);
        Instant since = b < 0 ? 0 : rotation.blocks[b].since;
        if (b >= 0)
            add_timer(call, (const char *[]){"rotation", call->grid->areas.items[a].name},
                      rotation_out_mw(&rotation, a),
                      (Window){since, earlier(rotation.due[a],
                                              since + (Instant)(call->grid->tariff.longest_outage_minutes *
                                                                MINUTE))},
                      NEVER);
    }
    return true;
}
