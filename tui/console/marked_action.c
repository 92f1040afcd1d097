/* Builds a request from each marked row, and one form for what the requests have in common or still lack. */
#include "tui/console/marked_action.h"

#include "common/words.h"
#include "tui/console/pending.h"

/* What a field holds while each row is to keep its own value. */
#define EACH_ROWS_OWN "(each row's own)"

static MarkedAction *begin(Console *console)
{
    MarkedAction *action = &console->marked;
    arena_free(&action->arena);
    *action = (MarkedAction){0};
    return action;
}

static Prefill no_selection(Console *console, Arena *arena)
{
    return (Prefill){arena, .selected = {NEW(arena, Table, 1)}, .status = link_status(&console->link)};
}

/* Returns the value that a marked row gives for a parameter that the request lacks, or NULL. */
static const char *value_of(Console *console, const Request *request, const Mark *mark,
                            const Parameter *parameter)
{
    Arena *arena = request->arena;
    Prefill row =
        panes_selection_of(&console->panes, arena, (Row){&mark->row, 0}, link_status(&console->link));
    return request_text(request, parameter->name) ? NULL : form_prefill(row, request->command, parameter);
}

/* Returns whether the parameter says what the action is on, and the rows supply it. */
static bool is_subject(Console *console, const Request *request, const Parameter *parameter)
{
    bool is_supplied = false;
    EACH (const Mark, mark, marked_rows(console)->list)
        is_supplied |= value_of(console, request, mark, parameter) != NULL;
    return parameter->kind == VALUE_NAME && is_supplied &&
           !form_prefill(no_selection(console, request->arena), request->command, parameter);
}

bool marked_action_applies(Console *console, const Request *request)
{
    for (const Parameter *const *each = request->command->parameters; *each; each++)
        if (is_subject(console, request, *each))
            return request->command->kind == COMMAND_ACTION || request->command->kind == COMMAND_EVENT;
    return false;
}

static void add_field(MarkedAction *action, const Parameter *parameter)
{
    int count = 0;
    for (; action->form.parameters[count]; count++)
        if (text_same(action->form.parameters[count]->name, parameter->name))
            return;
    if (count < MOST_PARAMETERS)
        action->form.parameters[count] = parameter;
}

static void open_form(Console *console, const Request *starting, const char *title)
{
    MarkedAction *action = &console->marked;
    action->form.summary = arena_printf(&action->arena, "%d marked row%s: %s", action->requests.count,
                                        action->requests.count > 1 ? "s" : "", title);
    form_open(&console->form, starting, no_selection(console, &action->arena));
    console->mode = MODE_FORM;
}

static bool has_alternative(const Request *request)
{
    bool has = false;
    EACH (const Argument, argument, request->arguments)
        has |= argument->parameter->alternative;
    return has;
}

/* Adds a field that starts with the value that all the rows share. Where they differ, it starts as
 * EACH_ROWS_OWN, which typing replaces for all of them. */
static void add_shared_field(MarkedAction *action, const Parameter *parameter, Request *starting)
{
    const char *first = request_text(action->requests.items, parameter->name);
    Parameter *field = COPY(&action->arena, parameter, 1);
    bool differs = false;
    EACH (const Request, request, action->requests) {
        const char *text = request_text(request, parameter->name);
        differs |= text && first ? !text_same(text, first) : text != first;
        field->alternative = field->alternative && !has_alternative(request);
    }
    if (differs)
        field->kind = VALUE_TEXT;
    add_field(action, field);
    if (differs || first)
        PUSH(&action->arena, starting->arguments, (Argument){field, differs ? EACH_ROWS_OWN : first});
}

static bool fill_from_row(Console *console, const Request *given, const Mark *mark, Request *request,
                          Error *error)
{
    for (const Parameter *const *each = given->command->parameters; *each; each++) {
        const char *text = value_of(console, given, mark, *each);
        if (!text && is_subject(console, given, *each))
            return FAIL(error, "one of the marked rows names no %s for %s; take its mark off", (*each)->name,
                        command_spelling(given->command));
        if (text && !request_add(request, (*each)->name, text, error))
            return false;
    }
    return true;
}

bool marked_action_open(Console *console, const Request *request, Error *error)
{
    MarkedAction *action = begin(console);
    const Command *command = request->command;
    Request starting = {&action->arena, &action->form};
    EACH (const Mark, mark, marked_rows(console)->list) {
        Request own = request_copy(&action->arena, request);
        if (!fill_from_row(console, request, mark, &own, error))
            return false;
        PUSH(&action->arena, action->requests, own);
    }
    action->form = (Command){command->name, command->kind, .rule = command->rule};
    for (const Parameter *const *each = command->parameters; *each; each++)
        if (!is_subject(console, request, *each))
            add_shared_field(action, *each, &starting);
    if (!action->form.parameters[0])
        return marked_action_send(console, &starting, error);
    open_form(console, &starting, command->summary);
    return true;
}

bool marked_action_give(Console *console, const Words *lines, Error *error)
{
    MarkedAction *action = begin(console);
    Request starting = {&action->arena, &action->form};
    action->form = (Command){"batch", COMMAND_ACTION};
    EACH (const char *, line, *lines) {
        Words words;
        Request own;
        if (!words_split(&action->arena, *line, &words, error) ||
            !action_parse(&action->arena, commands, &words, &own, error))
            return false;
        for (const Parameter *const *each = own.command->parameters; *each; each++)
            if ((*each)->alternative ? !has_alternative(&own)
                                     : (*each)->required && !request_text(&own, (*each)->name))
                add_field(action, *each);
        PUSH(&action->arena, action->requests, own);
    }
    action->keeps_own = true;
    if (!action->form.parameters[0])
        return marked_action_send(console, &starting, error);
    open_form(console, &starting, "What their commands lack");
    return true;
}

/* Returns whether a row's own value for a parameter stands, rather than what the form has for it. */
static bool stands(const MarkedAction *action, const Request *own, const Request *answers,
                   const Parameter *parameter)
{
    const char *answer = request_text(answers, parameter->name);
    if (action->keeps_own && parameter->alternative)
        return has_alternative(own);
    if (action->keeps_own)
        return request_text(own, parameter->name) || !parameter->required;
    return !command_parameter(&action->form, parameter->name) || (answer && text_same(answer, EACH_ROWS_OWN));
}

static bool complete(const MarkedAction *action, const Request *own, const Request *answers, Request *whole,
                     Error *error)
{
    for (const Parameter *const *each = own->command->parameters; *each; each++) {
        const Request *source = stands(action, own, answers, *each) ? own : answers;
        EACH (const Argument, argument, source->arguments)
            if (text_same(argument->parameter->name, (*each)->name) &&
                !request_add(whole, (*each)->name, argument->value, error))
                return false;
    }
    return request_complete(whole, error);
}

/* Two rows can come to the same command, such as two instructions of one unit. It is given once. */
bool marked_action_send(Console *console, const Request *answers, Error *error)
{
    MarkedAction *action = &console->marked;
    Arena *arena = &action->arena;
    Request batch = {arena, command_find(commands, "batch")};
    Buffer content = {.arena = arena};
    Names lines = {0};
    EACH (const Request, own, action->requests) {
        Request whole = {arena, own->command};
        if (!complete(action, own, answers, &whole, error))
            return false;
        const char *line = request_line(arena, &whole);
        if (names_add(&lines, arena, line))
            buffer_join(&content, "\n", line);
    }
    if (!request_add(&batch, "file", MARKED_ROWS, error) ||
        !request_add(&batch, "content", buffer_text(&content), error))
        return false;
    pending_send(console, &batch, false);
    return true;
}
