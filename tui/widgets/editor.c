/* Edits one line of UTF-8 text by characters and by words. */
#include "tui/widgets/editor.h"

#include <string.h>

#include "common/text.h"

static void splice(Editor *editor, size_t from, size_t to, const char *text)
{
    size_t length = strlen(text), tail = strlen(editor->text + to);
    editor->overflowed = from + length + tail >= sizeof editor->text;
    if (editor->overflowed)
        return;
    memmove(editor->text + from + length, editor->text + to, tail + 1);
    memmove(editor->text + from, text, length);
    editor->cursor = from + length;
    editor->suggested = false;
}

void editor_set(Editor *editor, const char *text)
{
    splice(editor, 0, strlen(editor->text), text);
}

void editor_insert(Editor *editor, const char *text)
{
    if (editor->suggested)
        editor_set(editor, text);
    else if (!editor->overflowed)
        splice(editor, editor->cursor, editor->cursor, text);
}

bool editor_check(const Editor *editor, Error *error)
{
    return !editor->overflowed ||
           FAIL(error, "The text is too long: a line holds %s bytes. Delete some of it to go on, or cancel.",
                number_mw(EDITOR_BYTES - 1).text);
}

void editor_replace(Editor *editor, size_t from, const char *text)
{
    splice(editor, from, editor->cursor, text);
}

static size_t character_before(const Editor *editor, size_t at)
{
    while (at > 0 && (editor->text[--at] & 0xC0) == 0x80)
        continue;
    return at;
}

static size_t character_after(const Editor *editor, size_t at)
{
    const char *next = editor->text + at;
    if (*next)
        utf8_next(&next);
    return (size_t)(next - editor->text);
}

static size_t word_before(const Editor *editor, size_t at)
{
    while (at > 0 && editor->text[at - 1] == ' ')
        at--;
    while (at > 0 && editor->text[at - 1] != ' ')
        at--;
    return at;
}

static size_t word_after(const Editor *editor, size_t at)
{
    at += strspn(editor->text + at, " ");
    return at + strcspn(editor->text + at, " ");
}

static size_t line_start(const Editor *editor, size_t at)
{
    (void)editor, (void)at;
    return 0;
}

static size_t line_end(const Editor *editor, size_t at)
{
    return at + strlen(editor->text + at);
}

bool editor_act(Editor *editor, Action action)
{
    static const struct {
        size_t (*reach)(const Editor *editor, size_t at);
        bool deletes;
    } edits[ACTION_BACKEND + 1] = {
        [ACTION_LEFT] = {character_before},
        [ACTION_RIGHT] = {character_after},
        [ACTION_WORD_LEFT] = {word_before},
        [ACTION_WORD_RIGHT] = {word_after},
        [ACTION_LINE_START] = {line_start},
        [ACTION_LINE_END] = {line_end},
        [ACTION_DELETE_BACK] = {character_before, true},
        [ACTION_DELETE_FORWARD] = {character_after, true},
        [ACTION_DELETE_WORD] = {word_before, true},
        [ACTION_DELETE_TO_START] = {line_start, true},
        [ACTION_DELETE_TO_END] = {line_end, true},
    };
    if (!edits[action].reach)
        return false;
    size_t cursor = editor->cursor, target = edits[action].reach(editor, cursor);
    editor->suggested = false;
    if (edits[action].deletes)
        splice(editor, target < cursor ? target : cursor, target < cursor ? cursor : target, "");
    else
        editor->cursor = target;
    return true;
}

void editor_draw(const Editor *editor, Canvas *canvas, Rect line, bool focused)
{
    const char *shown = editor->text;
    if (editor->overflowed)
        canvas_write_right(canvas, &line, STYLE(ALARM), " TOO LONG");
    int before_cursor = text_width(arena_slice(&canvas->frame, editor->text, editor->cursor));
    while (focused && *shown && before_cursor >= line.width - 1)
        before_cursor -= character_width(utf8_next(&shown));
    if (focused) {
        canvas->cursor_x = line.x + max_int(0, before_cursor);
        canvas->cursor_y = line.y;
    }
    canvas_write(canvas, &line, (Style){.reversed = focused && editor->suggested}, shown);
}
