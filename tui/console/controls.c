/* Where keys and clicks go: to a dialog, a form, the prompt, the filter or the panes. */
#include <stdio.h>
#include <string.h>

#include "tui/console/console.h"
#include "tui/console/help.h"

enum { WHEEL_LINES = 3 };

const char *controls_context(const Console *console)
{
    if (console->dialog.open)
        return console->dialog.confirm_word ? "edit" : "dialog";
    return console->mode == MODE_PANES ? panes_context(&console->panes) : "edit";
}

static void act_in_dialog(Console *console, Action action)
{
    Dialog *dialog = &console->dialog;
    if (action == ACTION_ACCEPT && dialog->question) {
        orders_confirm(console);
    } else if (action == ACTION_ACCEPT || action == ACTION_CANCEL ||
               (action == ACTION_HELP && !dialog->question)) {
        if (dialog->question && console->mode != MODE_FORM)
            screen_say(console, "Cancelled: nothing was changed.");
        orders_cancel(console);
        dialog_close(dialog);
    } else if (!dialog->confirm_word || !editor_act(&dialog->answer, action)) {
        dialog_scroll(dialog, action);
    }
}

static void act_in_form(Console *console, Arena *arena, Action action)
{
    Completer completer = console_completer(console, arena);
    Request request;
    if (action == ACTION_CANCEL)
        console->mode = MODE_PANES;
    else if (action == ACTION_HELP)
        help_show_command(&console->dialog, console->form.command);
    else if (form_act(&console->form, action, &completer, &request))
        orders_send(console, &request, false);
}

static void act_in_prompt(Console *console, Arena *arena, Action action)
{
    Prompt *prompt = &console->prompt;
    Completer completer = console_completer(console, arena);
    const char *line = text_trim(arena_text(arena, prompt->editor.text));
    if (action == ACTION_ACCEPT || action == ACTION_CANCEL ||
        (action == ACTION_DELETE_BACK && !*prompt->editor.text))
        console->mode = MODE_PANES;
    else
        prompt_act(prompt, action, &completer);
    if (action == ACTION_ACCEPT && *line) {
        history_add(&prompt->history, line);
        commands_run_line(console, arena, line);
    }
}

static void act_in_filter(Console *console, Action action)
{
    Shelf *shelf = panes_shelf(&console->panes);
    if (action == ACTION_CANCEL)
        shelf->filter = (Editor){0};
    if (action == ACTION_ACCEPT || action == ACTION_CANCEL)
        console->mode = MODE_PANES;
    else if (action == ACTION_UP || action == ACTION_DOWN)
        panes_move(&console->panes, action);
    else if (editor_act(&shelf->filter, action))
        shelf->listing.selected = 0;
}

static void run_binding(Console *console, Arena *arena, const Binding *binding)
{
    Request request = request_copy(arena, &binding->request);
    Action action = action_of(console->keymap->table, request.command);
    if (commands_run_anywhere(console, action))
        return;
    if (orders_waiting(console)) {
        if (action == ACTION_CANCEL)
            orders_cancel(console);
    } else if (console->dialog.open) {
        act_in_dialog(console, action);
    } else if (console->mode == MODE_FORM) {
        act_in_form(console, arena, action);
    } else if (console->mode == MODE_PROMPT) {
        act_in_prompt(console, arena, action);
    } else if (console->mode == MODE_FILTER) {
        act_in_filter(console, action);
    } else {
        commands_run(console, &request, false);
    }
}

static void type(Console *console, const char *text)
{
    Shelf *shelf = panes_shelf(&console->panes);
    if (console->dialog.open) {
        editor_insert(&console->dialog.answer, text);
    } else if (console->mode == MODE_FORM) {
        form_type(&console->form, text);
    } else if (console->mode == MODE_PROMPT) {
        prompt_type(&console->prompt, text);
    } else {
        editor_insert(&shelf->filter, text);
        shelf->listing.selected = 0;
    }
}

/* Returns false if the key means nothing here. */
static bool press(Console *console, Arena *arena, const char *name, const char *typed)
{
    const char *contexts[] = {controls_context(console), "global"};
    const char *keys = arena_printf(arena, "%s%s%s", console->keys, *console->keys ? " " : "", name);
    bool editing = strcmp(contexts[0], "edit") == 0, in_sequence = *console->keys;
    console->keys[0] = '\0';
    for (int i = 0; i < (editing ? 1 : COUNT(contexts)); i++) {
        if (keymap_continues(console->keymap, contexts[i], keys)) {
            snprintf(console->keys, sizeof console->keys, "%s", keys);
            return true;
        }
        const Binding *binding = keymap_find(console->keymap, contexts[i], keys);
        if (binding && binding->line)
            run_binding(console, arena, binding);
        if (binding && (binding->line || !editing))
            return true;
    }
    if (editing && *typed && !in_sequence && !orders_waiting(console))
        type(console, typed);
    return in_sequence || (editing && *typed);
}

static void handle_key(Console *console, Arena *arena, const Input *input)
{
    bool meta = strncmp(input->name, "M-", 2) == 0;
    /* Esc and a key, typed fast, arrive as Meta. */
    if (!press(console, arena, input->name, meta ? "" : input->typed) && meta) {
        press(console, arena, "Esc", "");
        press(console, arena, input->name + 2, input->typed);
    }
}

static void handle_mouse(Console *console, const Input *input)
{
    if (console->dialog.open)
        console->dialog.top += input->turn * WHEEL_LINES;
    else if (console->mode == MODE_FORM && input->kind == INPUT_CLICK)
        form_click(&console->form, input->x, input->y);
    else if (console->mode == MODE_PANES && input->kind == INPUT_CLICK)
        panes_click(&console->panes, input->x, input->y);
    else if (console->mode == MODE_PANES)
        panes_scroll(&console->panes, input->x, input->y, input->turn);
}

void controls_handle(Console *console, const Input *input)
{
    Arena scratch = {0};
    console->message.message[0] = '\0';
    if (input->kind == INPUT_KEY)
        handle_key(console, &scratch, input);
    else
        handle_mouse(console, input);
    arena_free(&scratch);
}
