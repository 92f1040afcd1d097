/* Looks each key up in the keymap, and hands it to the dialog, the form, the prompt, the filter or the panes,
 * whichever has the focus. Clicks go the same way. */
#include "tui/console/controls.h"

#include <string.h>

#include "tui/console/commands.h"
#include "tui/console/help.h"
#include "tui/console/marked_action.h"
#include "tui/console/pending.h"

enum { WHEEL_LINES = 3 };

/* Returns whether keys must wait for a reply. The question on quitting does not, so a hung backend cannot
 * trap the user. */
static bool is_waiting(const Console *console)
{
    return pending_waiting(console) && !console->dialog.confirms_quit;
}

static void confirm(Console *console)
{
    if (console->dialog.confirms_quit)
        console->quitting = dialog_take_answer(&console->dialog);
    else
        pending_confirm(console);
}

static void act_in_dialog(Console *console, Action action)
{
    Dialog *dialog = &console->dialog;
    if (action == ACTION_ACCEPT && dialog->question) {
        confirm(console);
    } else if (action == ACTION_ACCEPT || action == ACTION_CANCEL ||
               (action == ACTION_HELP && !dialog->question)) {
        if (dialog->question && console->mode != MODE_FORM)
            console_say(console, "Cancelled: nothing was changed.");
        pending_cancel(console);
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
    else if (!form_act(&console->form, action, &completer, &request))
        return;
    else if (marked_action_has_form(console))
        marked_action_send(console, &request, &console->form.error);
    else
        pending_send(console, &request, false);
}

static void act_in_prompt(Console *console, Arena *arena, Action action)
{
    Prompt *prompt = &console->prompt;
    Completer completer = console_completer(console, arena);
    const char *line = text_trim(arena_text(arena, prompt->editor.text));
    Error error;
    if (action == ACTION_ACCEPT && !editor_check(&prompt->editor, &error)) {
        console_complain(console, &error);
        return;
    }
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
    PaneTable *table = panes_focused_table(&console->panes);
    if (action == ACTION_CANCEL)
        table->filter = (Editor){0};
    if (action == ACTION_ACCEPT || action == ACTION_CANCEL)
        console->mode = MODE_PANES;
    else if (action == ACTION_UP || action == ACTION_DOWN)
        panes_move(&console->panes, action);
    else if (editor_act(&table->filter, action))
        table->listing.selected = 0;
}

static void act_in_picker(Console *console, Action action)
{
    int number = picker_choice(&console->picker);
    if (action == ACTION_ACCEPT && number >= 0) {
        console->mode = MODE_PANES;
        commands_open_pane(console, number);
    } else if (action == ACTION_CANCEL) {
        console->mode = MODE_PANES;
    } else {
        picker_act(&console->picker, action);
    }
}

static void run_binding(Console *console, Arena *arena, const Binding *binding)
{
    Request request = request_copy(arena, &binding->request);
    Action action = action_of(console->keymap->table, request.command);
    if (commands_run_anywhere(console, action))
        return;
    if (is_waiting(console)) {
        if (action == ACTION_CANCEL)
            pending_cancel(console);
    } else if (console->dialog.open) {
        act_in_dialog(console, action);
    } else if (console->mode == MODE_FORM) {
        act_in_form(console, arena, action);
    } else if (console->mode == MODE_PROMPT) {
        act_in_prompt(console, arena, action);
    } else if (console->mode == MODE_FILTER) {
        act_in_filter(console, action);
    } else if (console->mode == MODE_PICKER) {
        act_in_picker(console, action);
    } else {
        commands_run_key(console, &request);
    }
}

static void type(Console *console, const char *text)
{
    PaneTable *table = panes_focused_table(&console->panes);
    if (console->dialog.open) {
        editor_insert(&console->dialog.answer, text);
    } else if (console->mode == MODE_FORM) {
        form_type(&console->form, text);
    } else if (console->mode == MODE_PROMPT) {
        prompt_type(&console->prompt, text);
    } else if (console->mode == MODE_PICKER) {
        picker_type(&console->picker, text);
    } else {
        editor_insert(&table->filter, text);
        table->listing.selected = 0;
    }
}

/* Returns false if the key means nothing here. */
static bool press(Console *console, Arena *arena, const char *name, const char *typed)
{
    const char *contexts[] = {console_context(console), "global"};
    const char *before = saved_text(&console->keys);
    const char *keys = arena_printf(arena, "%s%s%s", before, *before ? " " : "", name);
    bool editing = strcmp(contexts[0], "edit") == 0, in_sequence = *before;
    saved_text_clear(&console->keys);
    for (int i = 0; i < (editing ? 1 : COUNT(contexts)); i++) {
        if (keymap_continues(console->keymap, contexts[i], keys)) {
            saved_text_set(&console->keys, keys);
            return true;
        }
        const Binding *binding = keymap_find(console->keymap, contexts[i], keys);
        if (binding && binding->line)
            run_binding(console, arena, binding);
        if (binding && (binding->line || !editing))
            return true;
    }
    if (editing && *typed && !in_sequence && !is_waiting(console))
        type(console, typed);
    return in_sequence || (editing && *typed);
}

static void handle_key(Console *console, Arena *arena, const Input *input)
{
    if (press(console, arena, input->name.text, input->follows_esc ? "" : input->typed))
        return;
    if (input->follows_esc) {
        /* Meta has no binding with this key, so it was Esc and then the key, typed quickly. */
        press(console, arena, "Esc", "");
        press(console, arena, input->base.text, input->typed);
    } else if (keys_is_movement(input->base.text)) {
        /* A movement key whose modifiers have no binding acts as the plain key. */
        press(console, arena, input->base.text, "");
    }
}

/* Pasted text goes into the field that has the focus. In the panes it opens the prompt, where only Enter runs
 * it. */
static void handle_paste(Console *console, const Input *input)
{
    saved_text_clear(&console->keys);
    if (!*input->pasted)
        return;
    if (is_waiting(console) || (console->dialog.open && !console->dialog.confirm_word)) {
        console_say(console, "The pasted text was ignored, because no field is open to take it.");
        return;
    }
    if (console->mode == MODE_PANES && !console->dialog.open) {
        console->edit_generation++;
        console->mode = MODE_PROMPT;
        prompt_open(&console->prompt);
        console_say(console, "The pasted text is at the prompt. Enter runs it, and Esc discards it.");
    }
    if (input->joined_lines)
        console_say(console, "The pasted lines were joined into one.");
    type(console, input->pasted);
}

static void handle_mouse(Console *console, const Input *input)
{
    if (console->dialog.open)
        console->dialog.top += input->turn * WHEEL_LINES;
    else if (console->mode == MODE_FORM && input->kind == INPUT_CLICK)
        form_click(&console->form, input->x, input->y);
    else if (console->mode == MODE_PICKER && input->kind == INPUT_WHEEL)
        act_in_picker(console, input->turn > 0 ? ACTION_DOWN : ACTION_UP);
    else if (console->mode == MODE_PICKER)
        act_in_picker(console,
                      picker_click(&console->picker, input->x, input->y) ? ACTION_ACCEPT : ACTION_CANCEL);
    else if (console->mode == MODE_PANES && input->kind == INPUT_CLICK &&
             rect_holds(console->panes.picker_tab, input->x, input->y))
        commands_open_picker(console);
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
    else if (input->kind == INPUT_PASTE)
        handle_paste(console, input);
    else
        handle_mouse(console, input);
    arena_free(&scratch);
}
