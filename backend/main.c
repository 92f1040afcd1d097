/* gridcond: its command line. */
#include <locale.h>
#include <malloc.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "backend/api/server.h"
#include "backend/api/socket.h"
#include "backend/engine/verify.h"
#include "backend/formats/source.h"
#include "backend/market/clear.h"
#include "common/render.h"
#include "common/request.h"
#include "common/usage.h"
#include "common/version.h"

#define PROGRAM "gridcond"
#define PATH(word, placeholder, help, ...) PARAMETER(word, placeholder, help, .kind = VALUE_PATH, __VA_ARGS__)
#define DB PATH("db", "FILE", "The database", .required = true)
#define FUELS PATH("fuels", "FILE", "For a MATPOWER file: a list of each generator's fuel", .required = false)
#define DAY PARAMETER("day", "DAY", "For a MATPOWER file: its first day")

enum { SERVE, CLEAR, IMPORT, VERIFY };

static const Command subcommands[] = {
    [SERVE] = {"serve",
               COMMAND_PROGRAM,
               "Run the markets and answer gridcon; with no CASE, resume the database",
               {PATH("case", "CASE", "A case folder or a MATPOWER file", .positional = true), DB,
                PATH("socket", "PATH", "Where to listen", .required = false),
                PARAMETER("start", "TIME", "Where a new database's clock starts"),
                FLAG("paused", "Start with the clock stopped"),
                PARAMETER("speed", "N", "A new database's simulated seconds to the second",
                          .kind = VALUE_NUMBER),
                PARAMETER("warm-up", "MINUTES", "Give a new database results from before its start",
                          .kind = VALUE_COUNT),
                FUELS, DAY}},
    [CLEAR] = {"clear",
               COMMAND_PROGRAM,
               "Clear one lossless interval on the case's own load and costs",
               {OPERAND("case", "CASE", "A MATPOWER file or a case folder", .kind = VALUE_PATH),
                FLAG("hard-limits", "Fail rather than relax a limit"), FLAG("json", "Write JSON")}},
    [IMPORT] = {"import",
                COMMAND_PROGRAM,
                "Write a case folder",
                {OPERAND("source", "SOURCE", "A MATPOWER file or a case folder", .kind = VALUE_PATH),
                 PATH("output", "FOLDER", "The new folder; -o for short", .required = true), FUELS, DAY}},
    [VERIFY] = {"verify",
                COMMAND_PROGRAM,
                "Replay the journal, and check that it gives what was published",
                {DB}},
    {0},
};

static Source source_of(const Request *request, const char *name)
{
    return (Source){request_text(request, name), request_text(request, "fuels"),
                    request_text(request, "day")};
}

static bool open_engine(Engine *engine, const Request *request, Notes *notes, Error *error)
{
    Arena scratch = {0};
    CaseFiles files;
    Source source = source_of(request, "case");
    EngineOptions options = {
        request_text(request, "db"),         source.path ? &files : NULL,
        request_text(request, "paused"),     request_text(request, "start"),
        request_number(request, "speed", 1), (Instant)request_number(request, "warm-up", 0) * MINUTE};
    bool ok = (!source.path || source_files(&scratch, source, &files, notes, error)) &&
              engine_open(engine, &options, notes, error);
    arena_free(&scratch);
    return ok;
}

static bool serve(const Request *request, Notes *notes, Error *error)
{
    const char *socket_path =
        request_text(request, "socket") ? request_text(request, "socket") : default_socket(request->arena);
    Engine *engine = NEW(request->arena, Engine, 1);
    Server server = {0};
    sigset_t stops;
    sigemptyset(&stops);
    sigaddset(&stops, SIGINT);
    sigaddset(&stops, SIGTERM);
    sigaddset(&stops, SIGHUP);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    if (!socket_check_free(socket_path, error) || !open_engine(engine, request, notes, error))
        return false;
    pthread_sigmask(SIG_BLOCK, &stops, NULL);
    notes_report(notes, PROGRAM);
    notes->lines.count = 0;
    engine_start(engine);
    bool started = server_start(&server, engine, socket_path, error);
    if (started)
        sigwait(&stops, &(int){0});
    engine_stop(engine);
    server_stop(&server);
    engine_close(engine);
    return started;
}

static void print_clearing(const Case *grid, const Clearing *clearing, bool as_json, Buffer *out)
{
    static const Column columns[] = {
        {"bus"}, {"lmp", COLUMN_PRICE}, {"energy", COLUMN_PRICE}, {"congestion", COLUMN_PRICE}};
    const DispatchResult *result = &clearing->result;
    Table table = {.arena = out->arena};
    TABLE_START(&table, columns);
    if (as_json)
        buffer_printf(out, "{\"cost\": %s, \"lmp\": {", number_plain(clearing->cost, 2, 2).text);
    else
        buffer_printf(out, "cost %s an hour\n\n", number_grouped(clearing->cost, 2).text);
    for (int b = 0; b < grid->buses.count; b++)
        if (as_json) {
            buffer_add(out, b ? ", " : "");
            render_json_string(grid->buses.items[b].name, out);
            buffer_add(out, ": ");
            buffer_add(out, number_plain(result->lmp[b], 1, 4).text);
        } else {
            TABLE_ADD(&table, cell_text(grid->buses.items[b].name), cell_number(result->lmp[b]),
                      cell_number(result->energy[b]), cell_number(result->lmp[b] - result->energy[b]));
        }
    if (as_json)
        buffer_add(out, "}}\n");
    else
        render_text(&table, out);
}

static bool clear(const Request *request, Notes *notes, Error *error)
{
    const char *path = request_text(request, "case");
    Buffer out = {.arena = request->arena};
    Case grid;
    Clearing clearing;
    if (!source_case(request->arena, path, &grid, notes, error))
        return false;
    if (!clear_case(request->arena, &grid, request_text(request, "hard-limits"), &clearing, error))
        return FAILED_AT(error, path, 0);
    clear_note_relaxations(&grid, &clearing.result, notes);
    print_clearing(&grid, &clearing, request_text(request, "json"), &out);
    fputs(out.bytes, stdout);
    return true;
}

static bool import(const Request *request, Notes *notes, Error *error)
{
    const char *folder = request_text(request, "output");
    CaseFiles files;
    Case grid;
    if (!source_files(request->arena, source_of(request, "source"), &files, notes, error) ||
        !case_parse(request->arena, &files, &grid, notes, error))
        return false;
    files = case_print(request->arena, &grid);
    if (!case_files_write(&files, folder, error))
        return false;
    notes_add(notes, "wrote %s: %d buses, %d branches, %d resources", folder, grid.buses.count,
              grid.branches.count, grid.resources.count);
    return true;
}

static bool verify(const Request *request, Notes *notes, Error *error)
{
    Verified verified;
    (void)notes;
    if (!verify_database(request_text(request, "db"), &verified, error))
        return false;
    printf("%d journal entries give all %d runs as they were published\n", verified.entries, verified.runs);
    return true;
}

static void print_help(Arena *arena, const Words *words, FILE *stream)
{
    for (const Command *command = subcommands; command->name; command++)
        EACH (const char *, word, *words)
            if (strcmp(*word, command->name) == 0) {
                fprintf(stream, "usage: " PROGRAM " %s", usage_help(arena, command));
                return;
            }
    fputs("gridcond runs a power grid's market by the California ISO tariff, for gridcon.\n\n", stream);
    for (const Command *command = subcommands; command->name; command++)
        fprintf(stream, "  " PROGRAM " %s\n      %s.\n", usage_line(arena, command), command->summary);
    fputs("\nFor more, add --help to one of them, or see gridcond(1).\n", stream);
}

static int run(Arena *arena, const Words *words)
{
    static bool (*const runners[])(const Request *, Notes *, Error *) = {
        [SERVE] = serve, [CLEAR] = clear, [IMPORT] = import, [VERIFY] = verify};
    Request request;
    Notes notes = {arena};
    Error error;
    bool ok = request_parse(arena, subcommands, words, &request, &error) &&
              runners[request.command - subcommands](&request, &notes, &error) &&
              (fflush(stdout) == 0 || FAIL(&error, "the output could not be written"));
    notes_report(&notes, PROGRAM);
    return ok ? 0 : error_report(&error, PROGRAM);
}

/* Each round of the solver frees and takes again some megabytes. Handing them back to the kernel in between
 * costs a sixth of a run in page faults. */
static void keep_freed_memory(void)
{
    enum { MEGABYTE = 1 << 20 };
    mallopt(M_MMAP_THRESHOLD, 16 * MEGABYTE);
    mallopt(M_TRIM_THRESHOLD, 128 * MEGABYTE);
}

int main(int argc, char **argv)
{
    Arena arena = {0};
    Words words = {0};
    bool wants_help = argc < 2 || strcmp(argv[1], "help") == 0;
    int status = argc < 2 ? ERROR_USAGE : 0;
    setlocale(LC_CTYPE, "");
    keep_freed_memory();
    for (int i = 1; i < argc; i++) {
        wants_help = wants_help || strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0;
        PUSH(&arena, words, strcmp(argv[i], "-o") == 0 ? "--output" : argv[i]);
    }
    if (wants_help)
        print_help(&arena, &words, status ? stderr : stdout);
    else if (strcmp(argv[1], "--version") == 0)
        puts(PROGRAM " " GRIDCON_VERSION);
    else
        status = run(&arena, &words);
    arena_free(&arena);
    return status;
}
