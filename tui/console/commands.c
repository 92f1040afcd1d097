/* Carries out the console's own commands, such as `end` and `why`, and passes the backend's commands to a
 * form or to pending.c. */
#include "tui/console/commands.h"

#include <string.h>

#include "common/words.h"
#include "tui/console/help.h"
#include "tui/console/marked_action.h"
#include "tui/console/pending.h"
#include "views/place.h"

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

/* Returns the command that ends a row's record, or NULL if the row is no record. */
static const char *ending_of(Arena *arena, const ViewTable *spec, Row row)
{
    return spec->end_command && !isnan(row_number(row, "id")) && spec->end_command(row)
               ? arena_printf(arena, "%s %.0f", spec->end_command(row), row_number(row, "id"))
               : NULL;
}

/* Returns the command that a row offers, or NULL. */
static const char *offer_of(Arena *arena, const ViewTable *spec, Row row)
{
    if (spec->marked_command)
        return spec->marked_command(arena, row);
    return spec->offers_commands && *row_text(row, "command") ? arena_text(arena, row_text(row, "command"))
                                                              : NULL;
}

/* Gives the command that `line_of` finds for each marked row. `lack` says what a row without one lacks. */
static bool give_for_marked(Console *console, Arena *arena,
                            const char *(*line_of)(Arena *, const ViewTable *, Row), const char *lack,
                            Error *error)
{
    Words lines = {0};
    EACH (const Mark, mark, marked_rows(console)->list) {
        const char *line = line_of(arena, panes_focused_table(&console->panes)->spec, (Row){&mark->row, 0});
        if (!line)
            return FAIL(error, "one of the marked rows has no %s, so nothing was done", lack);
        PUSH(arena, lines, line);
    }
    return marked_action_give(console, &lines, error);
}

static bool end_selected(Console *console, Arena *arena, Error *error)
{
    const PaneTable *table = panes_focused_table(&console->panes);
    const char *line = ending_of(arena, table->spec, pane_table_row(table));
    if (table->marks.list.count)
        return give_for_marked(console, arena, ending_of, "record to end", error);
    return line ? send_line(console, arena, line, error)
                : FAIL(error, "select a record to end, such as a notice, an instruction or an outage");
}

static Prefill selection_of(Console *console, Arena *arena)
{
    return panes_selection(&console->panes, arena, link_status(&console->link));
}

static bool explain_selected(Console *console, Arena *arena, Error *error)
{
    Subject subject = selection_of(console, arena).subject;
    const PaneTable *table = panes_focused_table(&console->panes);
    const char *line = table->spec->explanation ? table->spec->explanation(arena, pane_table_row(table))
                                                : subject_explanation(arena, &subject);
    return line ? send_line(console, arena, line, error)
                : FAIL(error, "select a node, a resource or a line to explain");
}

/* Opens `rmr amend` for a row of an RMR dispatch or contract, and `ed amend` for any other. */
static void amend_selected(Console *console)
{
    const PaneTable *table = panes_focused_table(&console->panes);
    Row row = table->marks.list.count ? (Row){&table->marks.list.items[0].row, 0} : pane_table_row(table);
    bool is_rmr =
        row_is(row, "kind", "rmr") || row_is(row, "kind", "contract") || !isnan(row_number(row, "condition"));
    saved_text_set(&console->queued_line, is_rmr ? "rmr amend" : "ed amend");
}

/* Opens the form of `curtail order` for the selected line. The amount starts as what the line is over its
 * limit.
 */
static bool shed_for_selected(Console *console, Arena *arena, Error *error)
{
    Prefill selection = selection_of(console, arena);
    const char *line = line_of_row(&selection), *after = selection.subject.contingency;
    double flow_mw =
               fabs(or_else(row_number(selection.selected, "flow_mw"), row_number(selection.selected, "mw"))),
           limit_mw = or_else(row_number(selection.selected, "limit_mw"),
                              100 * flow_mw / row_number(selection.selected, "percent"));
    const Table none = {0};
    Request request = {arena, command_find(commands, "curtail order")};
    if (!line)
        return FAIL(error, "select a line to shed load for");
    if (!request_add(&request, "line", line, error) ||
        (after && !request_add(&request, "after", after, error)) ||
        (flow_mw > limit_mw + 0.5 &&
         !request_add(&request, "mw", arena_printf(arena, "%.0f", ceil(flow_mw - limit_mw)), error)))
        return false;
    /* With no row and no status, no other field is filled in, such as the amount of a system shortage. */
    form_open(&console->form, &request, (Prefill){arena, .selected = {&none}, .status = {&none}});
    console->mode = MODE_FORM;
    return true;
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

/* Handles Enter. It runs the row's command if the row offers one. Otherwise it opens the focused pane from
 * the overview, or in a pane shows every column of the row. */
static void open_selected(Console *console)
{
    PaneTable *table = panes_focused_table(&console->panes);
    Row row = pane_table_row(table);
    if (table->spec->offers_commands && *row_text(row, "command")) {
        if (!pane_table_drill_down(table, row_text(row, "command")))
            saved_text_set(&console->queued_line, row_text(row, "command"));
    } else if (panes_show_overview(&console->panes)) {
        console->panes.panes[console->panes.focus].tables[0].listing.selected = table->listing.selected;
        console->panes.overview = false;
    } else if (row.index >= 0 && row.index < row.table->rows.count) {
        Table one = {.columns = row.table->columns, .rows = {&row.table->rows.items[row.index], 1}};
        while (one.column_count < row.table->column_count &&
               one.columns[one.column_count].type != COLUMN_TREND)
            one.column_count++;
        dialog_open(&console->dialog, table->spec->title);
        dialog_add_reply(&console->dialog, &(Reply){one});
    }
}

void commands_open_pane(Console *console, int number)
{
    Panes *panes = &console->panes;
    panes->overview = number == 0;
    panes->focus = number ? number - 1 : panes->overview_fits ? VIEW_NUMBER_todo : panes->focus;
    if (number == 0 && !panes->overview_fits)
        console_say(console, "The overview needs a larger terminal, so one pane shows at a time.");
}

void commands_open_picker(Console *console)
{
    console->picker = (Picker){0};
    console->mode = MODE_PICKER;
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

/* Handles Esc. It clears the filter, or else the marks, or else leaves a drill-down, or else returns to the
 * overview. */
static void go_back(Console *console)
{
    if (*panes_focused_table(&console->panes)->filter.text)
        filter(console, "");
    else if (marked_rows(console)->list.count)
        pane_table_unmark(panes_focused_table(&console->panes));
    else if (!pane_table_drill_up(panes_focused_table(&console->panes)))
        console->panes.overview = true;
}

/* The console enters a study once the backend has made it. Leaving asks nothing of the backend, so a study
 * that has been lost can be left too. */
static bool toggle_study(Console *console, Arena *arena, Error *error)
{
    if (!link_is_in_study(&console->link))
        return send_line(console, arena, "study start --resume", error);
    bool is_kept = !link_is_stale(&console->link);
    console_use_study(console, false);
    console_say(console, is_kept ? "This is the real desk. Your study is kept for half an hour."
                                 : "This is the real desk.");
    return true;
}

static bool run_action(Console *console, const Request *request, Error *error)
{
    Action action = action_of(console->keymap->table, request->command);
    *error = (Error){0};
    if (walk_act(&console->trail, &console->panes, action, error))
        return error->kind == ERROR_NONE;
    switch (action) {
    case ACTION_SHED_FOR_LINE:
        return shed_for_selected(console, request->arena, error);
    case ACTION_END:
        return end_selected(console, request->arena, error);
    case ACTION_EXPLAIN:
        return explain_selected(console, request->arena, error);
    case ACTION_MARK:
        return pane_table_mark(panes_focused_table(&console->panes)) ||
               FAIL(error, "there is no row to mark");
    case ACTION_SORT:
        return pane_table_sort_by(panes_focused_table(&console->panes), request_text(request, "column"),
                                  error);
    case ACTION_TOGGLE_STUDY:
        return toggle_study(console, request->arena, error);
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
        commands_open_pane(console, request_choice(request, "pane"));
        return true;
    case ACTION_PICK_PANE:
        commands_open_picker(console);
        return true;
    case ACTION_AMEND:
        amend_selected(console);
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
        if (marked_rows(console)->list.count)
            return give_for_marked(console, request->arena, offer_of, "command to give", error);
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

/* Quits at once, unless a drill is still being played. The user must then type a word, so that a stray q
 * cannot end it. */
static void quit(Console *console)
{
    Row status = link_status(&console->link);
    Dialog *dialog = &console->dialog;
    if (!*row_text(status, "drill") ||
        (row_is(status, "clock", "ended") && !row_is(status, "mode", "study")) ||
        row_is(status, "mode", "replay")) {
        console->quitting = true;
        return;
    }
    pending_cancel(console);
    dialog_open(dialog, "Quit the drill?");
    dialog_add_prose(dialog, EMPHASIS_NONE,
                     "The drill has not ended, so it has no score yet. If this console started the drill, "
                     "quitting stops it, and it can be resumed only if it was started with --db FILE.");
    dialog_ask(dialog, "quit");
    dialog->confirms_quit = true;
}

bool commands_run_anywhere(Console *console, Action action)
{
    if (action == ACTION_REDRAW)
        canvas_reset(&console->canvas);
    else if (action == ACTION_SUSPEND)
        canvas_suspend(&console->canvas, true);
    else if (action == ACTION_QUIT)
        quit(console);
    else
        return false;
    return true;
}

void commands_run(Console *console, const Request *request, bool confirmed)
{
    Error error;
    Action action = action_of(console->keymap->table, request->command);
    console->edit_generation++;
    if (action == ACTION_QUIT && confirmed) {
        console->quitting = true;
    } else if (action != ACTION_BACKEND) {
        if (!commands_run_anywhere(console, action) && !run_action(console, request, &error))
            console_complain(console, &error);
    } else if (request_complete(request, &error)) {
        if (!walk_open(&console->trail, &console->panes, request))
            pending_send(console, request, confirmed);
    } else if (marked_action_applies(console, request)) {
        if (!marked_action_open(console, request, &error))
            console_complain(console, &error);
    } else {
        if (marked_rows(console)->list.count)
            console_say(console, "This command takes nothing from the marked rows, so it is given once.");
        form_open(&console->form, request, selection_of(console, request->arena));
        console->mode = MODE_FORM;
    }
}

void commands_run_key(Console *console, Request *request)
{
    Prefill selection = selection_of(console, request->arena);
    bool skips_form = request->command->kind == COMMAND_QUERY && request_complete(request, &(Error){0});
    for (const Parameter *const *each = request->command->parameters; skips_form && *each; each++) {
        const char *text = form_prefill(selection, request->command, *each);
        if (text && !request_text(request, (*each)->name))
            request_add(request, (*each)->name, text, &(Error){0});
    }
    commands_run(console, request, false);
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
