/* Starts gridcond as a child process in a private folder, waits until it answers, and cleans up after it. */
#include "tui/launcher.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/file.h"
#include "common/local_socket.h"
#include "common/signals.h"
#include "common/text.h"

/* The default speed of a backend that gridcon starts, at which a five-minute interval takes ten seconds. */
#define WATCHABLE_SPEED "30"

enum { POLL_MICROSECONDS = 5000, EXEC_FAILED = 127 };

/* The gridcond beside this program, or else the one on the PATH. */
static const char *backend_program(Arena *arena)
{
    char self[PATH_MAX] = "";
    bool known = readlink("/proc/self/exe", self, sizeof self - 1) > 0;
    const char *beside = arena_printf(arena, "%s/gridcond", dirname(self));
    return known && access(beside, X_OK) == 0 ? beside : "gridcond";
}

static Words serve_arguments(const OwnBackend *backend, const Request *options)
{
    static const char *const passed_on[] = {"case", "db",   "start", "speed",   "warm-up",  "fuels",
                                            "day",  "days", "drill", "trainee", "oasis-url"};
    Arena *arena = options->arena;
    const char *replayed = request_text(options, "replay"),
               *db = replayed ? replayed : request_text(options, "db");
    Words words = {0};
    PUSH(arena, words, backend_program(arena));
    const char *nodes = request_text(options, "oasis");
    PUSH(arena, words, nodes ? "follow" : replayed ? "replay" : "serve");
    if (nodes)
        PUSH(arena, words, arena_printf(arena, "--nodes=%s", nodes));
    PUSH(arena, words, arena_printf(arena, "--socket=%s", backend->socket_path));
    for (int i = 0; i < COUNT(passed_on); i++)
        if (request_text(options, passed_on[i]))
            PUSH(arena, words,
                 arena_printf(arena, "--%s=%s", passed_on[i], request_text(options, passed_on[i])));
    if (!db || replayed)
        PUSH(arena, words,
             replayed ? arena_printf(arena, "--db=%s", replayed)
                      : arena_printf(arena, "--db=%s/shift.db", backend->folder));
    if (!request_text(options, "speed") && !request_text(options, "drill") && !replayed && !nodes &&
        (!db || access(db, F_OK) != 0))
        PUSH(arena, words, "--speed=" WATCHABLE_SPEED);
    if (request_text(options, "paused") && !replayed)
        PUSH(arena, words, "--paused");
    PUSH(arena, words, NULL);
    return words;
}

/* Runs gridcond in a process session of its own, off the terminal. It gets SIGTERM if the console dies. */
static _Noreturn void become_backend(const Words *arguments, const char *log_path, pid_t console)
{
    int log = open(log_path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    setsid();
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (getppid() == console && dup2(log, STDOUT_FILENO) >= 0 && dup2(log, STDERR_FILENO) >= 0)
        execvp(arguments->items[0], (char *const *)arguments->items);
    fprintf(stderr, "gridcond could not be started: %s\n", strerror(errno));
    _exit(EXEC_FAILED);
}

/* Reads what the backend printed into its remarks. If it failed to start, the last line is the error. */
static bool read_log(OwnBackend *backend, const char *log_path, int exit_status, Error *error)
{
    Notes *remarks = &backend->remarks;
    File log;
    char *rest =
        file_read(remarks->arena, log_path, &log, error) ? arena_text(remarks->arena, log.bytes) : NULL;
    for (const char *line; (line = strsep(&rest, "\n")) && *line;)
        notes_add(remarks, "%s", line + (text_starts(line, "gridcond: ") ? strlen("gridcond: ") : 0));
    if (exit_status == 0)
        return true;
    bool explained = exit_status == ERROR_USAGE || exit_status == ERROR_REFUSED;
    return FAIL_AS(error, explained ? (ErrorKind)exit_status : ERROR_UNREACHABLE, "%s",
                   remarks->lines.count ? remarks->lines.items[--remarks->lines.count]
                                        : "the backend stopped as it started");
}

static bool is_interrupted(void)
{
    sigset_t pending, stops = stop_signals();
    sigpending(&pending);
    sigandset(&pending, &pending, &stops);
    return !sigisemptyset(&pending);
}

static bool await_backend(OwnBackend *backend, const char *log_path, Error *error)
{
    for (int status = 0; !local_socket_answers(backend->socket_path); usleep(POLL_MICROSECONDS)) {
        if (is_interrupted())
            return FAIL(error, "interrupted");
        if (waitpid(backend->pid, &status, WNOHANG) == backend->pid) {
            backend->pid = 0;
            return read_log(backend, log_path,
                            WIFEXITED(status) && WEXITSTATUS(status) ? WEXITSTATUS(status) : EXEC_FAILED,
                            error);
        }
    }
    return read_log(backend, log_path, 0, error);
}

static bool socket_is_vacant(Arena *arena, const char *path)
{
    return local_socket_address(path, &(struct sockaddr_un){0}, &(Error){0}) && !local_socket_answers(path) &&
           folder_create(dirname(arena_text(arena, path)), &(Error){0});
}

bool launcher_start(OwnBackend *backend, const Request *options, bool for_console, Error *error)
{
    Arena *arena = options->arena;
    const char *temporary = getenv("TMPDIR"), *named_socket = request_text(options, "socket");
    char *folder = arena_printf(arena, "%s/gridcon.XXXXXX",
                                temporary && *temporary && strlen(temporary) < 80 ? temporary : "/tmp");
    *backend = (OwnBackend){0};
    if (named_socket && local_socket_answers(named_socket))
        return FAIL_AT(error, named_socket, 0, "another backend is listening here");
    /* A drill takes the default socket if it is free, so that an instructor's console can find it. */
    if (!named_socket && for_console && request_text(options, "drill") &&
        socket_is_vacant(arena, default_socket(arena)))
        named_socket = default_socket(arena);
    if (!mkdtemp(folder))
        return FAIL_AT(error, folder, 0, "%s", strerror(errno));
    *backend =
        (OwnBackend){0, folder, named_socket ? named_socket : arena_printf(arena, "%s/socket", folder)};
    backend->remarks.arena = arena;
    Words arguments = serve_arguments(backend, options);
    const char *log_path = arena_printf(arena, "%s/log", folder);
    pid_t console = getpid(), child = fork();
    if (child == 0)
        become_backend(&arguments, log_path, console);
    if (child < 0)
        return FAIL_AS(error, ERROR_UNREACHABLE, "the backend could not be started: %s", strerror(errno));
    backend->pid = child;
    return await_backend(backend, log_path, error);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

void launcher_stop(OwnBackend *backend)
{
    if (backend->pid > 0) {
        kill(backend->pid, SIGTERM);
        kill(backend->pid, SIGCONT);
        waitpid(backend->pid, NULL, 0);
    }
    if (backend->folder)
        nftw(backend->folder, remove_entry, 2, FTW_DEPTH | FTW_PHYS);
    *backend = (OwnBackend){0};
}
