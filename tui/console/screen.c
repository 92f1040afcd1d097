/* Draws the whole screen. From the top: the banner, the panes with any form or dialog over them, the status
 * line, and the key hints or the prompt. */
#include "tui/console/screen.h"

#include <ctype.h>
#include <string.h>

#include "tui/console/banner.h"
#include "tui/console/hints.h"
#include "tui/console/layout.h"
#include "views/outlook_lines.h"

enum { FOOT_LINES = 2, LEAST_WIDTH = 30, LEAST_HEIGHT = 8, MOST_MESSAGE_LINES = 4 };

/* Returns `text` as a sentence cut to one line, so that an active alarm does not cover the panes. */
static const char *on_one_line(Arena *arena, const char *text, int width)
{
    char *sentence = arena_printf(arena, "%s.", text);
    sentence[0] = (char)toupper((unsigned char)sentence[0]);
    return text_width(sentence) <= width
               ? sentence
               : arena_printf(arena, "%s…", text_wrap(arena, sentence, width - 1).items[0]);
}

static const char *status_line_text(Console *console, Emphasis *emphasis)
{
    Arena *arena = &console->canvas.frame;
    Row status = link_status(&console->link);
    bool in_overview =
        panes_show_overview(&console->panes); /* which shows the alarms and the outlook itself */
    *emphasis = EMPHASIS_ALARM;
    bool has_lost_study =
        link_is_in_study(&console->link) && console->link.status.error.kind == ERROR_REFUSED;
    if (*console->message.message && stopwatch() < console->message_until && !has_lost_study) {
        *emphasis = console->message.kind ? EMPHASIS_ALARM : EMPHASIS_NONE;
        return console->message.message;
    }
    if (console->link.status.error.kind == ERROR_REFUSED)
        return console->link.status.error.message;
    if (link_is_stale(&console->link))
        return "The backend is not answering: this data is old. Reconnecting.";
    if (*row_text(status, "alert"))
        return row_text(status, "alert");
    if (!in_overview && *row_text(status, "alarm") && row_number(status, "shortage_mw") == 0)
        return on_one_line(arena, row_text(status, "alarm"), console->canvas.bounds.width - 2);
    if (*row_text(status, "briefing") && !console->has_acted && row_is(status, "level", "none") &&
        row_number(status, "shortage_mw") == 0) {
        *emphasis = EMPHASIS_STRONG;
        return row_text(status, "briefing");
    }
    const char *outlook = in_overview ? NULL : outlook_sentence(arena, status);
    *emphasis = EMPHASIS_WARNING;
    return outlook ? outlook : "";
}

/* Draws the status line. A message that is too long for it grows upward, over the panes. Returns how many of
 * their lines it covers. */
static int draw_status_line(Console *console, Rect line)
{
    Emphasis emphasis = EMPHASIS_NONE;
    Words lines = text_wrap(&console->canvas.frame, status_line_text(console, &emphasis), line.width);
    int count = min_int(lines.count, MOST_MESSAGE_LINES);
    for (int i = 0; i < count; i++) {
        Rect each = rect_line(line, i + 1 - count);
        canvas_fill(&console->canvas, rect_inset(each, -1, 0), STYLE(NONE), " ");
        canvas_write(&console->canvas, &each, (Style){emphasis}, lines.items[i]);
    }
    return max_int(0, count - 1);
}

/* Draws the latest message from a participant. It takes its lines from the panes, so that the status line
 * cannot hide it. */
static void draw_participant_message(Console *console, Rect *room)
{
    Canvas *canvas = &console->canvas;
    const char *message = row_text(link_status(&console->link), "message");
    Words lines = *message ? text_wrap(&canvas->frame, message, room->width - 2) : (Words){0};
    int count = min_int(lines.count, min_int(MOST_MESSAGE_LINES, room->height / 4));
    room->height -= count;
    console->panes.lent_lines = count;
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
    draw_participant_message(console, &room);
    canvas->faded = link_is_stale(&console->link) || console_has_overlay(console);
    layout_draw(&console->panes, canvas, room, &console->link);
    canvas->faded = false;
    Rect above_status = room;
    above_status.height -= draw_status_line(console, rect_line(text, whole.height - 2));
    if (console->dialog.open)
        dialog_draw(&console->dialog, canvas, room);
    else if (console->mode == MODE_FORM)
        form_draw(&console->form, canvas, room, &completer);
    else if (console->mode == MODE_PICKER)
        picker_draw(&console->picker, canvas, room, &console->panes);
    if (console->mode == MODE_PROMPT)
        prompt_draw(&console->prompt, canvas, rect_line(text, whole.height - 1), above_status, &completer);
    else
        hints_draw(console, rect_line(text, whole.height - 1));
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
