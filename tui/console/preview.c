/* Keeps the preview on screen current, and asks again when its result changes materially. */
#include "tui/console/preview.h"

/* A preview holds up the market's runs while it is solved. So refreshes are a second apart, and take at most
 * a fifth of the time. */
#define LEAST_REFRESH_SECONDS 1.0
#define REST_RATIO 4

/* A key that comes this soon after a material change was meant for the preview before it. */
#define READING_SECONDS 1.0

static const char *backend_state(const Console *console)
{
    return row_text(link_status(&console->link), "state");
}

static void add_fingerprint(const ShownPreview *preview, Request *request)
{
    if (*saved_text(&preview->fingerprint))
        request_add(request, "expect", saved_text(&preview->fingerprint), &(Error){0});
}

Request preview_request(Console *console, Arena *arena)
{
    Request request = request_copy(arena, &console->pending.request);
    request_add(&request, "preview", "", &(Error){0});
    add_fingerprint(&console->preview, &request);
    saved_text_set(&console->preview.state, backend_state(console));
    console->preview.asked_at = stopwatch();
    return request;
}

/* Small changes leave the fingerprint as it is, so that they cannot add up to a large one unnoticed. Returns
 * whether this reply is a material change. */
static bool take_result(ShownPreview *preview, const Reply *reply)
{
    Buffer changes = {.arena = reply->table.arena};
    double now = stopwatch();
    for (Row row = {&reply->summary, 0}; row.index < reply->summary.rows.count; row.index++)
        if (summary_is_change(row))
            buffer_join(&changes, " ", row_text(row, "text"));
    if (reply->fingerprint && (changes.length || !*saved_text(&preview->fingerprint)))
        saved_text_set(&preview->fingerprint, reply->fingerprint);
    if (changes.length) {
        saved_text_set(&preview->changes, changes.bytes);
        preview->confirm_after = now + READING_SECONDS;
    }
    saved_text_set(&preview->next, reply->next ? reply->next : "");
    preview->refresh_after = now + fmax(LEAST_REFRESH_SECONDS, REST_RATIO * (now - preview->asked_at));
    return changes.length;
}

void preview_show(Console *console, const Reply *reply)
{
    ShownPreview *preview = &console->preview;
    Dialog *dialog = &console->dialog, before = *dialog;
    const Command *command = console->pending.request.command;
    const char *word = reply->confirm_word ? reply->confirm_word : command->confirm_word;
    bool has_changed = take_result(preview, reply), is_refresh = before.question;
    dialog_open(dialog, arena_printf(reply->table.arena, "Preview: %s", command->summary));
    if (!has_changed && *saved_text(&preview->changes))
        dialog_add_sentence(dialog,
                            (SummaryLine){"CHANGED:", saved_text(&preview->changes), EMPHASIS_WARNING});
    dialog_add_preview(dialog, reply);
    dialog_ask(dialog, word ? arena_text(&dialog->arena, word) : NULL);
    dialog->answer = is_refresh ? before.answer : preview->answer;
    dialog->top = has_changed ? 0 : before.top;
    dialog->left = before.left;
}

/* If the backend does not answer, the preview stays, and is asked for again once it does. */
static bool collect_refresh(Console *console, Error *error)
{
    Arena scratch = {0};
    Reply reply = reply_new(&scratch);
    bool ok = client_finish(&console->link.client, &console->preview.refresh, &reply, error);
    if (ok) {
        preview_show(console, &reply);
    } else {
        saved_text_clear(&console->preview.state);
        console->preview.refresh_after = stopwatch() + LEAST_REFRESH_SECONDS;
        error_set(error, error->kind, "the action can no longer be taken: %s",
                  arena_text(&scratch, error->message));
    }
    arena_free(&scratch);
    return ok || error->kind == ERROR_UNREACHABLE;
}

bool preview_keep_current(Console *console, Error *error)
{
    ShownPreview *preview = &console->preview;
    if (preview->refresh.state == TRANSFER_DONE)
        return collect_refresh(console, error);
    if (preview->refresh.state != TRANSFER_IDLE || stopwatch() < preview->refresh_after ||
        link_is_stale(&console->link) || text_same(backend_state(console), saved_text(&preview->state)))
        return true;
    Arena scratch = {0};
    Request request = preview_request(console, &scratch);
    client_start(&console->link.client, &preview->refresh, &request);
    arena_free(&scratch);
    return true;
}

bool preview_confirm(Console *console, Request *action)
{
    ShownPreview *preview = &console->preview;
    if (stopwatch() < preview->confirm_after) {
        console_say(console, "The result has just changed. Read it, and confirm again.");
        return false;
    }
    preview->answer = console->dialog.answer;
    if (!dialog_take_answer(&console->dialog))
        return false;
    client_drop(&console->link.client, &preview->refresh);
    add_fingerprint(preview, action);
    dialog_close(&console->dialog);
    return true;
}

void preview_forget(Console *console)
{
    ShownPreview *preview = &console->preview;
    SavedText *texts[] = {&preview->fingerprint, &preview->changes, &preview->next, &preview->state};
    client_drop(&console->link.client, &preview->refresh);
    for (int i = 0; i < COUNT(texts); i++)
        saved_text_clear(texts[i]);
    *preview = (ShownPreview){0};
}
