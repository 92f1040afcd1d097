/* Starts gridcon. It reads the options, then gives help, runs a command or opens the console. */
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/access.h"
#include "common/file.h"
#include "common/help_pages.h"
#include "common/local_socket.h"
#include "common/shell_words.h"
#include "common/text.h"
#include "common/usage.h"
#include "common/version.h"
#include "tui/cli.h"
#include "tui/console/loop.h"
#include "tui/launcher.h"
#include "tui/menu.h"

#define PROGRAM "gridcon"

/* The options of gridcon itself, which may stand anywhere on the command line. */
static const Command program = {
    PROGRAM,
    COMMAND_PROGRAM,
    "With no command, open the console",
    {
        PARAMETER("socket", "PATH", "The backend's socket", .kind = VALUE_PATH),
        PARAMETER("url", "URL", "The backend's address, in place of a socket"),
        PARAMETER("token-file", "FILE", "For --url: a file that holds the token, in place of GRIDCON_TOKEN",
                  .kind = VALUE_PATH),
        PARAMETER("ca", "FILE", "For --url: the certificates to trust", .kind = VALUE_PATH),
        PARAMETER("oasis", "NODE,...",
                  "First start a backend with no case, which follows these nodes on OASIS"),
        PARAMETER("oasis-url", "URL", "For --oasis: the base address of the OASIS service"),
        PARAMETER("case", "CASE", "First start a backend on this case, RTS-GMLC folder, MATPOWER or RAW file",
                  .kind = VALUE_PATH),
        PARAMETER("db", "FILE", "First start a backend that keeps, or resumes, this database",
                  .kind = VALUE_PATH),
        PARAMETER("drill", "NAME|FILE", "First start a backend on this drill", .kind = VALUE_PATH),
        PARAMETER("replay", "FILE", "First start a backend that replays this database", .kind = VALUE_PATH),
        PARAMETER("trainee", "NAME", "For a new backend: the trainee whose score is kept"),
        PARAMETER("role", "ROLE", "Act in only this one of your roles", .kind = VALUE_CHOICE,
                  .choices = roles),
        PARAMETER("start", "TIME", "For a new backend: the time at which its clock starts"),
        PARAMETER("speed", "N", "For a new backend: simulated seconds per real second", .kind = VALUE_NUMBER),
        PARAMETER("warm-up", "MINUTES", "For a new backend: minutes of results to compute before its start",
                  .kind = VALUE_COUNT),
        FLAG("paused", "For a new backend: start with the clock stopped"),
        PARAMETER("fuels", "FILE", "For a MATPOWER or RAW file: a list of each generator's fuel",
                  .kind = VALUE_PATH),
        PARAMETER("day", "DAY", "For MATPOWER, RAW or RTS-GMLC: the first day"),
        PARAMETER("days", "N", "For MATPOWER, RAW or RTS-GMLC: how many days"),
        PARAMETER("keymap", "NAME|FILE", "default, vi, emacs, or a keymap file", .kind = VALUE_PATH),
        FLAG("study", "Act on your study, and not on the real desk"),
        FLAG("json", "Write an array of objects"),
        FLAG("csv", "Write CSV"),
        FLAG("yes", "Do not ask for confirmation"),
        FLAG("help", "Describe a command, or list the verbs of a noun"),
        FLAG("version", "Print the version"),
    },
};

static const Parameter *option_of(const Command *command, Arena *arena, const char *word)
{
    if (!command || !text_starts(word, "--"))
        return NULL;
    return command_parameter(command, arena_slice(arena, word + 2, strcspn(word + 2, "=")));
}

/* Whether `word` is no option of the command, and is closer to one of the program's own, as --jsno is. */
static bool is_mistyped_own_option(const Command *command, Arena *arena, const char *word)
{
    Words options = {0};
    if (command && word[0] == '-' && command_parameter(&program, word + 1))
        return true;
    if (!command || !text_starts(word, "--") || option_of(command, arena, word))
        return false;
    command_options(arena, command, &options);
    command_options(arena, &program, &options);
    const char *nearest = names_nearest(word, &options);
    return nearest && !option_of(command, arena, nearest);
}

/* Separates the program's own options from the command's words. Where both have an option of the same name,
 * such as --day, it is the program's before the command and the command's after it. */
static bool split_arguments(const Words *all, Request *options, Words *words, Error *error)
{
    Arena *arena = options->arena;
    Words own = {0};
    bool previews = false;
    for (int i = 0; i < all->count; i++) {
        const char *word = strcmp(all->items[i], "-h") == 0 ? "--help" : all->items[i];
        if (strcmp(word, "--preview") == 0) {
            previews = true;
            continue;
        }
        const Command *command =
            words->count ? request_command(commands, words, &(int){0}, &(Error){0}) : NULL;
        const Parameter *option = option_of(command, arena, word) ? NULL : option_of(&program, arena, word);
        if (!option && !is_mistyped_own_option(command, arena, word) &&
            (words->count || !text_starts(word, "-"))) {
            PUSH(arena, *words, word);
            continue;
        }
        PUSH(arena, own, word);
        if (option && option->kind != VALUE_FLAG && !strchr(word, '=') && i + 1 < all->count)
            PUSH(arena, own, all->items[++i]);
    }
    if (previews)
        PUSH(arena, *(words->count ? words : &own), "--preview");
    return request_read(options, &own, 0, error);
}

static bool starts_backend(const Request *options)
{
    return request_text(options, "case") || request_text(options, "db") || request_text(options, "drill") ||
           request_text(options, "replay") || request_text(options, "oasis");
}

static bool check_options(const Request *options, bool has_command, Error *error)
{
    static const char *const rivals[][2] = {
        {"json", "csv"},   {"socket", "url"}, {"case", "url"},    {"db", "url"},      {"drill", "url"},
        {"drill", "case"}, {"replay", "url"}, {"replay", "db"},   {"replay", "case"}, {"replay", "drill"},
        {"oasis", "url"},  {"oasis", "case"}, {"oasis", "drill"}, {"oasis", "replay"}};
    static const char *const for_backend[] = {"start", "speed", "warm-up", "paused",   "fuels",
                                              "day",   "days",  "trainee", "oasis-url"};
    static const char *const for_command[] = {"json", "csv", "yes"};
    for (int i = 0; i < COUNT(rivals); i++)
        if (request_text(options, rivals[i][0]) && request_text(options, rivals[i][1]))
            return FAIL_AS(error, ERROR_USAGE, "give --%s or --%s, not both", rivals[i][0], rivals[i][1]);
    for (int i = 0; i < COUNT(for_backend); i++)
        if (request_text(options, for_backend[i]) && !starts_backend(options))
            return FAIL_AS(error, ERROR_USAGE, "--%s needs --case, --drill, --oasis or --db", for_backend[i]);
    for (int i = 0; i < COUNT(for_command); i++)
        if (request_text(options, for_command[i]) && !has_command)
            return FAIL_AS(error, ERROR_USAGE, "--%s needs a command; gridcon --help lists them",
                           for_command[i]);
    return true;
}

static void add_first_page(HelpPage *page)
{
    buffer_add(&page->text,
               "gridcon is a grid operator's console for running a power market in an emergency.\n\n"
               "usage: gridcon --drill first-shift  Learn the console from the tutorial drill\n"
               "       gridcon --case CASE          Start a backend on a case, with a console\n"
               "       gridcon [OPTION]...          Open the console of a running backend\n"
               "       gridcon NOUN VERB [ARGUMENT]... [--json|--csv] [--preview] [--yes]\n");
    help_add_overview(page);
    buffer_add(&page->text, "  gridcon help options  How to reach or start a backend, and other options\n"
                            "  man gridcon           The manual\n");
}

/* `words` are a topic that followed `help`, or else a command that was given with --help. */
static bool print_help(Arena *arena, const Words *words, bool is_topic, Error *error)
{
    HelpPage page = {commands, PROGRAM " ", USAGE_WIDTH, {arena}};
    const char *topic = is_topic && words->count == 1 ? words->items[0] : "";
    if (!words->count || text_same(topic, "help"))
        add_first_page(&page);
    else if (!text_same(topic, "options") &&
             !(is_topic ? help_add_topic : help_add_command)(&page, words, error))
        return false;
    if (text_same(topic, "options") || text_same(topic, "all")) {
        buffer_join(&page.text, "\n", "Options, which may stand anywhere on the line:\n");
        usage_add_parameters(&page.text, &program, USAGE_WIDTH);
    }
    return (fputs(buffer_text(&page.text), stdout) >= 0 && fflush(stdout) == 0) ||
           FAIL(error, "the output could not be written");
}

static bool run_command(Address address, const Request *options, const Request *request, Error *error)
{
    Client client;
    CliOptions how = {request_text(options, "json")  ? FORMAT_JSON
                      : request_text(options, "csv") ? FORMAT_CSV
                                                     : FORMAT_TEXT,
                      request_text(options, "yes")};
    client_open(&client, address);
    bool ok = cli_run(&client, request, how, error);
    client_close(&client);
    return ok;
}

static bool run_console(Address address, const Request *options, const Keymap *keymap, const Notes *remarks,
                        Error *error)
{
    ConsoleRun console = {address, keymap, remarks};
    bool ok = console_run(&console, error);
    if (console.acted && starts_backend(options) && !request_text(options, "db") &&
        !request_text(options, "drill") && !request_text(options, "replay"))
        fputs("This shift was not kept. To keep one, start with --db FILE.\n", stderr);
    return ok;
}

static bool find_token(const Request *options, const char **token, Error *error)
{
    const char *path = request_text(options, "token-file"), *text = getenv("GRIDCON_TOKEN");
    File file;
    if (path &&
        !(file_read(options->arena, path, &file, error) && (text = file_text(options->arena, &file, error))))
        return false;
    *token = text && *text ? text_trim(text_make_safe(arena_text(options->arena, text))) : NULL;
    return true;
}

/* Runs the request, or the console if there is none, against a backend that is found or started. */
static bool run(const Request *options, const Request *request, const Keymap *keymap, Error *error)
{
    OwnBackend backend = {0};
    Address address = {request_text(options, "socket"), request_text(options, "url"),
                       request_text(options, "role"), .ca_file = request_text(options, "ca"),
                       .in_study = request_text(options, "study")};
    if (!find_token(options, &address.token, error) || !address_check(address, error))
        return false;
    sigset_t stops = console_signals(), before;
    struct sockaddr_un checked;
    /* A pipe that closes early must not end the program before its own backend has been cleared away. */
    if (request)
        sigemptyset(&stops);
    if (starts_backend(options))
        sigaddset(&stops, SIGPIPE);
    sigprocmask(SIG_BLOCK, &stops, &before);
    bool ok = !starts_backend(options) || launcher_start(&backend, options, !request, error);
    notes_report(&backend.remarks, PROGRAM);
    if (backend.socket_path)
        address.socket_path = backend.socket_path;
    else if (!address.socket_path && !address.url)
        address.socket_path = default_socket(options->arena);
    ok = ok && (!address.socket_path || local_socket_address(address.socket_path, &checked, error)) &&
         (request ? run_command(address, options, request, error)
                  : run_console(address, options, keymap, &backend.remarks, error));
    launcher_stop(&backend);
    if (request)
        sigprocmask(SIG_SETMASK, &before, NULL);
    return ok;
}

static bool start(Arena *arena, const Words *arguments, Error *error)
{
    Request options = {arena, &program}, request;
    Words words = {0};
    Keymap keymap;
    if (arguments->count && strcmp(arguments->items[0], "--complete") == 0)
        return shell_words_print(arena, commands, &program,
                                 &(Words){arguments->items + 1, arguments->count - 1});
    if (!split_arguments(arguments, &options, &words, error))
        return false;
    if (words.count && strcmp(words.items[0], "help") == 0)
        return print_help(arena, &(Words){words.items + 1, words.count - 1}, true, error);
    if (request_text(&options, "help"))
        return print_help(arena, &words, false, error);
    if (request_text(&options, "version"))
        return puts(PROGRAM " " GRIDCON_VERSION) >= 0;
    if (!check_options(&options, words.count > 0, error))
        return false;
    if (words.count)
        return request_parse(arena, commands, &words, &request, error) &&
               run(&options, &request, NULL, error);
    if (!keymap_load(&keymap, arena, request_text(&options, "keymap"), error))
        return false;
    if (!starts_backend(&options) && !request_text(&options, "socket") && !request_text(&options, "url") &&
        menu_is_wanted(arena)) {
        const char *drill = menu_choose_drill(arena);
        if (!drill)
            return true;
        request_add(&options, "drill", drill, error);
    }
    return run(&options, NULL, &keymap, error);
}

int main(int argc, char **argv)
{
    Arena arena = {0};
    Error error;
    setlocale(LC_CTYPE, "");
    int status = start(&arena, &(Words){(const char **)argv + 1, argc - 1}, &error)
                     ? 0
                     : error_report(&error, PROGRAM);
    arena_free(&arena);
    return status;
}
