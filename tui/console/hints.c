/* Chooses the commands that the bottom line offers, and draws each with its key from the keymap. */
#include "tui/console/hints.h"

#include "tui/console/pending.h"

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
    const PaneTable *table = panes_focused_table(&console->panes);
    if (table->marks.list.count)
        ADD_HINTS(arena, &hints, {"cancel", arena_printf(arena, "unmark %d", table->marks.list.count)});
    if (table->marks.list.count && (table->spec->offers_commands || table->spec->marked_command))
        ADD_HINTS(arena, &hints, {"accept", "give all"});
    bool in_study = link_is_in_study(&console->link);
    if (in_study)
        ADD_HINTS(arena, &hints, {"toggle-study", "real desk"});
    if (in_study && link_is_stale(&console->link))
        return hints;
    if (in_study)
        ADD_HINTS(arena, &hints, {"study give", "give"}, {"study discard", "discard"}, {"sim step", "step"},
                  {"sim trip", "trip"});
    if (panes_show_overview(&console->panes) && pane->view->brief)
        ADD_HINTS(arena, &hints, pane->view->hints[0], {"next", "next box"});
    for (int v = 0; v < VIEW_COUNT && panes_show_overview(&console->panes); v++)
        for (int h = 0; h < views[v]->overview_hints; h++)
            PUSH(arena, hints, views[v]->hints[h]);
    if (panes_show_overview(&console->panes))
        ADD_HINTS(arena, &hints, {"panes", "panes"});
    else
        add_hints(arena, &hints, pane->view->hints);
    if (!panes_show_overview(&console->panes) && pane->count > 1)
        ADD_HINTS(arena, &hints, {"next", "next table"});
    if (row_is(status, "mode", "live") || in_study)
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
    else if (console->mode == MODE_PICKER)
        ADD_HINTS(arena, &hints, {"accept", "open"}, {"down", "next"}, {"cancel", "cancel"});
    else
        ADD_HINTS(arena, &hints,
                  {"accept", console->form.command->kind == COMMAND_QUERY ? "show" : "preview"},
                  {"next", "complete, next field"}, {"right", "next choice"}, {"cancel", "cancel"},
                  {"help", "help"});
    return hints;
}

/* Draws hints from the left until the line is full. A command that has no key is left out. */
static void draw_hints(Console *console, Rect line, Hints hints)
{
    EACH (const Hint, hint, hints) {
        const char *keys = keymap_keys_for(console->keymap, console_context(console), hint->command);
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

void hints_draw(Console *console, Rect line)
{
    enum { STANDING_WIDTH = 25 };
    Canvas *canvas = &console->canvas;
    Hints always_shown = {0};
    const char *keys = saved_text(&console->keys);
    if (*keys || pending_waiting(console)) {
        canvas_write(canvas, &line, STYLE(QUIET), *keys ? keys : "Waiting for the backend…");
    } else if (console_has_overlay(console)) {
        draw_hints(console, line, hints_for_overlay(console, &canvas->frame));
    } else if (console->mode == MODE_FILTER) {
        canvas_write(canvas, &line, STYLE(STRONG), "/");
        editor_draw(&panes_focused_table(&console->panes)->filter, canvas, line, true);
    } else {
        ADD_HINTS(&canvas->frame, &always_shown, {"prompt", "command"}, {"help", "help"}, {"quit", "quit"});
        draw_hints(console, (Rect){line.x + line.width - STANDING_WIDTH, line.y, STANDING_WIDTH, 1},
                   always_shown);
        line.width -= STANDING_WIDTH + 2;
        draw_hints(console, line, hints_for_panes(console, &canvas->frame));
    }
}
