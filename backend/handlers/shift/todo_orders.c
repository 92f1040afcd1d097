/* Asks the handlers of `steps` and `candidates`, so that the to-do list offers just what those commands show.
 */
#include "backend/handlers/shift/todo_orders.h"

#include "backend/analysis/remedies.h"
#include "common/words.h"

/* The list has room for a few orders. The rest come up as those are given. */
enum { MOST_STEPS = 2, MOST_RELIEVED_LINES = 3 };

/* Steps count what can be had within the hour, so they are offered from an hour before the shortfall. */
#define STEPS_LEAD HOUR

/* Returns the rows of a query, or none if it fails. The task then keeps the query, which shows the error. */
static Table ask(const Call *call, Handler *handle, const char *line)
{
    Reply reply = reply_new(call->arena);
    Request request;
    Error error;
    Call inner = *call;
    inner.request = &request;
    inner.table = &reply.table;
    inner.notes = &reply.notes;
    inner.error = &error;
    return request_parse_line(call->arena, line, &request, &error) && handle(&inner) ? reply.table
                                                                                     : (Table){0};
}

static const char *step_in_words(Arena *arena, Row step)
{
    int kind = choice_find(remedy_kinds, row_text(step, "step"));
    const char *detail = row_text(step, "detail");
    if (kind < 0)
        return arena_printf(arena, "%s: %s",
                            row_is(step, "state", "ready") ? "Shed firm load" : "Declare EEA 3 with outages",
                            detail);
    return arena_printf(arena, "%s %s, %s MW%s%s",
                        row_is(step, "state", "ready") ? "Call on" : "Give the notice for",
                        remedy_kinds[kind].meaning, number_grouped(row_number(step, "mw"), 0).text,
                        *detail ? ": " : "", detail);
}

/* Returns whether the list already has the start of the unit that a command calls on. */
static bool is_listed(Tasks tasks, const char *command)
{
    Arena scratch = {0};
    Request request;
    const char *unit = request_parse_line(&scratch, command, &request, &(Error){0})
                           ? request_text(&request, "resource")
                           : NULL;
    bool found = false;
    EACH (const Task, task, tasks)
        found |= unit && task->kind == TASK_START && text_same(task->subject, unit);
    arena_free(&scratch);
    return found;
}

/* A step that only waits for the notice that the list already asks for is left out. Firm load is offered only
 * once no other step is left to take. */
static void add_steps(const Call *call, Task task, Tasks all, Tasks *tasks)
{
    bool notice_is_due = false;
    EACH (const Task, other, all)
        notice_is_due |= other->kind == TASK_NOTICE;
    Table steps = ask(call, handle_steps, task.command);
    int count = 0;
    bool has_other = false;
    for (Row step = {&steps}; step.index < steps.rows.count && count < MOST_STEPS; step.index++) {
        /* A manual or a contingency dispatch lasts for an interval or two, so it does not close a shortfall.
         */
        bool is_brief = text_starts(row_text(step, "command"), "rtd ");
        has_other |= *row_text(step, "command") && !is_brief && !row_is(step, "step", "firm-load");
        if (!*row_text(step, "command") || is_brief ||
            (notice_is_due && text_starts(row_text(step, "state"), "needs-")) ||
            is_listed(all, row_text(step, "command")) || (has_other && row_is(step, "step", "firm-load")))
            continue;
        PUSH(call->arena, *tasks,
             (Task){task.kind, NULL, task.due, step_in_words(call->arena, step), row_text(step, "command")});
        count++;
    }
    if (!count)
        PUSH(call->arena, *tasks, task);
}

static const OpenInstruction *instruction_to(const Situation *situation, const char *resource)
{
    EACH (const OpenInstruction, open, situation->instructions)
        if (window_holds(open->record->window, situation->now) &&
            text_same(situation->desk->grid->resources.items[open->record->resource].name, resource))
            return open;
    return NULL;
}

/* Returns the order that moves a candidate. One that is under instruction has that instruction amended. */
static const char *order_for(Arena *arena, Row candidate, const OpenInstruction *open, const char *line)
{
    const char *name = word_quoted(arena, row_text(candidate, "resource")),
               *bound = row_text(candidate, "bound");
    Label mw = number_plain(row_number(candidate, "mw"), 0, 1);
    bool raises = text_same(bound, "min");
    if (open && (open->record->kind != RECORD_RMR || raises))
        return arena_printf(arena, "%s amend %d --%s %s", open->record->kind == RECORD_RMR ? "rmr" : "ed",
                            open->record->id, bound, mw.text);
    if (raises && row_is(candidate, "source", "rmr-2"))
        return arena_printf(arena, "rmr dispatch %s %s --to +2h", name, mw.text);
    return arena_printf(arena, "ed issue %s --%s %s --type transmission-modeling --line %s --to +2h", name,
                        bound, mw.text, word_quoted(arena, line));
}

/* No further order is offered while the best candidate is still moving to its last one. */
static Task with_candidate(const Call *call, const Situation *situation, Task task)
{
    Arena *arena = call->arena;
    Table candidates = ask(call, handle_candidates, task.command);
    if (!candidates.rows.count)
        return task;
    Row best = {&candidates};
    const char *name = row_text(best, "resource");
    const OpenInstruction *open = instruction_to(situation, name);
    if (open && open->progress.conformance != CONFORMANCE_FOLLOWING) {
        task.what = arena_printf(arena, "%s: %s is under instruction", task.what, name);
        return task;
    }
    task.what =
        arena_printf(arena, "%s: %s to %s MW", task.what, name, number_mw(row_number(best, "mw")).text);
    task.command = arena_printf(arena, "%s --reason %s", order_for(arena, best, open, task.subject),
                                word_quoted(arena, arena_printf(arena, "Relieve %s", task.subject)));
    return task;
}

Tasks todo_with_orders(const Call *call, const Situation *situation, Tasks tasks)
{
    Tasks result = {0};
    int lines = 0;
    EACH (const Task, task, tasks)
        if (task->kind == TASK_SHORTFALL && task->due <= call->now + STEPS_LEAD)
            add_steps(call, *task, tasks, &result);
        else
            PUSH(call->arena, result,
                 task->kind == TASK_OVERLOAD && lines++ < MOST_RELIEVED_LINES
                     ? with_candidate(call, situation, *task)
                     : *task);
    return result;
}
