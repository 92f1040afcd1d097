/* An action is a preview, then a confirmation, then the command itself. */
#include <stdio.h>
#include <string.h>

#include "common/document.h"
#include "tui/console/console.h"

#define RESULT_ROWS "2000"
#define LONGEST_HOLD_SECONDS 1.0

static void start(Console *console, const Request *request)
{
    client_start(&console->link.client, &console->order.transfer, request);
    console->order.sent_at = stopwatch();
}

static void send_errand(Console *console, const Request *request)
{
    for (int i = 0; i < MOST_ERRANDS; i++)
        if (console->errands[i].state == TRANSFER_IDLE) {
            client_start(&console->link.client, &console->errands[i], request);
            return;
        }
    screen_say(console, "The clock is still busy with earlier commands.");
}

static void send_preview(Console *console)
{
    Request sent = request_copy(&console->order.arena, &console->order.request);
    request_add(&sent, "preview", "", &(Error){0});
    console->order.stage = ORDER_PREVIEW;
    start(console, &sent);
}

static void refuse(Console *console, const Error *error)
{
    if (console->mode == MODE_FORM)
        console->form.error = *error;
    else
        screen_complain(console, error);
}

void orders_send(Console *console, const Request *request, bool confirmed)
{
    Order *order = &console->order;
    CommandKind kind = request->command->kind;
    bool only_shows = request_only_shows(request);
    Error error;
    if (kind == COMMAND_CLOCK && !only_shows) {
        send_errand(console, request);
        console->mode = MODE_PANES;
        return;
    }
    arena_free(&order->arena);
    order->request = request_copy(&order->arena, request);
    order->state = order->next = order->warning = NULL;
    if (!only_shows && *order->unsure_key &&
        text_same(request_line(&order->arena, request), order->unsure_line))
        request_add(&order->request, "key", order->unsure_key, &(Error){0});
    client_add_key(&order->request);
    if (!request_attach(&order->request, &(Notes){&order->arena}, &error)) {
        refuse(console, &error);
        return;
    }
    if (!only_shows && !confirmed && !request->command->at_once) {
        send_preview(console);
        return;
    }
    order->stage = only_shows ? ORDER_QUERY : ORDER_COMMIT;
    Request sent = request_copy(&order->arena, &order->request);
    if (kind == COMMAND_QUERY && !request_text(&sent, "limit") && !request_text(&sent, "output"))
        request_add(&sent, "limit", RESULT_ROWS, &(Error){0});
    start(console, &sent);
}

void orders_confirm(Console *console)
{
    Dialog *dialog = &console->dialog;
    if (dialog->confirm_word &&
        !text_same(text_trim(arena_text(&dialog->arena, dialog->answer.text)), dialog->confirm_word)) {
        dialog->answer = (Editor){0};
        return;
    }
    console->order.stage = ORDER_COMMIT;
    Request sent = request_copy(&console->order.arena, &console->order.request);
    if (console->order.state)
        request_add(&sent, "seen", console->order.state, &(Error){0});
    start(console, &sent);
    dialog_close(dialog);
}

/* A command that has been sent cannot be called back, so its reply is still waited for. */
void orders_cancel(Console *console)
{
    if (console->order.stage == ORDER_COMMIT)
        return;
    client_drop(&console->link.client, &console->order.transfer);
    console->order.stage = ORDER_NONE;
}

bool orders_waiting(const Console *console)
{
    return console->order.transfer.state != TRANSFER_IDLE;
}

double orders_hold_keys(const Console *console)
{
    bool holds = orders_waiting(console) && console->order.stage != ORDER_PREVIEW;
    return holds ? fmax(0, console->order.sent_at + LONGEST_HOLD_SECONDS - stopwatch()) : 0;
}

static void show_preview(Console *console, const Reply *reply)
{
    Dialog *dialog = &console->dialog;
    const Command *command = console->order.request.command;
    dialog_open(dialog, arena_printf(&console->order.arena, "Preview: %s", command->summary));
    console->order.state = reply->state;
    console->order.next = reply->next;
    if (console->order.warning)
        dialog_add_prose(dialog, EMPHASIS_WARNING, console->order.warning);
    dialog_add_preview(dialog, reply);
    dialog->confirm_word = command->confirm_word;
    dialog->question = command->confirm_word
                           ? arena_printf(&dialog->arena, "Type %s to confirm: ", command->confirm_word)
                           : "Nothing has changed yet. Go ahead?";
}

static void show_briefing(Console *console, const Table *table)
{
    Dialog *dialog = &console->dialog;
    dialog_open(dialog, row_text((Row){table, 0}, "text"));
    for (Row row = {table, 1}; row.index < table->rows.count; row.index++)
        dialog_add_prose(dialog, EMPHASIS_NONE,
                         row_is(row, "part", "briefing")
                             ? arena_printf(&dialog->arena, "%s\n ", row_text(row, "text"))
                             : arena_printf(&dialog->arena, "%s. %s",
                                            strchr(row_text(row, "part"), ' ')
                                                ? strchr(row_text(row, "part"), ' ') + 1
                                                : "",
                                            row_text(row, "text")));
    if (row_is(link_status(&console->link), "clock", "paused"))
        dialog_add_prose(
            dialog, EMPHASIS_STRONG,
            " \nEsc closes this, and Space then starts the clock. = has the objectives and the score.");
    console->mode = MODE_PANES;
}

static void show_result(Console *console, const Reply *reply)
{
    if (text_same(console->order.request.command->name, "briefing")) {
        show_briefing(console, &reply->table);
        return;
    }
    dialog_open(&console->dialog, request_line(&console->order.arena, &console->order.request));
    (reply->effects.column_count ? dialog_add_preview : dialog_add_reply)(&console->dialog, reply);
    console->mode = MODE_PANES;
}

static bool offers(const View *view, const char *command)
{
    const Hint *hint = view->hints;
    while (hint->command && strcmp(hint->command, command) != 0)
        hint++;
    return hint->command;
}

/* A pane that offers the command shows its result, unless the overview or a list of commands is in use. */
static void show_done(Console *console, const Reply *reply)
{
    const char *name = console->order.request.command->name;
    const Words *notes = &reply->notes.lines;
    double id = row_number((Row){&reply->table, 0}, "id");
    Buffer text = {.arena = &console->order.arena};
    buffer_printf(&text, isnan(id) ? "Done: %s." : "Done: %s, id %.0f.", name, id);
    if (notes->count)
        buffer_join(&text, " ", notes->items[notes->count - 1]);
    screen_say(console, text.bytes);
    bool stays = panes_show_overview(&console->panes) ||
                 panes_shelf(&console->panes)->section->offers_commands ||
                 console->order.request.command->at_once;
    for (int v = 0; v < VIEW_COUNT && !stays && !offers(views[console->panes.focus], name); v++)
        console->panes.focus = offers(views[v], name) ? v : console->panes.focus;
    console->mode = MODE_PANES;
    console->has_acted = true;
    console->link.generation++;
}

static void show_problems(Console *console, const Reply *reply, const Error *error)
{
    dialog_open(&console->dialog, "Refused");
    dialog_add_prose(&console->dialog, EMPHASIS_ALARM, error->message);
    EACH (const char *, line, reply->problems.lines)
        dialog_add_prose(&console->dialog, EMPHASIS_NONE, *line);
}

/* What follows from an action opens as a form or a preview of its own. */
static void go_on(Console *console, const char *line)
{
    Arena scratch = {0};
    commands_run_line(console, &scratch, arena_text(&scratch, line));
    arena_free(&scratch);
}

static void collect_order(Console *console)
{
    Order *order = &console->order;
    Reply reply = reply_new(&order->arena);
    Error error;
    bool ok = client_finish(&console->link.client, &order->transfer, &reply, &error) &&
              document_deliver(&order->request, &reply, &error);
    int stage = (int)order->stage;
    if (stage == ORDER_COMMIT && (ok || error.kind == ERROR_UNREACHABLE)) {
        snprintf(order->unsure_line, sizeof order->unsure_line, "%s",
                 request_line(&order->arena, &order->request));
        snprintf(order->unsure_key, sizeof order->unsure_key, "%s",
                 ok || !request_text(&order->request, "key") ? "" : request_text(&order->request, "key"));
    }
    order->stage = ok && stage == ORDER_PREVIEW ? ORDER_CONFIRM : ORDER_NONE;
    if (ok) {
        (stage == ORDER_QUERY     ? show_result
         : stage == ORDER_PREVIEW ? show_preview
                                  : show_done)(console, &reply);
    } else if (reply.stale && order->state) {
        order->warning =
            arena_printf(&order->arena, "THE STATE HAS CHANGED: %s. This is a new preview.", error.message);
        send_preview(console);
    } else if (reply.problems.lines.count) {
        show_problems(console, &reply, &error);
    } else {
        refuse(console, &error);
    }
    if (ok && stage == ORDER_COMMIT && order->next)
        go_on(console, order->next);
}

void orders_collect(Console *console)
{
    if (console->order.transfer.state == TRANSFER_DONE)
        collect_order(console);
    for (Transfer *errand = console->errands; errand < console->errands + MOST_ERRANDS; errand++) {
        Arena scratch = {0};
        Reply reply = reply_new(&scratch);
        Error error;
        if (errand->state == TRANSFER_DONE && !client_finish(&console->link.client, errand, &reply, &error))
            screen_complain(console, &error);
        arena_free(&scratch);
    }
}

void orders_close(Console *console)
{
    client_drop(&console->link.client, &console->order.transfer);
    for (int i = 0; i < MOST_ERRANDS; i++)
        client_drop(&console->link.client, &console->errands[i]);
    arena_free(&console->order.arena);
}
