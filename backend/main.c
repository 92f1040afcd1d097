/* The entry point of gridcond: the table of its subcommands, and their help. */
#include <locale.h>
#include <malloc.h>
#include <stdio.h>
#include <string.h>

#include "backend/program/program.h"
#include "common/shell_words.h"
#include "common/usage.h"
#include "common/version.h"

#define PATH(word, placeholder, help, ...) PARAMETER(word, placeholder, help, .kind = VALUE_PATH, __VA_ARGS__)
#define DB PATH("db", "FILE", "The database", .required = true)
#define FUELS                                                                                                \
    PATH("fuels", "FILE", "For a MATPOWER or RAW file: a list of each generator's fuel", .required = false)
#define DAY PARAMETER("day", "DAY", "For MATPOWER, RAW or RTS-GMLC: the first day")
#define DAYS PARAMETER("days", "N", "For MATPOWER, RAW or RTS-GMLC: how many days")
#define DRILL PATH("drill", "NAME|FILE", "A drill, in place of a case", .required = false)
#define SOCKET PATH("socket", "PATH", "Where to listen", .required = false)
#define ANY_CASE "A case folder, an RTS-GMLC folder, or a MATPOWER or PSS/E RAW file"

enum { SERVE, SIMULATE, CLEAR, FLOW, COMMIT, IMPORT, VERIFY, REPLAY, FORK, FOLLOW, BACKUP };

static const Command subcommands[] = {
    [SERVE] =
        {"serve",
         COMMAND_PROGRAM,
         "Run the markets and answer gridcon; with no CASE, resume the database",
         {PATH("case", "CASE", ANY_CASE, .positional = true),
          DB,
          SOCKET,
          DRILL,
          PARAMETER("trainee", "NAME", "The trainee under whose name the drill's score is kept"),
          PARAMETER("start", "TIME", "Where a new database's clock starts"),
          FLAG("paused", "Start with the clock stopped"),
          PARAMETER("speed", "N", "For a new database: simulated seconds per real second",
                    .kind = VALUE_NUMBER),
          PARAMETER("warm-up", "MINUTES", "Give a new database results from before its start",
                    .kind = VALUE_COUNT),
          FUELS,
          DAY,
          DAYS,
          FLAG("live", "Follow the wall clock, and take telemetry"),
          PATH("inbox", "FOLDER", "Submit the files that other programs put in this folder's subfolders",
               .required = false),
          PARAMETER("group", "GROUP", "Let the members of this Unix group open the socket"),
          PARAMETER("listen", "HOST:PORT", "Also answer on TCP, to those with a token"),
          PATH("tls-cert", "FILE", "For --listen: the certificate, in PEM", .required = false),
          PATH("tls-key", "FILE", "For --listen: the certificate's private key, in PEM", .required = false),
          PARAMETER("max-connections", "N", "How many connections may be open at once", .kind = VALUE_COUNT),
          PARAMETER("max-rate", "N", "How many requests a user may make in a second", .kind = VALUE_COUNT)}},
    [SIMULATE] = {"simulate",
                  COMMAND_PROGRAM,
                  "Run a case to its end with no console, into a new database",
                  {PATH("case", "CASE", ANY_CASE, .positional = true), DB, DRILL,
                   FLAG("reference", "Play the drill's reference script"),
                   PATH("script", "FILE", "A file of commands, one to a line, each after its time",
                        .required = false),
                   FUELS, DAY, DAYS}},
    [CLEAR] = {"clear",
               COMMAND_PROGRAM,
               "Clear one lossless interval on the case's own load and costs",
               {OPERAND("case", "CASE", ANY_CASE, .kind = VALUE_PATH),
                FLAG("hard-limits", "Fail rather than relax a limit"), FLAG("json", "Write JSON")}},
    [FLOW] = {"flow",
              COMMAND_PROGRAM,
              "Solve one AC power flow",
              {OPERAND("case", "CASE", ANY_CASE, .kind = VALUE_PATH),
               PARAMETER("out", "ROW|BRANCH",
                         "A branch to take out, by its name or its row from 1; may be repeated",
                         .repeats = true),
               FLAG("mvar-limits", "Keep the units within their Mvar limits"), FLAG("json", "Write JSON")}},
    [COMMIT] = {"commit",
                COMMAND_PROGRAM,
                "Commit a fleet of units at close to the least cost",
                {OPERAND("fleet", "FLEET", "A PGLib-UC file", .kind = VALUE_PATH),
                 FLAG("json", "Write JSON")}},
    [IMPORT] = {"import",
                COMMAND_PROGRAM,
                "Write a case folder",
                {OPERAND("source", "SOURCE", ANY_CASE, .kind = VALUE_PATH),
                 PATH("output", "FOLDER", "The new folder; -o for short", .required = true), FUELS, DAY, DAYS,
                 PATH("profile", "FILE",
                      "An OASIS report of load, wind or solar to shape it with; may be repeated",
                      .repeats = true),
                 FLAG("real-size", "Use the reports' MW as they are, without scaling them to the case")}},
    [VERIFY] = {"verify",
                COMMAND_PROGRAM,
                "Replay the journal, and check that it gives what was published",
                {DB}},
    [REPLAY] = {"replay",
                COMMAND_PROGRAM,
                "Serve a stored shift again as it happened, read-only",
                {DB, SOCKET, PARAMETER("start", "TIME", "Where to begin"),
                 PARAMETER("speed", "N", "Simulated seconds per real second", .kind = VALUE_NUMBER)}},
    [FORK] = {"fork",
              COMMAND_PROGRAM,
              "Make a drill of a stored shift, from a minute on",
              {DB, PARAMETER("at", "TIME", "The minute at which the drill starts", .required = true),
               PATH("output", "FILE", "The new database; -o for short", .required = true),
               PATH("drill", "FILE", "A drill to play from there; without this, the shift's own events",
                    .required = false)}},
    [FOLLOW] = {"follow",
                COMMAND_PROGRAM,
                "Serve the prices that OASIS publishes for some nodes, with no case",
                {OPERAND("nodes", "NODE,...", "The nodes' names in OASIS"), DB, SOCKET,
                 PARAMETER("start", "TIME", "How far back to fetch"),
                 PARAMETER("oasis-url", "URL", "The base address of the OASIS service"),
                 PARAMETER("oasis-wait", "SECONDS", "The least time between requests",
                           .kind = VALUE_NUMBER)}},
    [BACKUP] = {"backup",
                COMMAND_PROGRAM,
                "Copy a database, even while it is in use",
                {DB, PATH("output", "FILE", "The copy; -o for short", .required = true)}},
    {0},
};

/* Describes the subcommand that is among the words, or else lists them all. */
static void print_help(Arena *arena, const Words *words, FILE *stream)
{
    Buffer help = {arena};
    const Command *named = NULL;
    EACH (const char *, word, *words)
        named = named ? named : command_find(subcommands, *word);
    if (named) {
        usage_add_command(&help, "usage: " PROGRAM " ", named, USAGE_WIDTH);
    } else {
        buffer_add(&help,
                   "gridcond is the backend of gridcon. It runs a power market by the CAISO tariff.\n\n");
        EACH_COMMAND (command, subcommands) {
            usage_add_synopsis(&help, "  " PROGRAM " ", command, USAGE_WIDTH);
            usage_add_paragraph(&help, arena_printf(arena, "    %s.", command->summary), USAGE_WIDTH);
        }
        buffer_add(&help, "\nFor more, add --help to one of these commands, or see gridcond(1).\n");
    }
    fputs(buffer_text(&help), stream);
}

static int run(Arena *arena, const Words *words)
{
    static Subcommand *const runners[] = {
        [SERVE] = program_serve,   [SIMULATE] = program_simulate, [CLEAR] = program_clear,
        [COMMIT] = program_commit, [IMPORT] = program_import,     [VERIFY] = program_verify,
        [REPLAY] = program_replay, [FORK] = program_fork,         [FOLLOW] = program_follow,
        [BACKUP] = program_backup, [FLOW] = program_flow};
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
    mallopt(M_TRIM_THRESHOLD, 256 * MEGABYTE);
    mallopt(M_TOP_PAD, 64 * MEGABYTE);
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
    if (argc > 1 && strcmp(argv[1], "--complete") == 0)
        status = !shell_words_print(&arena, subcommands, NULL, &(Words){words.items + 1, words.count - 1});
    else if (wants_help)
        print_help(&arena, &words, status ? stderr : stdout);
    else if (strcmp(argv[1], "--version") == 0)
        puts(PROGRAM " " GRIDCON_VERSION);
    else
        status = run(&arena, &words);
    arena_free(&arena);
    return status;
}
