/* Ranks the alarms, gives each its state from the desk's acknowledgements, and folds floods. */
#include "backend/analysis/alarms.h"

#include <stdlib.h>
#include <string.h>

#include "backend/analysis/alarm_causes.h"

const Choice alarm_priorities[] = {
    [ALARM_HIGH] = {"high"}, [ALARM_MEDIUM] = {"medium"}, [ALARM_LOW] = {"low"}, {0}};
const Choice alarm_states[] = {
    [ALARM_NEW] = {"new"}, [ALARM_ACKED] = {"acked"}, [ALARM_SHELVED] = {"shelved"}, {0}};

/* An acknowledgement holds for the occurrence in which it was given. Shelving holds for any occurrence, until
 * its time is up. */
static void set_state(const Situation *situation, Alarm *alarm)
{
    Annotations annotations = situation->desk->annotations;
    const char *kind = alarm_kinds[alarm->kind].word;
    const Annotation *own = annotations_find(annotations, ANNOTATION_SHELVE, kind, alarm->subject),
                     *all = annotations_find(annotations, ANNOTATION_SHELVE, kind, NULL);
    const Annotation *shelf = !own || (all && all > own) ? all : own,
                     *ack = annotations_find(annotations, ANNOTATION_ALARM_ACK, kind, alarm->subject);
    if (shelf && situation->now < shelf->until) {
        alarm->state = ALARM_SHELVED;
        alarm->annotation = shelf;
    } else if (ack && ack->time >= later(alarm->since == NEVER ? 0 : alarm->since,
                                         situation->now - SITUATION_MEMORY)) {
        alarm->state = ALARM_ACKED;
        alarm->annotation = ack;
    }
}

static int by_gravity(const void *left, const void *right)
{
    const Alarm *a = left, *b = right;
    if (a->priority != b->priority)
        return (int)a->priority - (int)b->priority;
    if (a->kind != b->kind)
        return (int)a->kind - (int)b->kind;
    if (a->severity != b->severity)
        return number_compare(b->severity, a->severity);
    return a->id != b->id ? a->id - b->id : strcmp(a->text, b->text);
}

Alarms alarms_raise(Arena *arena, const Situation *situation)
{
    AlarmList list = {arena, situation, situation->desk, situation->desk->grid, situation->now};
    alarms_of_grid(&list);
    alarms_of_desk(&list);
    EACH (Alarm, alarm, list.alarms)
        set_state(situation, alarm);
    if (list.alarms.count)
        qsort(list.alarms.items, (size_t)list.alarms.count, sizeof *list.alarms.items, by_gravity);
    return list.alarms;
}

/* The fold is as new and as old as the newest and the oldest alarm in it. */
static Alarm fold_of(Arena *arena, const Alarm *first, int count)
{
    const char *word = alarm_kinds[first->kind].word;
    Alarm fold = {first->kind,
                  .since = NEVER,
                  .priority = first->priority,
                  .state = ALARM_SHELVED,
                  .folded = count,
                  .command = arena_printf(arena, "alarms --kind %s", word)};
    for (const Alarm *each = first; each < first + count; each++) {
        fold.since = earlier(fold.since, each->since);
        fold.state = each->state < fold.state ? each->state : fold.state;
    }
    fold.text =
        first->kind == ALARM_OVERLOAD
            ? arena_printf(arena, "%d more lines are overloaded, at up to %.0f%%", count, first->severity)
            : arena_printf(arena, "%d more %s alarms", count, word);
    return fold;
}

Alarms alarms_fold(Arena *arena, Alarms alarms, int most)
{
    Alarms shown = {0};
    const Alarm *end = alarms.items + alarms.count;
    for (const Alarm *first = alarms.items, *next = first; first < end; first = next) {
        while (next < end && next->kind == first->kind && next->priority == first->priority)
            next++;
        int count = (int)(next - first), kept = count > most ? most - 1 : count;
        for (int i = 0; i < kept; i++)
            PUSH(arena, shown, first[i]);
        if (kept < count)
            PUSH(arena, shown, fold_of(arena, first + kept, count - kept));
    }
    return shown;
}

bool alarm_check_shelving(const Tariff *tariff, Instant until, Instant now, Error *error)
{
    Instant latest = now + (Instant)(tariff->longest_shelving_minutes * MINUTE);
    return (until >= now && until <= latest) ||
           FAIL(error, "an alarm is shelved until a time from now to %s", time_brief(latest, now).text);
}
