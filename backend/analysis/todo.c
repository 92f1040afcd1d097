/* Derives the to-do list from the situation. */
#include "backend/analysis/todo.h"

#include <stdlib.h>

#include "backend/analysis/starts.h"
#include "backend/operations/instruction.h"
#include "backend/operations/notice.h"
#include "backend/operations/outage.h"
#include "backend/operations/rotation.h"
#include "common/words.h"

/* An order or a notice is listed once it has this long left. */
#define ENDING_NOTICE HOUR

enum { MOST_OVERLOADS = 3 };

const Choice task_kinds[] = {[TASK_OVERLOAD] = {"overload"},
                             [TASK_APPROVAL] = {"approval"},
                             [TASK_READ_BACK] = {"read-back"},
                             [TASK_NOTICE] = {"notice"},
                             [TASK_START] = {"start"},
                             [TASK_SHORTFALL] = {"shortfall"},
                             [TASK_RECOVERY] = {"recovery"},
                             [TASK_ROTATION] = {"rotation"},
                             [TASK_RESTORE] = {"restore"},
                             [TASK_ENDING] = {"ending"},
                             {0}};

typedef struct {
    Arena *arena;
    const Situation *situation;
    const Desk *desk;
    const Case *grid;
    Instant now;
    Tasks tasks;
} TaskList;

#define TEXT(...) arena_printf(list->arena, __VA_ARGS__)

static void add(TaskList *list, Task task)
{
    task.place = list->tasks.count;
    PUSH(list->arena, list->tasks, task);
}

static const char *quoted_time(const TaskList *list, Instant time)
{
    return word_quoted(list->arena, arena_text(list->arena, time_brief(time, list->now).text));
}

static int by_loading(const void *left, const void *right)
{
    const LineOverload *a = left, *b = right;
    int order = number_compare(loading_percent(b->loading), loading_percent(a->loading));
    return order ? order : a->limit - b->limit;
}

/* Every line that relays will trip is listed. Of the other overloads, which are due now, only the worst are.
 */
static void add_overloads(TaskList *list)
{
    LineOverloads overloads = list->situation->overloads;
    OWN(list->arena, overloads);
    if (overloads.count)
        qsort(overloads.items, (size_t)overloads.count, sizeof *overloads.items, by_loading);
    EACH (const LineOverload, each, overloads) {
        bool trips = each->trips_at != NEVER;
        if (trips || each - overloads.items < MOST_OVERLOADS)
            add(list,
                (Task){TASK_OVERLOAD, limit_name(limit_numbered(list->grid, each->limit)),
                       trips ? each->trips_at : list->now,
                       TEXT("Relieve %s, at %.0f%%%s", loading_name(list->arena, list->grid, each->limit),
                            loading_percent(each->loading), trips ? ", or it trips" : ""),
                       loading_relief_command(list->arena, list->grid, each->limit)});
    }
}

/* The command for a read-back has the right words in it. The operator changes them to what was heard. A
 * simulated coordinator reads back by itself, so then there is no command. */
static void add_read_back(TaskList *list, const OpenInstruction *open)
{
    const Record *record = open->record;
    const char *name = list->grid->resources.items[record->resource].name;
    Task task = {TASK_READ_BACK, name,
                 record->issued + (Instant)(list->grid->tariff.read_back_minutes * MINUTE)};
    const Annotation *repeat =
        annotations_find(list->desk->annotations, ANNOTATION_REPEAT, TEXT("%d", record->id), NULL);
    bool is_repeated = open->progress.stage == READ_BACK_WRONG && repeat &&
                       repeat->time >= record->instruction.read_back.time;
    switch (is_repeated ? READ_BACK_AWAITED : open->progress.stage) {
    case READ_BACK_AWAITED:
    case READ_BACK_OVERDUE:
        task.what = TEXT("Get the read-back of instruction %d from %s", record->id, name);
        task.command = case_responds(list->grid, list->now)
                           ? NULL
                           : TEXT("readback %d %s", record->id,
                                  word_quoted(list->arena, instruction_order(&record->instruction).text));
        break;
    case READ_BACK_WRONG:
        task.what = TEXT("Repeat instruction %d to %s, who read back %s", record->id, name,
                         record->instruction.read_back.heard);
        task.command = TEXT("repeat %d", record->id);
        break;
    case READ_BACK_RIGHT:
        task.what = TEXT("Confirm instruction %d with %s", record->id, name);
        task.command = TEXT("confirm %d", record->id);
        break;
    case READ_BACK_CONFIRMED:
        return;
    }
    add(list, task);
}

/* A notice is due before the shortfall that it warns of, and at once if that has begun. The notice that
 * orders outages is left to the steps, which offer it last. */
static void add_shortfall(TaskList *list)
{
    const Assessment *assessment = &list->situation->assessment;
    const Shortfall *first = &assessment->first;
    const Record *notice = notice_highest(list->desk, list->now);
    Level level = (Level)assessment->level;
    if (assessment->level >= 0 && level != LEVEL_FLEX_ALERT && level != LEVEL_EEA3_ORDERED &&
        (!notice || level_rank(level) > level_rank(notice->notice.level))) {
        Instant begins = shortfall_exists(first) ? first->window.from : assessment->next.window.from;
        add(list,
            (Task){TASK_NOTICE, NULL, level == LEVEL_EEA_WATCH ? later(list->now, begins - HOUR) : list->now,
                   TEXT("Declare %s, which the figures support", level_title(level)),
                   assessment_notice_command(list->arena, assessment, list->desk, level, "")});
    }
    if (first->most_unmet)
        add(list, (Task){TASK_SHORTFALL, NULL, later(list->now, first->window.from),
                         TEXT("Find or shed up to %s MW, unmet at %s",
                              number_grouped(first->most_unmet->unmet_mw, 0).text,
                              time_brief(first->most_unmet->window.from, list->now).text),
                         "steps"});
    else if (shortfall_exists(first))
        add(list, (Task){TASK_SHORTFALL, NULL, later(list->now, first->window.from),
                         TEXT("Find up to %s MW of reserve, short at %s",
                              number_grouped(outlook_short_mw(first->deepest), 0).text,
                              time_brief(first->deepest->window.from, list->now).text),
                         "steps"});
    if (assessment->restorable_mw >= fmin(1, desk_shed_mw(list->desk)) && assessment->restorable_mw > 0)
        add(list, (Task){TASK_RESTORE, NULL, list->now,
                         TEXT("Restore %s MW, which the outlook can carry",
                              number_mw(assessment->restorable_mw).text),
                         TEXT("curtail restore %s", number_plain(assessment->restorable_mw, 0, 1).text)});
}

static void add_starts(TaskList *list)
{
    const Assessment *assessment = &list->situation->assessment;
    NeededStarts starts =
        starts_needed(list->arena, assessment, list->desk, situation_current(list->situation));
    EACH (const NeededStart, start, starts) {
        const Resource *unit = &list->grid->resources.items[start->resource];
        const char *name = word_quoted(list->arena, unit->name);
        Label from = time_brief(start->needed.from, list->now);
        const char *order = unit->rmr_condition
                                ? TEXT("rmr dispatch %s %.0f", name, start->mw)
                                : TEXT("ed issue %s --min %.0f --type system-emergency", name, start->mw);
        add(list, (Task){TASK_START, unit->name, start->order_by,
                         start->is_late ? TEXT("Start %s: it gives %.0f MW by %s at best", unit->name,
                                               start->mw, from.text)
                                        : TEXT("Start %s: last moment to have %.0f MW by %s", unit->name,
                                               start->mw, from.text),
                         TEXT("%s --reason %s%s%s --to %s", order,
                              word_quoted(list->arena, TEXT("The outlook needs it from %s", from.text)),
                              start->order_by > list->now ? " --from " : "",
                              start->order_by > list->now ? quoted_time(list, start->order_by) : "",
                              quoted_time(list, start->needed.to))});
    }
}

static void add_recoveries(TaskList *list)
{
    EACH (const DisturbanceRecovery, each, list->situation->recoveries) {
        const char *name = outage_subject(list->desk, each->trip);
        if (each->met == NEVER)
            add(list, (Task){TASK_RECOVERY, name, each->due,
                             TEXT("Recover %s after the loss of %s, %s MW",
                                  each->of_reserve ? "reserve" : "balance", name,
                                  number_grouped(each->lost_mw, 0).text),
                             "steps"});
    }
}

static void add_rotations(TaskList *list)
{
    Rotation rotation = rotation_at(list->desk, list->arena, list->now);
    for (int a = 0; a < list->grid->areas.count; a++) {
        const char *name = list->grid->areas.items[a].name;
        Instant since = rotation_out_since(&rotation, a);
        if (since != NEVER)
            add(list, (Task){TASK_ROTATION, name, rotation_deadline(&rotation, a),
                             TEXT("Rotate %s MW in %s, out since %s",
                                  number_grouped(rotation_out_mw(&rotation, a), 0).text, name,
                                  time_brief(since, list->now).text),
                             "curtail rotate"});
    }
}

static void add_ending(TaskList *list, const Record *record)
{
    const char *name =
        record->resource == ALL_RESOURCES ? NULL : list->grid->resources.items[record->resource].name;
    Task task = {TASK_ENDING, name, record->window.to};
    if (record->kind == RECORD_NOTICE) {
        task.what = TEXT("%s ends unless it is extended", level_title(record->notice.level));
        task.command = TEXT("notice extend %d --to +1h", record->id);
    } else if (record_is_instruction(record->kind)) {
        task.what = TEXT("Instruction %d to %s ends unless it is extended", record->id, name);
        task.command =
            TEXT("%s amend %d --to %s --reason 'Still needed'", record->kind == RECORD_RMR ? "rmr" : "ed",
                 record->id, quoted_time(list, record->window.to + HOUR));
    } else if (record_is_measure(record->kind)) {
        task.what = TEXT("Measure %d, %s%s%s, ends", record->id, record_kinds[record->kind].meaning,
                         name ? " of " : "", name ? name : "");
    } else {
        return;
    }
    add(list, task);
}

static int by_due(const void *left, const void *right, void *now)
{
    const Task *a = left, *b = right;
    Instant a_due = later(a->due, *(Instant *)now), b_due = later(b->due, *(Instant *)now);
    if (a_due != b_due)
        return a_due < b_due ? -1 : 1;
    return a->kind != b->kind ? (int)a->kind - (int)b->kind : a->place - b->place;
}

Tasks todo_list(Arena *arena, const Situation *situation)
{
    TaskList tasks = {arena, situation, situation->desk, situation->desk->grid, situation->now},
             *list = &tasks;
    add_overloads(list);
    EACH (const Approval, each, situation->approvals)
        add(list, (Task){TASK_APPROVAL, NULL, each->lapses,
                         TEXT("Answer %s, who asks for %s", each->request->user, each->request->text),
                         TEXT("approve %s", each->request->topic)});
    EACH (const OpenInstruction, open, situation->instructions)
        add_read_back(list, open);
    add_shortfall(list);
    add_starts(list);
    add_recoveries(list);
    add_rotations(list);
    EACH (const Record, record, list->desk->records)
        if (window_holds(record->window, list->now) && record->window.to <= list->now + ENDING_NOTICE &&
            record->window.to < case_span(list->grid).to)
            add_ending(list, record);
    if (tasks.tasks.count)
        qsort_r(tasks.tasks.items, (size_t)tasks.tasks.count, sizeof(Task), by_due, &tasks.now);
    return tasks.tasks;
}
