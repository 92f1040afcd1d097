/* Runs `gridcond serve`, `replay` and `follow`. Each opens an engine in its own way, and serves it until a
 * signal stops it. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "backend/api/inbox.h"
#include "backend/api/server.h"
#include "backend/feeds/follower.h"
#include "backend/handlers/handlers.h"
#include "backend/handlers/studies/studies.h"
#include "backend/program/program.h"
#include "common/signals.h"
#include "common/stamp.h"

static bool read_files(Arena *arena, const char *drill, Source source, CaseFiles *files, Notes *notes,
                       Error *error)
{
    return drill ? drill_files(arena, drill, source.without_ac, files, notes, error)
                 : source_files(arena, source, files, notes, error);
}

/* A database that already exists may be from a release that read no AC data. The case that it was started on
 * must still count as the same case. */
static void allow_for_release(Arena *arena, const char *drill, Source source, CaseFiles *files)
{
    CaseFiles *without_ac = NEW(arena, CaseFiles, 1);
    source.without_ac = true;
    files->is_stored = true;
    if (read_files(arena, drill, source, without_ac, &(Notes){arena}, &(Error){0}))
        files->without_ac = without_ac;
}

bool program_files(const Request *request, Arena *arena, const CaseFiles **files, Notes *notes, Error *error)
{
    Source source = source_of(request, "case");
    const char *drill = request_text(request, "drill");
    CaseFiles *found = source.path || drill ? NEW(arena, CaseFiles, 1) : NULL;
    *files = found;
    if (drill && (source.path || source.fuels || source.day || source.days))
        return FAIL_AS(error, ERROR_USAGE, "--drill names its own case");
    if (found && !read_files(arena, drill, source, found, notes, error))
        return false;
    if (found && access(request_text(request, "db"), F_OK) == 0)
        allow_for_release(arena, drill, source, found);
    return true;
}

static Engine *open_to_serve(const Request *request, Notes *notes, Error *error)
{
    Arena scratch = {0};
    EngineOptions options = {
        request_text(request, "db"),           NULL,
        request_text(request, "paused"),       request_text(request, "start"),
        request_number(request, "speed", NAN), (Instant)request_number(request, "warm-up", 0) * MINUTE,
        .live = request_text(request, "live")};
    static const char *const simulated[] = {"start", "speed", "paused", "drill"};
    for (int i = 0; i < COUNT(simulated); i++)
        if (options.live && request_text(request, simulated[i])) {
            error_set(error, ERROR_USAGE, "--%s is for a simulation, and --live follows the wall clock",
                      simulated[i]);
            return NULL;
        }
    Engine *engine = program_files(request, &scratch, &options.files, notes, error)
                         ? engine_open(&options, notes, error)
                         : NULL;
    arena_free(&scratch);
    return engine;
}

static Engine *open_to_replay(const Request *request, Notes *notes, Error *error)
{
    Store original = {.path = request_text(request, "db")};
    Engine *engine =
        engine_open(&(EngineOptions){.original = &original, .paused = true, .speed = NAN}, notes, error);
    if (!engine)
        return NULL;
    Instant start = engine_drill(engine) ? earlier(engine_now(engine), engine_drill(engine)->span.from)
                                         : engine_clock(engine)->began;
    engine_set_speed(engine, clamp(request_number(request, "speed", 30), SLOWEST_SPEED, FASTEST_SPEED));
    if (program_stored_time(engine, request, "start", &start, error) && engine_replay(engine, start, error))
        return engine;
    engine_close(engine);
    return NULL;
}

static Engine *open_to_follow(const Request *request, Notes *notes, Error *error)
{
    const char *url =
        request_text(request, "oasis-url") ? request_text(request, "oasis-url") : getenv("GRIDCON_OASIS_URL");
    Follower *follower = NEW(request->arena, Follower, 1);
    (void)notes;
    *follower = (Follower){request->arena, url && *url ? url : OASIS_PUBLIC_URL,
                           request_number(request, "oasis-wait", OASIS_SPACING_SECONDS)};
    return follower_open(follower,
                         (FollowOptions){request_text(request, "db"), request_text(request, "nodes"),
                                         request_text(request, "start")},
                         error);
}

bool program_stored_time(const Engine *engine, const Request *request, const char *name, Instant *time,
                         Error *error)
{
    const ClockState *clock = engine_clock(engine);
    if (request_text(request, name) && !time_parse(request_text(request, name), clock->began, time, error))
        return FAILED_AT(error, name, 0);
    return (*time >= clock->began && *time <= clock->time) ||
           FAIL(error, "--%s: the shift runs from %s to %s", name, time_label(clock->began).text,
                time_label(clock->time).text);
}

/* Tells systemd, if it started the backend, that the backend is ready for requests. */
static void announce_ready(void)
{
    struct sockaddr_un address = {AF_UNIX};
    const char *name = getenv("NOTIFY_SOCKET");
    int descriptor =
        name && strlen(name) < sizeof address.sun_path ? socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0) : -1;
    if (descriptor < 0)
        return;
    memcpy(address.sun_path, name, strlen(name) + 1);
    address.sun_path[0] = (char)(*name == '@' ? '\0' : *name);
    sendto(descriptor, "READY=1", strlen("READY=1"), 0, (struct sockaddr *)&address,
           (socklen_t)(offsetof(struct sockaddr_un, sun_path) + strlen(name)));
    close(descriptor);
}

static bool run_until_stopped(Engine *engine, Server *server, Inbox *inbox, const Request *request,
                              Error *error)
{
    sigset_t stops = stop_signals();
    bool started =
        engine_follower(engine) ||
        session_open(engine,
                     (SessionOptions){handlers_run_held, .trainee = request_text(request, "trainee"),
                                      .keeps_history = true},
                     error);
    pthread_sigmask(SIG_BLOCK, &stops, NULL);
    if (engine_follower(engine))
        follower_start(engine);
    else
        engine_start(engine);
    if (started && (started = server_start(server, engine, error))) {
        inbox_start(inbox, engine);
        announce_ready();
        sigwait(&stops, &(int){0});
        inbox_stop(inbox);
    }
    if (engine_follower(engine))
        follower_close(engine);
    engine_stop(engine);
    return started;
}

static bool serve(const Request *request, Engine *(*open)(const Request *, Notes *, Error *), Notes *notes,
                  Error *error)
{
    ServerOptions options = {request_text(request, "socket") ? request_text(request, "socket")
                                                             : default_socket(request->arena),
                             request_text(request, "group"),
                             request_text(request, "listen"),
                             request_text(request, "tls-cert"),
                             request_text(request, "tls-key"),
                             (int)request_number(request, "max-connections", MOST_CONNECTIONS),
                             request_number(request, "max-rate", MOST_REQUESTS_A_SECOND)};
    Engine *engine = NULL;
    Server server;
    Inbox inbox;
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    bool opened = server_prepare(&server, request->arena, options, error) &&
                  inbox_prepare(&inbox, request_text(request, "inbox"), error) &&
                  (engine = open(request, notes, error));
    notes_report(notes, PROGRAM);
    notes->lines.count = 0;
    Studies *studies =
        opened && !engine_follower(engine) && !engine_is_replay(engine) ? studies_open(engine) : NULL;
    bool ok = opened && run_until_stopped(engine, &server, &inbox, request, error);
    if (studies)
        studies_stop(studies);
    server_stop(&server);
    if (studies)
        studies_close(studies);
    if (opened) {
        session_close(engine);
        engine_close(engine);
    }
    return ok;
}

bool program_follow(const Request *request, Notes *notes, Error *error)
{
    return serve(request, open_to_follow, notes, error);
}

bool program_serve(const Request *request, Notes *notes, Error *error)
{
    return serve(request, open_to_serve, notes, error);
}

bool program_replay(const Request *request, Notes *notes, Error *error)
{
    return serve(request, open_to_replay, notes, error);
}
