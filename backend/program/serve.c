/* gridcond serve, gridcond replay */
#include <signal.h>

#include "backend/api/server.h"
#include "backend/api/socket.h"
#include "backend/handlers/handlers.h"
#include "backend/program/program.h"
#include "common/signals.h"
#include "common/stamp.h"

bool program_files(const Request *request, Arena *arena, const CaseFiles **files, Notes *notes, Error *error)
{
    Source source = source_of(request, "case");
    const char *drill = request_text(request, "drill");
    CaseFiles *found = source.path || drill ? NEW(arena, CaseFiles, 1) : NULL;
    *files = found;
    if (drill && (source.path || source.fuels || source.day || source.days))
        return FAIL_AS(error, ERROR_USAGE, "--drill names its own case");
    return !found || (drill ? drill_files(arena, drill, found, notes, error)
                            : source_files(arena, source, found, notes, error));
}

static bool open_to_serve(Engine *engine, const Request *request, Notes *notes, Error *error)
{
    Arena scratch = {0};
    EngineOptions options = {
        request_text(request, "db"),           NULL,
        request_text(request, "paused"),       request_text(request, "start"),
        request_number(request, "speed", NAN), (Instant)request_number(request, "warm-up", 0) * MINUTE};
    bool ok = program_files(request, &scratch, &options.files, notes, error) &&
              engine_open(engine, &options, notes, error);
    arena_free(&scratch);
    return ok;
}

static bool open_to_replay(Engine *engine, const Request *request, Notes *notes, Error *error)
{
    if (!engine_open(engine,
                     &(EngineOptions){.original = &(Store){.path = request_text(request, "db")},
                                      .paused = true,
                                      .speed = NAN},
                     notes, error))
        return false;
    Instant start = engine->world.drill ? earlier(engine->clock.time, engine->world.drill->span.from)
                                        : engine->clock.began;
    engine->clock.speed = clamp(request_number(request, "speed", 30), SLOWEST_SPEED, FASTEST_SPEED);
    if (program_stored_time(engine, request, "start", &start, error) && engine_replay(engine, start, error))
        return true;
    engine_close(engine);
    return false;
}

bool program_stored_time(const Engine *engine, const Request *request, const char *name, Instant *time,
                         Error *error)
{
    const ClockState *clock = &engine->clock;
    if (request_text(request, name) && !time_parse(request_text(request, name), clock->began, time, error))
        return FAILED_AT(error, name, 0);
    return (*time >= clock->began && *time <= clock->time) ||
           FAIL(error, "--%s: the shift runs from %s to %s", name, time_label(clock->began).text,
                time_label(clock->time).text);
}

static bool serve(const Request *request, bool (*open)(Engine *, const Request *, Notes *, Error *),
                  Notes *notes, Error *error)
{
    const char *socket_path =
        request_text(request, "socket") ? request_text(request, "socket") : default_socket(request->arena);
    Engine *engine = NEW(request->arena, Engine, 1);
    Server server = {0};
    sigset_t stops = stop_signals();
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    if (!socket_check_free(socket_path, error) || !open(engine, request, notes, error))
        return false;
    pthread_sigmask(SIG_BLOCK, &stops, NULL);
    notes_report(notes, PROGRAM);
    notes->lines.count = 0;
    bool started =
        session_open(engine,
                     (SessionOptions){handlers_run_held, .trainee = request_text(request, "trainee"),
                                      .keeps_history = true},
                     error);
    engine_start(engine);
    started = started && server_start(&server, engine, socket_path, error);
    if (started)
        sigwait(&stops, &(int){0});
    engine_stop(engine);
    server_stop(&server);
    session_close(engine);
    engine_close(engine);
    return started;
}

bool program_serve(const Request *request, Notes *notes, Error *error)
{
    return serve(request, open_to_serve, notes, error);
}

bool program_replay(const Request *request, Notes *notes, Error *error)
{
    return serve(request, open_to_replay, notes, error);
}
