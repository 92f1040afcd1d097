/* Moves between a form's fields, completes their values, turns them into a request, and draws them. */
#include "tui/console/form.h"

#include <stdio.h>
#include <string.h>

#include "common/usage.h"
#include "views/list.h"
#include "views/prefill.h"

enum { FORM_WIDTH = 78, LEAST_LABEL_WIDTH = 13, MENU_LINES = 6 };

static int label_width(const Form *form)
{
    int width = LEAST_LABEL_WIDTH;
    for (int f = 0; f < form->count; f++)
        width = max_int(width, text_width(form->fields[f].parameter->name) + 4);
    return width;
}

const char *form_prefill(Prefill selection, const Command *command, const Parameter *parameter)
{
    selection.command = command->name;
    selection.parameter = parameter->name;
    for (int v = 0; v < VIEW_COUNT; v++) {
        const char *text = views[v]->prefill ? views[v]->prefill(&selection) : NULL;
        if (text)
            return text;
    }
    return prefill_name(&selection, parameter);
}

static const char *starting_text(Prefill selection, const Command *command, const Parameter *parameter)
{
    const char *text = form_prefill(selection, command, parameter);
    if (text)
        return text;
    return parameter->suggested ? parameter->suggested : "";
}

static bool is_unanswered(const Form *form, int index)
{
    bool alternative_given = false;
    for (int f = 0; f < form->count; f++)
        alternative_given |= form->fields[f].parameter->alternative && *form->fields[f].editor.text;
    const Field *field = &form->fields[index];
    return !*field->editor.text &&
           (field->parameter->required || (field->parameter->alternative && !alternative_given));
}

static int first_unanswered(const Form *form)
{
    for (int f = 0; f < form->count; f++)
        if (is_unanswered(form, f))
            return f;
    return -1;
}

/* Moves the focus to a field. Typing then replaces the text that the field holds. */
static void focus_on(Form *form, int index)
{
    form->focus = (index + form->count) % form->count;
    form->fields[form->focus].editor.suggested = *form->fields[form->focus].editor.text;
    form->stem[0] = '\0';
    form->browsing = false;
}

void form_open(Form *form, const Request *request, Prefill selection)
{
    Arena scratch = {0};
    *form = (Form){request->command};
    for (const Parameter *const *each = request->command->parameters; *each; each++) {
        Buffer given = {.arena = &scratch};
        if ((*each)->kind == VALUE_CONTENT)
            continue;
        EACH (const Argument, argument, request->arguments)
            if (argument->parameter == *each)
                buffer_join(&given, " ", (*each)->kind == VALUE_FLAG ? "yes" : argument->value);
        Field *field = &form->fields[form->count++];
        field->parameter = *each;
        editor_set(&field->editor,
                   given.length ? given.bytes : starting_text(selection, request->command, *each));
    }
    focus_on(form, request->arguments.count ? max_int(0, first_unanswered(form)) : 0);
    arena_free(&scratch);
}

/* Returns where the word being completed starts. A field of NAME=MW shares holds several words, and only the
 * last is completed. */
static size_t word_start(const Field *field)
{
    const char *space = field->parameter->kind == VALUE_SHARE ? strrchr(field->editor.text, ' ') : NULL;
    return space ? (size_t)(space + 1 - field->editor.text) : 0;
}

/* Returns the completions of the focused field. `chosen` is set to the one that the field holds, or to -1. */
static Candidates candidates_of(const Form *form, const Completer *completer, int *chosen)
{
    const Field *field = &form->fields[form->focus];
    const char *word = field->editor.text + word_start(field);
    Candidates candidates =
        complete_value(completer, field->parameter, field->editor.suggested ? form->stem : word);
    *chosen = -1;
    for (int i = 0; i < candidates.count; i++)
        *chosen = text_same(candidates.items[i].word, word) ? i : *chosen;
    return candidates;
}

static void take(Field *field, const char *word)
{
    editor_act(&field->editor, ACTION_LINE_END);
    editor_replace(&field->editor, word_start(field), word);
}

static bool step_choice(Form *form, const Completer *completer, int step)
{
    Field *field = &form->fields[form->focus];
    int chosen = 0;
    Candidates candidates = candidates_of(form, completer, &chosen);
    if (!candidates.count || field->parameter->kind == VALUE_SHARE)
        return false;
    if (!field->editor.suggested)
        snprintf(form->stem, sizeof form->stem, "%s", field->editor.text);
    chosen = chosen < 0 && step < 0 ? 0 : chosen;
    take(field, candidates.items[(chosen + step + candidates.count) % candidates.count].word);
    field->editor.suggested = form->browsing = true;
    return true;
}

/* Returns whether the focused field has choices and does not yet hold one that it needs. */
static bool is_undecided(const Form *form, const Completer *completer)
{
    const Field *field = &form->fields[form->focus];
    int chosen = 0;
    return candidates_of(form, completer, &chosen).count && chosen < 0 &&
           (*field->editor.text || field->parameter->required);
}

/* Completes the word in the focused field. Returns true if the focus must stay there, because a figure is
 * still to be typed or several choices fit. */
static bool complete(Form *form, const Completer *completer)
{
    Field *field = &form->fields[form->focus];
    int chosen = 0;
    Candidates candidates = candidates_of(form, completer, &chosen);
    if (field->editor.suggested || !field->editor.text[word_start(field)] || chosen >= 0 || !candidates.count)
        return false;
    const char *typed = field->editor.text + word_start(field);
    if (!candidates_are_sure(&candidates, typed) && step_choice(form, completer, 1))
        return true;
    take(field, candidates.items[0].word);
    return field->parameter->kind == VALUE_SHARE;
}

static bool add_field(const Field *field, Request *request, Error *error)
{
    const char *text = text_trim(arena_text(request->arena, field->editor.text));
    if (!editor_check(&field->editor, error))
        return false;
    if (field->parameter->kind == VALUE_FLAG && *text && !text_same(text, "yes"))
        return text_same(text, "no") || FAIL(error, "%s: write yes or no", field->parameter->name);
    return !*text || request_add(request, field->parameter->name,
                                 field->parameter->kind == VALUE_FLAG ? "" : text, error);
}

static bool submit(Form *form, Arena *arena, Request *request)
{
    int unanswered = first_unanswered(form);
    *request = (Request){arena, form->command};
    for (int f = 0; f < form->count; f++)
        if (!add_field(&form->fields[f], request, &form->error)) {
            focus_on(form, f);
            return false;
        }
    if (unanswered == form->focus)
        error_set(&form->error, ERROR_USAGE, "%s is needed", form->fields[unanswered].parameter->name);
    if (unanswered >= 0)
        focus_on(form, unanswered);
    return unanswered < 0 && request_complete(request, &form->error);
}

void form_type(Form *form, const char *text)
{
    form->error.kind = ERROR_NONE;
    editor_insert(&form->fields[form->focus].editor, text);
}

void form_click(Form *form, int x, int y)
{
    for (int f = 0; f < form->count; f++)
        if (rect_holds(form->fields[f].rect, x, y))
            focus_on(form, f);
}

bool form_act(Form *form, Action action, const Completer *completer, Request *request)
{
    Editor *editor = &form->fields[form->focus].editor;
    bool sideways =
        (action == ACTION_LEFT || action == ACTION_RIGHT) && (editor->suggested || !*editor->text);
    if (action == ACTION_ACCEPT) {
        form->error.kind = ERROR_NONE;
        return !complete(form, completer) && submit(form, completer->arena, request);
    }
    bool in_list = (action == ACTION_UP && form->browsing) ||
                   (action == ACTION_DOWN && (form->browsing || is_undecided(form, completer)));
    bool back = action == ACTION_LEFT || action == ACTION_UP || action == ACTION_PREVIOUS_CHOICE;
    if ((action == ACTION_NEXT_CHOICE || action == ACTION_PREVIOUS_CHOICE || sideways || in_list) &&
        step_choice(form, completer, back ? -1 : 1))
        return false;
    if (action == ACTION_DOWN || (action == ACTION_NEXT && !complete(form, completer)))
        focus_on(form, form->focus + 1);
    else if (action == ACTION_UP || action == ACTION_PREVIOUS)
        focus_on(form, form->focus - 1);
    else
        editor_act(editor, action);
    return false;
}

static void draw_field(Form *form, Canvas *canvas, Rect line, int index)
{
    Field *field = &form->fields[index];
    const Parameter *parameter = field->parameter;
    bool focused = index == form->focus;
    Rect label = {line.x, line.y, min_int(label_width(form), line.width), 1};
    Rect value = {line.x + label_width(form), line.y, max_int(0, line.width - label_width(form)), 1};
    field->rect = line;
    canvas_write(canvas, &label, focused ? STYLE(STRONG) : STYLE(NONE),
                 arena_printf(&canvas->frame, "%s %s", focused ? ">" : " ", parameter->name));
    editor_draw(&field->editor, canvas, value, focused);
    if (!*field->editor.text)
        canvas_write(canvas, &value, STYLE(QUIET),
                     parameter->required || parameter->alternative ? parameter->placeholder : "(optional)");
}

void form_draw(Form *form, Canvas *canvas, Rect room, const Completer *completer)
{
    int width = min_int(FORM_WIDTH, room.width), chosen = 0;
    Words problem = form->error.kind ? text_wrap(&canvas->frame, form->error.message, width - 4) : (Words){0};
    Words rule = form->command->rule
                     ? text_wrap(&canvas->frame, usage_rule(&canvas->frame, form->command), width - 4)
                     : (Words){0};
    int height = min_int(room.height, form->count + MENU_LINES + 4 + (rule.count ? rule.count + 1 : 0));
    Rect box = {room.x + (room.width - width) / 2, room.y + (room.height - height) / 2, width, height};
    Rect inside = rect_inset(box, 2, 1), title = rect_line(rect_inset(box, 1, 0), 0);
    canvas_box(canvas, box, false);
    canvas_write(canvas, &title, STYLE(STRONG), arena_printf(&canvas->frame, " %s ", form->command->summary));
    int first = max_int(0, form->focus - inside.height + 1), line = 0;
    for (; first + line < form->count && line < inside.height; line++)
        draw_field(form, canvas, rect_line(inside, line), first + line);
    line += inside.height - line > problem.count + 1;
    Words help = {&(const char *){form->fields[form->focus].parameter->help}, 1};
    EACH (const char *, text, *(problem.count ? &problem : &help))
        if (line < inside.height)
            canvas_write(canvas, (Rect[]){rect_line(inside, line++)},
                         problem.count ? STYLE(ALARM) : STYLE(QUIET), *text);
    const Parameter *parameter = form->fields[form->focus].parameter;
    if (parameter->kind == VALUE_NAME && link_has_no_names(completer->link, parameter->names) &&
        line < inside.height)
        canvas_write(canvas, (Rect[]){rect_line(inside, line)}, STYLE(WARNING),
                     arena_printf(&canvas->frame, "There are no %s.", names_kinds[parameter->names].meaning));
    Candidates candidates = candidates_of(form, completer, &chosen);
    /* On a short screen the list of choices shrinks, by up to half, to make room for the rule. */
    int below = inside.height - line - (candidates.count ? min_int(candidates.count, MENU_LINES / 2) : 1) >=
                        rule.count
                    ? rule.count
                    : 0;
    for (int i = 0; i < below; i++)
        canvas_write(canvas, (Rect[]){rect_line(inside, inside.height - below + i)}, STYLE(QUIET),
                     rule.items[i]);
    candidates_draw(canvas,
                    (Rect){inside.x + 2, inside.y + line, inside.width - 2,
                           min_int(MENU_LINES, inside.height - line - below)},
                    &candidates, chosen);
}
