/* The whole screen: the banner, the panes, whatever lies over them, one line of news, and the keys in use. */
#include <ctype.h>
#include <string.h>

#include "tui/console/banner.h"
#include "tui/console/console.h"

enum { FOOT_LINES = 2, LEAST_WIDTH = 30, LEAST_HEIGHT = 8, NEWS_SECONDS = 15, MOST_NEWS_LINES = 4 };

void screen_say(Console *console, const char *text)
{
    error_set(&console->message, ERROR_NONE, "%s", text);
    console->message_until = stopwatch() + NEWS_SECONDS;
}

/* An error stays until the next key. */
void screen_complain(Console *console, const Error *error)
{
    console->message = *error;
    console->message_until = INFINITY;
}

/* For news that stands for long, and so must not cover the panes. */
static const char *on_one_line(Arena *arena, const char *text, int width)
{
    char *sentence = arena_printf(arena, "%s.", text);
    sentence[0] = (char)toupper((unsigned char)sentence[0]);
    return text_width(sentence) <= width
               ? sentence
               : arena_printf(arena, "%s…", text_wrap(arena, sentence, width - 1).items[0]);
}

static const char *choose_news(Console *console, Emphasis *emphasis)
{
    Arena *arena = &console->canvas.frame;
    Row status = link_status(&console->link);
    *emphasis = EMPHASIS_ALARM;
    if (*console->message.message && stopwatch() < console->message_until) {
        *emphasis = console->message.kind ? EMPHASIS_ALARM : EMPHASIS_NONE;
        return console->message.message;
    }
    if (console->link.status.error.kind == ERROR_REFUSED)
        return console->link.status.error.message;
    if (link_is_stale(&console->link))
        return "The backend is not answering: this data is old. Reconnecting.";
    if (*row_text(status, "alert"))
        return row_text(status, "alert");
    if (*row_text(status, "alarm") && row_number(status, "shortage_mw") == 0)
        return on_one_line(arena, row_text(status, "alarm"), console->canvas.bounds.width - 2);
    if (*row_text(status, "briefing") && !console->has_acted && row_is(status, "level", "none") &&
        row_number(status, "shortage_mw") == 0) {
        *emphasis = EMPHASIS_STRONG;
        return row_text(status, "briefing");
    }
    const char *outlook = banner_outlook(arena, status);
    *emphasis = EMPHASIS_WARNING;
    return outlook ? outlook : "";
}

/* News that is too long for its line grows upward, over the panes. */
static void draw_news(Console *console, Rect line)
{
    Emphasis emphasis = EMPHASIS_NONE;
    Words lines = text_wrap(&console->canvas.frame, choose_news(console, &emphasis), line.width);
    int count = min_int(lines.count, MOST_NEWS_LINES);
    for (int i = 0; i < count; i++) {
        Rect each = rect_line(line, i + 1 - count);
        canvas_fill(&console->canvas, rect_inset(each, -1, 0), STYLE(NONE), " ");
        canvas_write(&console->canvas, &each, (Style){emphasis}, lines.items[i]);
    }
}

typedef LIST(Hint) Hints;

static void add_hints(Arena *arena, Hints *hints, const Hint *more)
{
    for (; more->command; more++)
        PUSH(arena, *hints, *more);
}

#define ADD_HINTS(arena, hints, ...) add_hints(arena, hints, (const Hint[]){__VA_ARGS__, {0}})

static Hints hints_for_panes(Console *console, Arena *arena)
{
    const Pane *pane = &console->panes.panes[console->panes.focus];
    Row status = link_status(&console->link);
    bool paused = row_is(status, "clock", "paused");
    Hints hints = {0};
    if (row_is(status, "mode", "oasis")) {
        ADD_HINTS(arena, &hints, {"filter", "filter"}, {"sort", "sort"});
        return hints;
    }
    for (int v = 0; v < VIEW_COUNT && panes_show_overview(&console->panes); v++)
        for (int h = 0; h < views[v]->overview_hints; h++)
            PUSH(arena, hints, views[v]->hints[h]);
    if (!panes_show_overview(&console->panes))
        add_hints(arena, &hints, pane->view->hints);
    if (!panes_show_overview(&console->panes) && pane->count > 1)
        ADD_HINTS(arena, &hints, {"next", "next table"});
    if (row_is(status, "mode", "live"))
        ADD_HINTS(arena, &hints, {"filter", "filter"});
    else
        ADD_HINTS(arena, &hints, {"toggle-clock", paused ? "resume" : "pause"}, {"filter", "filter"},
                  {"sim step", "step"}, {"faster", "faster"});
    return hints;
}

static Hints hints_for_overlay(const Console *console, Arena *arena)
{
    Hints hints = {0};
    if (console->dialog.open && console->dialog.question)
        ADD_HINTS(arena, &hints, {"accept", "confirm"}, {"cancel", "go back"}, {"down", "scroll"});
    else if (console->dialog.open)
        ADD_HINTS(arena, &hints, {"cancel", "close"}, {"down", "scroll"}, {"page-down", "page"},
                  {"right", "sideways"});
    else
        ADD_HINTS(arena, &hints,
                  {"accept", console->form.command->kind == COMMAND_QUERY ? "show" : "preview"},
                  {"next", "complete, next field"}, {"right", "next choice"}, {"cancel", "cancel"},
                  {"help", "help"});
    return hints;
}

/* Leaves out what has no key, and stops at what has no room. */
static void draw_hints(Console *console, Rect line, Hints hints)
{
    EACH (const Hint, hint, hints) {
        const char *keys = keymap_keys_for(console->keymap, controls_context(console), hint->command);
        if (!keys)
            continue;
        if (text_width(keys) + 1 + text_width(hint->label) > line.width)
            return;
        canvas_write(&console->canvas, &line, STYLE(STRONG), keys);
        canvas_write(&console->canvas, &line, STYLE(QUIET),
                     arena_printf(&console->canvas.frame, " %s", hint->label));
        line.x += 2;
        line.width -= 2;
    }
}

static void draw_keys(Console *console, Rect line)
{
    enum { STANDING_WIDTH = 25 };
    Canvas *canvas = &console->canvas;
    Hints standing = {0};
    if (*console->keys || orders_waiting(console)) {
        canvas_write(canvas, &line, STYLE(QUIET),
                     *console->keys ? console->keys : "Waiting for the backend…");
    } else if (console->dialog.open || console->mode == MODE_FORM) {
        draw_hints(console, line, hints_for_overlay(console, &canvas->frame));
    } else if (console->mode == MODE_FILTER) {
        canvas_write(canvas, &line, STYLE(STRONG), "/");
        editor_draw(&panes_shelf(&console->panes)->filter, canvas, line, true);
    } else {
        ADD_HINTS(&canvas->frame, &standing, {"prompt", "command"}, {"help", "help"}, {"quit", "quit"});
        draw_hints(console, (Rect){line.x + line.width - STANDING_WIDTH, line.y, STANDING_WIDTH, 1},
                   standing);
        line.width -= STANDING_WIDTH + 2;
        draw_hints(console, line, hints_for_panes(console, &canvas->frame));
    }
}

/* A participant's message takes its lines from the panes, so that it stays in sight beside any news. */
static void draw_message(Console *console, Rect *room)
{
    Canvas *canvas = &console->canvas;
    const char *message = row_text(link_status(&console->link), "message");
    Words lines = *message ? text_wrap(&canvas->frame, message, room->width - 2) : (Words){0};
    int count = min_int(lines.count, min_int(MOST_NEWS_LINES, room->height / 4));
    room->height -= count;
    for (int i = 0; i < count; i++)
        canvas_write(canvas, &(Rect){1, room->y + room->height + i, room->width - 2, 1}, STYLE(STRONG),
                     lines.items[i]);
}

static void draw_all(Console *console)
{
    Canvas *canvas = &console->canvas;
    Rect whole = canvas->bounds, text = rect_inset(whole, 1, 0);
    Rect room = {0, BANNER_LINES, whole.width, whole.height - BANNER_LINES - FOOT_LINES};
    Completer completer = console_completer(console, &canvas->frame);
    banner_draw(canvas, text, &console->link);
    draw_message(console, &room);
    canvas->faded = link_is_stale(&console->link) || console->dialog.open || console->mode == MODE_FORM;
    panes_draw(&console->panes, canvas, room, &console->link);
    canvas->faded = false;
    draw_news(console, rect_line(text, whole.height - 2));
    if (console->dialog.open)
        dialog_draw(&console->dialog, canvas, room);
    else if (console->mode == MODE_FORM)
        form_draw(&console->form, canvas, room, &completer);
    if (console->mode == MODE_PROMPT)
        prompt_draw(&console->prompt, canvas, rect_line(text, whole.height - 1), room, &completer);
    else
        draw_keys(console, rect_line(text, whole.height - 1));
}

void screen_draw(Console *console)
{
    Canvas *canvas = &console->canvas;
    canvas_begin(canvas);
    if (canvas->bounds.width >= LEAST_WIDTH && canvas->bounds.height >= LEAST_HEIGHT) {
        draw_all(console);
    } else {
        banner_draw(canvas, canvas->bounds, &console->link);
        canvas_write(canvas, (Rect[]){rect_line(canvas->bounds, BANNER_LINES)}, STYLE(QUIET),
                     "Too small for a pane");
    }
    canvas_end(canvas);
}
