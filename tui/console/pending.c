/* Takes a backend command through its stages. A query is sent and its result is shown. An action is
 * previewed, then confirmed by the user, and only then sent for real. */
#include "tui/console/pending.h"

#include <string.h>

#include "common/document.h"
#include "tui/console/preview.h"

#define RESULT_ROWS "2000"
#define LONGEST_HOLD_SECONDS 1.0

static void start(Console *console, const Request *request)
{
    client_start(&console->link.client, &console->pending.transfer, request);
    console->pending.sent_at = stopwatch();
}

static void send_clock_command(Console *console, const Request *request)
{
    for (int i = 0; i < MOST_CLOCK_COMMANDS; i++)
        if (console->clock_commands[i].state == TRANSFER_IDLE) {
            client_start(&console->link.client, &console->clock_commands[i], request);
            return;
        }
    console_say(console, "The clock is still busy with earlier commands.");
}

static void send_preview(Console *console)
{
    Request sent = preview_request(console, &console->pending.arena);
    console->pending.stage = PENDING_PREVIEW;
    start(console, &sent);
}

static void refuse(Console *console, const Error *error)
{
    if (console->mode == MODE_FORM)
        console->form.error = *error;
    else
        console_complain(console, error);
}

void pending_send(Console *console, const Request *request, bool confirmed)
{
    PendingCommand *pending = &console->pending;
    CommandKind kind = request->command->kind;
    bool only_shows = request_only_shows(request);
    Error error;
    if (kind == COMMAND_CLOCK && !only_shows) {
        send_clock_command(console, request);
        console->mode = MODE_PANES;
        return;
    }
    arena_free(&pending->arena);
    pending->request = request_copy(&pending->arena, request);
    preview_forget(console);
    if (!only_shows && *saved_text(&pending->unanswered_key) &&
        text_same(request_line(&pending->arena, request), saved_text(&pending->unanswered_line)))
        request_add(&pending->request, "key", saved_text(&pending->unanswered_key), &(Error){0});
    client_add_key(&pending->request);
    if (!request_attach(&pending->request, &(Notes){&pending->arena}, &error)) {
        refuse(console, &error);
        return;
    }
    if (!only_shows && !confirmed && !request->command->at_once) {
        send_preview(console);
        return;
    }
    pending->stage = only_shows ? PENDING_QUERY : PENDING_COMMIT;
    Request sent = request_copy(&pending->arena, &pending->request);
    if (kind == COMMAND_QUERY && !request_text(&sent, "limit") && !request_text(&sent, "output"))
        request_add(&sent, "limit", RESULT_ROWS, &(Error){0});
    start(console, &sent);
}

void pending_confirm(Console *console)
{
    Request sent = request_copy(&console->pending.arena, &console->pending.request);
    if (!preview_confirm(console, &sent))
        return;
    console->pending.stage = PENDING_COMMIT;
    start(console, &sent);
}

void pending_cancel(Console *console)
{
    if (console->pending.stage == PENDING_COMMIT)
        return;
    client_drop(&console->link.client, &console->pending.transfer);
    preview_forget(console);
    console->pending.stage = PENDING_NONE;
}

bool pending_waiting(const Console *console)
{
    return console->pending.transfer.state != TRANSFER_IDLE;
}

double pending_hold_keys(const Console *console)
{
    bool holds = pending_waiting(console) && console->pending.stage != PENDING_PREVIEW;
    return holds ? fmax(0, console->pending.sent_at + LONGEST_HOLD_SECONDS - stopwatch()) : 0;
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
        dialog_add_prose(dialog, EMPHASIS_STRONG,
                         " \nEsc closes this, and Space then starts the clock. The Drill pane (=) has the "
                         "objectives and the score.");
    console->mode = MODE_PANES;
}

static void show_result(Console *console, const Reply *reply)
{
    const char *name = console->pending.request.command->name;
    Dialog *dialog = &console->dialog;
    if (text_same(name, "briefing")) {
        show_briefing(console, &reply->table);
        return;
    }
    dialog_open(dialog, request_line(&console->pending.arena, &console->pending.request));
    if (summary_has(reply))
        dialog_add_preview(dialog, reply);
    else if (text_same(name, "explain price") || text_same(name, "explain unit"))
        dialog_add_explanation(dialog, reply);
    else
        dialog_add_reply(dialog, reply);
    console->mode = MODE_PANES;
}

static bool offers(const View *view, const char *command)
{
    const Hint *hint = view->hints;
    while (hint->command && strcmp(hint->command, command) != 0)
        hint++;
    return hint->command;
}

/* Reports a finished action, and opens the pane that offers it, where its result shows. The overview, a
 * table of commands and any pane of a study stay on screen. */
static void show_done(Console *console, const Reply *reply)
{
    const char *name = console->pending.request.command->name;
    const Words *notes = &reply->notes.lines;
    double id = console->pending.request.command->is_batch ? NAN : row_number((Row){&reply->table, 0}, "id");
    Buffer text = {.arena = &console->pending.arena};
    buffer_printf(&text, isnan(id) ? "Done: %s." : "Done: %s, id %.0f.", name, id);
    if (notes->count)
        buffer_join(&text, " ", notes->items[notes->count - 1]);
    console_say(console, text.bytes);
    if (command_verb(name, "study"))
        console_use_study(console, text_same(name, "study start"));
    const char *file = request_text(&console->pending.request, "file");
    if (file && text_same(file, MARKED_ROWS))
        pane_table_unmark(panes_focused_table(&console->panes));
    bool stays = panes_show_overview(&console->panes) ||
                 panes_focused_table(&console->panes)->spec->offers_commands ||
                 console->pending.request.command->at_once || link_is_in_study(&console->link);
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

/* Keeps the key of an action that may or may not have reached the backend. A reply forgets it. */
static void track_lost_reply(PendingCommand *pending, bool is_lost)
{
    const char *key = request_text(&pending->request, "key");
    saved_text_set(&pending->unanswered_line, request_line(&pending->arena, &pending->request));
    saved_text_set(&pending->unanswered_key, is_lost && key ? key : "");
}

static void collect_reply(Console *console)
{
    PendingCommand *pending = &console->pending;
    Reply reply = reply_new(&pending->arena);
    Error error;
    bool ok = client_finish(&console->link.client, &pending->transfer, &reply, &error) &&
              document_deliver(&pending->request, &reply, &error);
    int stage = (int)pending->stage;
    if (stage == PENDING_COMMIT && (ok || error.kind == ERROR_UNREACHABLE))
        track_lost_reply(pending, !ok);
    pending->stage = ok && stage == PENDING_PREVIEW ? PENDING_CONFIRM : PENDING_NONE;
    if (ok) {
        (stage == PENDING_QUERY     ? show_result
         : stage == PENDING_PREVIEW ? preview_show
                                    : show_done)(console, &reply);
    } else if (reply.stale && *saved_text(&console->preview.fingerprint)) {
        send_preview(console);
    } else if (reply.problems.lines.count) {
        show_problems(console, &reply, &error);
    } else {
        refuse(console, &error);
    }
    if (ok && stage == PENDING_COMMIT && *saved_text(&console->preview.next))
        saved_text_set(&console->queued_line, saved_text(&console->preview.next));
}

void pending_collect(Console *console)
{
    if (console->pending.transfer.state == TRANSFER_DONE)
        collect_reply(console);
    Error refusal;
    if (console->pending.stage == PENDING_CONFIRM && !preview_keep_current(console, &refusal)) {
        pending_cancel(console);
        dialog_close(&console->dialog);
        refuse(console, &refusal);
    }
    for (Transfer *transfer = console->clock_commands;
         transfer < console->clock_commands + MOST_CLOCK_COMMANDS; transfer++) {
        Arena scratch = {0};
        Reply reply = reply_new(&scratch);
        Error error;
        if (transfer->state == TRANSFER_DONE &&
            !client_finish(&console->link.client, transfer, &reply, &error))
            console_complain(console, &error);
        arena_free(&scratch);
    }
}

void pending_close(Console *console)
{
    client_drop(&console->link.client, &console->pending.transfer);
    for (int i = 0; i < MOST_CLOCK_COMMANDS; i++)
        client_drop(&console->link.client, &console->clock_commands[i]);
    preview_forget(console);
    arena_free(&console->pending.arena);
    saved_text_clear(&console->pending.unanswered_line);
    saved_text_clear(&console->pending.unanswered_key);
}
