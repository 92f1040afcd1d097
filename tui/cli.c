/* Runs one command from the command line: previews and confirms an action, sends it, and prints the reply. */
#include "tui/cli.h"

#include <langinfo.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "common/document.h"
#include "common/drill_book.h"
#include "common/number.h"
#include "common/oneline/oneline.h"
#include "common/render.h"
#include "common/rules.h"
#include "common/score_book.h"
#include "tui/summary.h"

static void print_lines(const Notes *notes)
{
    EACH (const char *, line, notes->lines)
        fprintf(stderr, "%s\n", *line);
}

/* The width of the terminal, or else that which COLUMNS gives, or else 80. */
static int page_width(void)
{
    enum { USUAL = 80, NARROWEST = 40, WIDEST = 400 };
    struct winsize size;
    double columns = USUAL;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col)
        columns = size.ws_col;
    else if (getenv("COLUMNS") && !number_parse(getenv("COLUMNS"), &columns))
        columns = USUAL;
    return (int)clamp(columns, NARROWEST, WIDEST);
}

/* A diagram is drawn, unless its rows were filtered, sorted or cut. */
static bool is_drawn(const Request *request)
{
    Selection selection = request_selection(request);
    return text_same(request->command->name, "diagram") && !selection.filter && !selection.sort &&
           !selection.offset && !selection.limit;
}

/* Prints a table as text. A single row with many columns is printed as one line for each column. */
static void render_for_reading(const Request *request, const Table *table, Buffer *out)
{
    int widest = request->command->kind == COMMAND_QUERY ? 26 : 14;
    if (is_drawn(request))
        oneline_print(table, page_width() - 1, text_same(nl_langinfo(CODESET), "UTF-8"), out);
    else
        (table->rows.count == 1 && table->column_count > widest ? render_fields : render_text)(table, out);
}

static void print_effects(const Reply *reply, FILE *stream)
{
    Buffer text = {.arena = reply->table.arena};
    render_text(&reply->effects, &text);
    if (reply->effects.rows.count)
        fprintf(stream, "\n%s\n", buffer_text(&text));
    fflush(stream);
}

/* Whether the command can be answered with no backend, from the rule book or the user's own files. */
static bool is_local(const Request *request)
{
    static const Choice names[] = {{"rule"}, {"drills"}, {"debriefs"}, {0}};
    return choice_find(names, request->command->name) >= 0;
}

static bool answer_locally(const Request *request, Reply *reply, Error *error)
{
    if (text_same(request->command->name, "drills"))
        drill_list(&reply->table, &reply->notes);
    else if (text_same(request->command->name, "debriefs"))
        score_book_list(request_text(request, "trainee"), &reply->table, &reply->notes);
    else if (!rules_answer(request_text(request, "section"), request_text(request, "number"), &reply->table,
                           error))
        return false;
    return table_select(&reply->table, request_selection(request), error);
}

/* Sends the request, or answers it locally. `debrief list` asks the backend first, if one is running. */
static bool call(Client *client, const Request *request, Reply *reply, Error *error)
{
    bool asks = !is_local(request) || text_same(request->command->name, "debriefs"),
         ok = asks && client_call(client, request, reply, error);
    if (is_local(request) && (!asks || (!ok && error->kind == ERROR_UNREACHABLE)))
        ok = answer_locally(request, reply, error);
    print_lines(&reply->problems);
    return ok;
}

/* Returns the width and height of the terminal on standard error. Any other stream has no bounds. */
static struct winsize room_on_stderr(void)
{
    struct winsize size = {0};
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) != 0 || !size.ws_col || !size.ws_row)
        return (struct winsize){USHRT_MAX, USHRT_MAX};
    return size;
}

static int count_lines(const char *text)
{
    int count = 0;
    for (; *text; text++)
        count += *text == '\n';
    return count;
}

/* Shows a preview that is to be confirmed. If its figures would push its sentences off the screen, they are
 * held back and returned. */
static const char *show_preview(const Request *request, const Reply *preview)
{
    enum { PROMPT_LINES = 4 };
    Arena *arena = request->arena;
    struct winsize room = room_on_stderr();
    const char *sentences = summary_text(arena, summary_lines(arena, preview), room.ws_col);
    Buffer figures = {.arena = arena};
    if (summary_is_of_topics(&preview->table)) {
        fprintf(stderr, "%s\n%s\n", sentences,
                summary_text(arena, summary_of_topics(arena, &preview->table), room.ws_col));
        return NULL;
    }
    buffer_add(&figures, summary_figures(arena, preview));
    if (!summary_has(preview))
        EACH (const char *, note, preview->notes.lines)
            buffer_printf(&figures, "%s\n", *note);
    buffer_add(&figures, figures.length ? "\n" : "");
    render_for_reading(request, &preview->table, &figures);
    bool fits = !summary_has(preview) ||
                count_lines(sentences) + count_lines(figures.bytes) + PROMPT_LINES <= room.ws_row;
    fprintf(stderr, "%s\n%s", sentences, fits ? arena_printf(arena, "%s\n", figures.bytes) : "");
    return fits ? NULL : figures.bytes;
}

/* `figures` are printed if the user asks for them; they may be NULL. */
static bool ask(Arena *arena, const char *word, const char *figures, Error *error)
{
    const char *answer = "";
    for (bool again = true; again;) {
        if (isatty(STDIN_FILENO) && word)
            fprintf(stderr, "Type %s to confirm%s: ", word, figures ? ", or ? for the figures" : "");
        else if (isatty(STDIN_FILENO))
            fprintf(stderr, "Go ahead? [y/N%s] ", figures ? ", or ? for the figures" : "");
        const char *line = file_read_line(arena, stdin);
        answer = line ? line : "";
        again = figures && text_same(answer, "?");
        if (again)
            fprintf(stderr, "\n%s\n", figures);
    }
    if (word)
        return text_same(answer, word) ||
               FAIL(error, "not confirmed, so nothing was done; type %s, or add --yes", word);
    return text_same(answer, "y") || text_same(answer, "yes") ||
           FAIL(error, "not confirmed, so nothing was done");
}

/* A script is asked only for a word that some command always needs, such as "shed". */
static const char *word_to_type(const Request *request, const Reply *preview, bool is_person)
{
    const char *word = preview->confirm_word ? preview->confirm_word : request->command->confirm_word;
    EACH_COMMAND (command, commands)
        if (word && command->confirm_word && text_same(word, command->confirm_word))
            return word;
    return is_person ? word : NULL;
}

/* A person confirms the preview that was shown. If the result has changed materially meanwhile, the backend
 * refuses, and the person is asked again with a preview that says what changed. */
static bool confirm_and_call(Client *client, const Request *request, Reply *reply, Error *error)
{
    Arena *arena = request->arena;
    bool is_person = isatty(STDIN_FILENO);
    for (const char *fingerprint = NULL;;) {
        Request trial = request_copy(arena, request), sent = request_copy(arena, request);
        Reply preview = reply_new(arena);
        if (fingerprint)
            request_add(&trial, "expect", fingerprint, &(Error){0});
        if (!request_add(&trial, "preview", "", error) || !call(client, &trial, &preview, error))
            return false;
        const char *figures = is_person ? show_preview(request, &preview) : NULL;
        const char *word = word_to_type(request, &preview, is_person);
        fingerprint = preview.fingerprint;
        bool is_held = is_person && fingerprint && request_add(&sent, "expect", fingerprint, &(Error){0});
        *reply = reply_new(arena);
        if ((word || is_person) && !ask(arena, word, figures, error))
            return false;
        if (call(client, &sent, reply, error))
            return true;
        if (!reply->stale || !is_held)
            return false;
        fputs("\nThe result has changed, so nothing was done. This is a new preview.\n\n", stderr);
    }
}

/* Prints what a reply has besides its table. The summary of a preview has already given its notes. */
static void print_rest(const Request *request, const Reply *reply, CliOptions options, bool with_notes)
{
    print_effects(reply, options.format == FORMAT_TEXT ? stdout : stderr);
    if (summary_caption(reply))
        fprintf(stderr, "%s\n", summary_caption(reply));
    if (with_notes && !summary_has(reply))
        print_lines(&reply->notes);
    if (reply->fingerprint && !isatty(STDERR_FILENO))
        fprintf(stderr, "To act only if the result is still much the same, add: --expect %s\n",
                reply->fingerprint);
    if (request_only_shows(request) && request->command->kind != COMMAND_QUERY)
        fprintf(stderr, "This is a preview%s%s: nothing was changed.\n", reply->state ? " of state " : "",
                reply->state ? reply->state : "");
}

/* Whether the backend's CSV or JSON can be copied straight to a file or a pipe, which saves parsing it. */
static bool can_pass(const Request *request, CliOptions options)
{
    return request->command->kind == COMMAND_QUERY && options.format != FORMAT_TEXT &&
           !isatty(STDOUT_FILENO) && !request_text(request, "output") && !is_local(request);
}

bool cli_run(Client *client, const Request *given, CliOptions options, Error *error)
{
    Request request = request_copy(given->arena, given);
    const Command *command = request.command;
    bool only_shows = request_only_shows(&request),
         at_terminal = isatty(STDIN_FILENO) && isatty(STDERR_FILENO);
    bool asks = command->kind == COMMAND_ACTION && !only_shows && !options.confirmed && !command->at_once &&
                (at_terminal || command->confirm_word || command->is_batch);
    Reply reply = reply_new(request.arena);
    Notes remarks = {request.arena};
    Buffer out = {.arena = request.arena};
    client_add_key(&request);
    bool attached = request_attach(&request, &remarks, error);
    print_lines(&remarks);
    bool passes = can_pass(&request, options);
    if (!attached ||
        !(passes ? client_pass(client, &request, options.format == FORMAT_CSV ? WIRE_CSV : WIRE_ROWS, stdout,
                               &reply, error)
                 : (asks ? confirm_and_call : call)(client, &request, &reply, error)) ||
        !document_deliver(&request, &reply, error))
        return false;
    if (summary_has(&reply))
        fprintf(stderr, "%s\n",
                summary_text(request.arena, summary_lines(request.arena, &reply), room_on_stderr().ws_col));
    if (options.format == FORMAT_TEXT)
        render_for_reading(&request, &reply.table, &out);
    else if (!passes || reply.table.column_count)
        (options.format == FORMAT_CSV ? render_csv : render_json)(&reply.table, &out);
    bool written = fputs(buffer_text(&out), stdout) >= 0 && fflush(stdout) == 0;
    print_rest(&request, &reply, options, !(asks && at_terminal));
    return written || FAIL(error, "the output could not be written%s",
                           only_shows ? "" : ", but the command was accepted");
}
