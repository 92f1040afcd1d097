/* The `:` prompt: edits the line, recalls earlier commands, completes words, and draws the usage above it. */
#include "tui/console/prompt.h"

#include <string.h>

#include "common/usage.h"
#include "common/words.h"

enum { MENU_LINES = 8 };

static void settle(Prompt *prompt)
{
    prompt->stem = prompt->editor;
    prompt->recalled = 0;
    prompt->chosen = -1;
}

void prompt_open(Prompt *prompt)
{
    prompt->editor = (Editor){0};
    settle(prompt);
}

void prompt_type(Prompt *prompt, const char *text)
{
    editor_insert(&prompt->editor, text);
    settle(prompt);
}

/* Steps through the earlier commands that start with what was typed. */
static void recall(Prompt *prompt, int step)
{
    const Words *lines = &prompt->history.lines;
    for (int back = prompt->recalled + step; back >= 0 && back <= lines->count; back += step) {
        const char *line = back ? lines->items[lines->count - back] : prompt->stem.text;
        if (text_starts(line, prompt->stem.text)) {
            editor_set(&prompt->editor, line);
            prompt->recalled = back;
            prompt->chosen = -1;
            return;
        }
    }
}

static LineCompletion completion_of(const Prompt *prompt, const Completer *completer)
{
    const Editor *editor = prompt->chosen >= 0 ? &prompt->stem : &prompt->editor;
    return complete_line(completer, prompt->table,
                         arena_slice(completer->arena, editor->text, editor->cursor));
}

/* Handles Tab. If only one candidate starts with what was typed, takes it; otherwise steps through them. */
static void complete(Prompt *prompt, const Completer *completer, int step)
{
    LineCompletion completion = completion_of(prompt, completer);
    const Candidates *candidates = &completion.candidates;
    if (!candidates->count)
        return;
    if (prompt->chosen < 0)
        settle(prompt);
    const char *typed = arena_slice(completer->arena, prompt->stem.text + completion.from,
                                    prompt->stem.cursor - completion.from);
    bool sure = candidates_are_sure(candidates, typed);
    prompt->chosen =
        sure ? 0
             : ((prompt->chosen < 0 && step < 0 ? 0 : prompt->chosen) + step + candidates->count) %
                   candidates->count;
    const char *word = candidates->items[prompt->chosen].word;
    prompt->editor = prompt->stem;
    editor_replace(&prompt->editor, completion.from, word_quoted(completer->arena, word));
    if (sure)
        prompt_type(prompt, *word && word[strlen(word) - 1] == '=' ? "" : " ");
}

void prompt_act(Prompt *prompt, Action action, const Completer *completer)
{
    if (action == ACTION_UP || action == ACTION_DOWN)
        recall(prompt, action == ACTION_UP ? 1 : -1);
    else if (action == ACTION_NEXT || action == ACTION_NEXT_CHOICE)
        complete(prompt, completer, 1);
    else if (action == ACTION_PREVIOUS || action == ACTION_PREVIOUS_CHOICE)
        complete(prompt, completer, -1);
    else if (editor_act(&prompt->editor, action))
        settle(prompt);
}

void prompt_draw(const Prompt *prompt, Canvas *canvas, Rect line, Rect room, const Completer *completer)
{
    LineCompletion completion = completion_of(prompt, completer);
    Words usage =
        completion.command
            ? text_wrap(&canvas->frame, usage_line(&canvas->frame, completion.command), room.width - 4)
            : (Words){0};
    int menu_lines = prompt->recalled ? 0 : min_int(MENU_LINES, completion.candidates.count);
    int height = min_int(room.height, usage.count + menu_lines + 2);
    Rect box = {room.x, room.y + room.height - height, room.width, height}, inside = rect_inset(box, 2, 1);
    if (height > 2)
        canvas_box(canvas, box, false);
    for (int i = 0; i < usage.count && inside.height > 0; i++, inside.y++, inside.height--)
        canvas_write(canvas, (Rect[]){rect_line(inside, 0)}, STYLE(STRONG), usage.items[i]);
    candidates_draw(canvas, inside, &completion.candidates, prompt->chosen);
    canvas_write(canvas, &line, STYLE(STRONG), ":");
    editor_draw(&prompt->editor, canvas, line, true);
}
