#include "tui/cli.h"

#include <stdio.h>
#include <unistd.h>

#include "common/render.h"

static void print_notes(const Reply *reply)
{
    EACH (const char *, line, reply->notes.lines)
        fprintf(stderr, "%s\n", *line);
}

static bool confirm(Client *client, const Request *request, Error *error)
{
    Request trial = request_copy(request->arena, request);
    Reply preview = reply_new(request->arena);
    Buffer text = {.arena = request->arena};
    const char *word = request->command->confirm_word;
    char line[80] = "";
    if (!request_add(&trial, "preview", "", error) || !client_call(client, &trial, &preview, error))
        return false;
    if (isatty(STDIN_FILENO)) {
        render_text(&preview.table, &text);
        fputs(buffer_text(&text), stderr);
        print_notes(&preview);
        if (word)
            fprintf(stderr, "Type %s to confirm: ", word);
        else
            fputs("Go ahead? [y/N] ", stderr);
    }
    const char *answer = fgets(line, sizeof line, stdin) ? text_trim(line) : "";
    if (word)
        return text_same(answer, word) ||
               FAIL(error, "not confirmed, so nothing was done; type %s, or add --yes", word);
    return text_same(answer, "y") || text_same(answer, "yes") ||
           FAIL(error, "not confirmed, so nothing was done");
}

bool cli_run(Client *client, const Request *request, CliOptions options, Error *error)
{
    static void (*const renderers[])(const Table *, Buffer *) = {
        [FORMAT_TEXT] = render_text, [FORMAT_CSV] = render_csv, [FORMAT_JSON] = render_json};
    const Command *command = request->command;
    bool previews = request_text(request, "preview"),
         at_terminal = isatty(STDIN_FILENO) && isatty(STDERR_FILENO);
    bool asks = command->kind == COMMAND_ACTION && !previews && !options.confirmed &&
                (at_terminal || command->confirm_word);
    Reply reply = reply_new(request->arena);
    Buffer out = {.arena = request->arena};
    if ((asks && !confirm(client, request, error)) || !client_call(client, request, &reply, error))
        return false;
    /* One wide row reads better down the page. */
    bool down = options.format == FORMAT_TEXT && reply.table.rows.count == 1 && reply.table.column_count > 20;
    (down ? render_fields : renderers[options.format])(&reply.table, &out);
    bool written = fputs(buffer_text(&out), stdout) >= 0 && fflush(stdout) == 0;
    if (!(asks && at_terminal))
        print_notes(&reply);
    if (previews)
        fputs("This is a preview: nothing was changed.\n", stderr);
    return written ||
           FAIL(error, "the output could not be written%s",
                command->kind == COMMAND_QUERY || previews ? "" : ", but the command was accepted");
}
