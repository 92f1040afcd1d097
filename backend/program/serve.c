/* gridcond serve */
#include <signal.h>

#include "backend/api/server.h"
#include "backend/api/socket.h"
#include "backend/program/program.h"
#include "common/signals.h"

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

bool program_serve(const Request *request, Notes *notes, Error *error)
{
    const char *socket_path =
        request_text(request, "socket") ? request_text(request, "socket") : default_socket(request->arena);
    Engine *engine = NEW(request->arena, Engine, 1);
    Server server = {0};
    sigset_t stops = stop_signals();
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
