/* Carries out the console's own commands, such as `end` and `why`, and passes the backend's commands to a
 * form or to pending.c. */
#include "tui/console/commands.h"

#include <string.h>

#include "common/words.h"
#include "tui/console/help.h"
#include "tui/console/pending.h"
#include "views/prefill.h"

static const double speeds[] = {1, 5, 10, 30, 60, 120, 300, 600, 1800, 3600};

static bool send_line(Console *console, Arena *arena, const char *line, Error *error)
{
    Request request;
    if (!request_parse_line(arena, line, &request, error))
        return false;
    pending_send(console, &request, false);
    return true;
}

static bool change_speed(Console *console, Arena *arena, bool faster, Error *error)
{
    double now = row_number(link_status(&console->link), "speed"), next = now;
    for (int i = 0; i < COUNT(speeds) && next == now; i++) {
        double speed = speeds[faster ? i : COUNT(speeds) - 1 - i];
        next = (faster ? speed > now : speed < now) ? speed : now;
    }
    console_say(console, arena_printf(arena, "Speed x%g.", next));
    return next == now || send_line(console, arena, arena_printf(arena, "sim speed %g", next), error);
}

static bool end_selected(Console *console, Arena *arena, Error *error)
{
    const PaneTable *table = panes_focused_table(&console->panes);
    Row row = pane_table_row(table);
    if (!table->spec->end_command || isnan(row_number(row, "id")) || !table->spec->end_command(row))
        return FAIL(error, "select a record to end, such as a notice, an instruction or an outage");
    return send_line(console, arena,
                     arena_printf(arena, "%s %.0f", table->spec->end_command(row), row_number(row, "id")),
                     error);
}

static bool explain_selected(Console *console, Arena *arena, Error *error)
{
    Panes *panes = &console->panes;
    const char *line = view_explanation(arena, pane_table_row(panes_focused_table(panes)));
    line = line || !panes_focused_table(panes)->spec->follow
               ? line
               : view_explanation(arena, pane_table_row(panes->panes[panes->focus].tables));
    return line ? send_line(console, arena, line, error)
                : FAIL(error, "select a node, a resource or a line to explain");
}

static bool show_help(Console *console, const Request *request, Error *error)
{
    Words words = {0};
    EACH (const Argument, argument, request->arguments)
        PUSH(request->arena, words, argument->value);
    if (words.count)
        return help_show_topic(&console->dialog, console->keymap->table, &words, error);
    help_show_keys(&console->dialog, console->keymap, panes_context(&console->panes),
                   address_text(console->link.client.address));
    return true;
}

/* Handles Enter. In the overview it opens the focused pane. In a pane it runs the row's command if the row
 * offers one, and otherwise shows every column of the row. */
static void open_selected(Console *console)
{
    PaneTable *table = panes_focused_table(&console->panes);
    Row row = pane_table_row(table);
    if (panes_show_overview(&console->panes)) {
        console->panes.overview = false;
    } else if (table->spec->offers_commands && *row_text(row, "command")) {
        if (!pane_table_drill_down(table, row_text(row, "command")))
            saved_text_set(&console->queued_line, row_text(row, "command"));
    } else if (row.index >= 0 && row.index < row.table->rows.count) {
        Table one = {.columns = row.table->columns, .rows = {&row.table->rows.items[row.index], 1}};
        while (one.column_count < row.table->column_count &&
               one.columns[one.column_count].type != COLUMN_TREND)
            one.column_count++;
        dialog_open(&console->dialog, table->spec->title);
        dialog_add_reply(&console->dialog, &(Reply){one});
    }
}

static void open_pane(Console *console, int number)
{
    Panes *panes = &console->panes;
    panes->overview = number == 0;
    panes->focus = number ? number - 1 : panes->focus;
    if (number == 0 && !panes->overview_fits)
        console_say(console, "The overview needs a larger terminal, so one pane shows at a time.");
}

static void filter(Console *console, const char *words)
{
    PaneTable *table = panes_focused_table(&console->panes);
    if (words) {
        editor_set(&table->filter, words);
        table->listing.selected = 0;
    } else {
        table->filter.suggested = *table->filter.text;
        console->mode = MODE_FILTER;
    }
}

/* Handles Esc. It clears the filter, or else leaves a drill-down, or else returns to the overview. */
static void go_back(Console *console)
{
    if (*panes_focused_table(&console->panes)->filter.text)
        filter(console, "");
    else if (!pane_table_drill_up(panes_focused_table(&console->panes)))
        console->panes.overview = true;
}

static bool run_action(Console *console, const Request *request, Error *error)
{
    Action action = action_of(console->keymap->table, request->command);
    switch (action) {
    case ACTION_END:
        return end_selected(console, request->arena, error);
    case ACTION_EXPLAIN:
        return explain_selected(console, request->arena, error);
    case ACTION_SORT:
        return pane_table_sort_by(panes_focused_table(&console->panes), request_text(request, "column"),
                                  error);
    case ACTION_TOGGLE_CLOCK:
        return send_line(console, request->arena,
                         row_is(link_status(&console->link), "clock", "paused") ? "sim resume" : "sim pause",
                         error);
    case ACTION_FASTER:
    case ACTION_SLOWER:
        return change_speed(console, request->arena, action == ACTION_FASTER, error);
    case ACTION_HELP:
        return show_help(console, request, error);
    case ACTION_OPEN:
        open_pane(console, request_choice(request, "pane"));
        return true;
    case ACTION_FILTER:
        filter(console, request_text(request, "words"));
        return true;
    case ACTION_REVERSE:
        pane_table_reverse(panes_focused_table(&console->panes));
        return true;
    case ACTION_PROMPT:
        prompt_open(&console->prompt);
        console->mode = MODE_PROMPT;
        return true;
    case ACTION_ACCEPT:
        open_selected(console);
        return true;
    case ACTION_CANCEL:
        go_back(console);
        return true;
    default:
        panes_move(&console->panes, action);
        return true;
    }
}

bool commands_run_anywhere(Console *console, Action action)
{
    if (action == ACTION_REDRAW)
        canvas_reset(&console->canvas);
    else if (action == ACTION_SUSPEND)
        canvas_suspend(&console->canvas, true);
    else if (action == ACTION_QUIT)
        console->quitting = true;
    else
        return false;
    return true;
}

void commands_run(Console *console, const Request *request, bool confirmed)
{
    Error error;
    Action action = action_of(console->keymap->table, request->command);
    console->edit_generation++;
    if (action != ACTION_BACKEND) {
        if (!commands_run_anywhere(console, action) && !run_action(console, request, &error))
            console_complain(console, &error);
    } else if (request_complete(request, &error)) {
        pending_send(console, request, confirmed);
    } else {
        form_open(&console->form, request, pane_table_row(panes_focused_table(&console->panes)),
                  link_status(&console->link));
        console->mode = MODE_FORM;
    }
}

void commands_run_line(Console *console, Arena *arena, const char *line)
{
    Words typed, words = {0};
    Request request;
    Error error;
    bool confirmed = false, ok = words_split(arena, line, &typed, &error);
    EACH (const char *, word, typed) {
        bool is_yes = strcmp(*word, "--yes") == 0;
        confirmed |= is_yes;
        if (!is_yes)
            PUSH(arena, words, words.count == 0 && strcmp(*word, "q") == 0 ? "quit" : *word);
    }
    bool wants_help = ok && words.count > 1 && strcmp(words.items[words.count - 1], "--help") == 0;
    words.count -= wants_help;
    if (wants_help)
        ok = help_show_topic(&console->dialog, console->keymap->table, &words, &error);
    else if ((ok = ok && action_parse(arena, console->keymap->table, &words, &request, &error)))
        commands_run(console, &request, confirmed);
    if (!ok)
        console_complain(console, &error);
}
