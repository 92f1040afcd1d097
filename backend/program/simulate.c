/* Runs `gridcond simulate`, which runs a whole case or drill into a new database as fast as it can, with an
 * optional script. */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "backend/formats/script.h"
#include "backend/handlers/handlers.h"
#include "backend/program/program.h"
#include "common/render.h"
#include "common/signals.h"

enum { BAR_WIDTH = 30 };

typedef struct {
    Engine *engine;
    Window span;
    const char *script_path;
    sigset_t stops;
    bool shows_progress;
    double started; /* by the stopwatch */
} Simulation;

static void show_progress(const Simulation *simulation)
{
    Instant now = engine_now(simulation->engine);
    double done =
        (double)(now - simulation->span.from) / (double)(simulation->span.to - simulation->span.from);
    char bar[BAR_WIDTH + 1] = "";
    for (int i = 0; i < BAR_WIDTH; i++)
        bar[i] = i < (int)(done * BAR_WIDTH) ? '#' : '.';
    if (simulation->shows_progress && done > 0)
        fprintf(stderr, "\r[%s] %3d%%  %s  %6.0f s left", bar, (int)(100 * done), time_label(now).text,
                (stopwatch() - simulation->started) * (1 - done) / done);
}

static void clear_progress(const Simulation *simulation)
{
    if (simulation->shows_progress)
        fprintf(stderr, "\r%*s\r", BAR_WIDTH + 42, "");
}

/* Settles and stores a day's statement when the clock reaches the end of that day. */
static bool settle_if_ended(Engine *engine, Error *error)
{
    Day day = trading_day(engine_now(engine));
    if (engine_now(engine) != day_start(day))
        return true;
    engine_lock(engine);
    statements_hold(engine, engine);
    bool ok = statements_get(engine, (StatementKey){day - 1}, error);
    statements_forget(engine);
    statements_let_go(engine, engine);
    engine_unlock(engine);
    return ok;
}

static bool run_until(const Simulation *simulation, Instant time, Error *error)
{
    Engine *engine = simulation->engine;
    while (engine_now(engine) < time) {
        if (sigtimedwait(&simulation->stops, NULL, &(struct timespec){0}) > 0)
            return FAIL(error, "interrupted at %s; nothing was kept", time_label(engine_now(engine)).text);
        if (!engine_run_to(engine, earlier(time, interval_start(engine_now(engine), 5 * MINUTE) + 5 * MINUTE),
                           error) ||
            !settle_if_ended(engine, error))
            return false;
        show_progress(simulation);
    }
    return true;
}

/* Runs one command of the script. If it is a query, prints its table to standard output. */
static bool run_step(const Simulation *simulation, const ScriptStep *step, Error *error)
{
    Arena scratch = {0};
    Reply reply = reply_new(&scratch);
    Buffer text = {.arena = &scratch};
    bool ok =
        handlers_run(simulation->engine, &step->request, &(Identity){"script", EVERY_ROLE}, &reply, error) ||
        (step->line && FAILED_AT(error, simulation->script_path, step->line));
    notes_report(&reply.problems, PROGRAM);
    if (ok && request_only_shows(&step->request)) {
        render_text(&reply.table, &text);
        if (reply.effects.column_count)
            render_text(&reply.effects, &text);
        clear_progress(simulation);
        printf("%s\n", buffer_text(&text));
    }
    arena_free(&scratch);
    return ok;
}

static bool run_all(const Simulation *simulation, Arena *arena, Error *error)
{
    Script script = {0};
    File file;
    bool ok = !simulation->script_path || (file_read(arena, simulation->script_path, &file, error) &&
                                           script_read(arena, &file, simulation->span, &script, error));
    EACH (const ScriptStep, step, script)
        ok = ok && run_until(simulation, step->time, error) && run_step(simulation, step, error);
    ok = ok && run_until(simulation, simulation->span.to, error);
    clear_progress(simulation);
    ScriptStep debrief = {0};
    return ok && (!engine_drill(simulation->engine) ||
                  (request_parse_line(arena, "debrief", &debrief.request, error) &&
                   run_step(simulation, &debrief, error)));
}

static bool simulate_into(const char *db, const Request *request, Notes *notes, Error *error)
{
    const CaseFiles *files = NULL;
    Simulation simulation = {.script_path = request_text(request, "script"),
                             .stops = stop_signals(),
                             .shows_progress = isatty(STDERR_FILENO),
                             .started = stopwatch()};
    sigprocmask(SIG_BLOCK, &simulation.stops, NULL);
    if (!program_files(request, request->arena, &files, notes, error) ||
        (!files && !FAIL_AS(error, ERROR_USAGE, "name a case, or give --drill")) ||
        !(simulation.engine =
              engine_open(&(EngineOptions){db, files, .paused = true, .speed = 1}, notes, error)))
        return false;
    simulation.span = (Window){engine_now(simulation.engine), engine_end(simulation.engine)};
    bool ok =
        session_open(simulation.engine,
                     (SessionOptions){handlers_run_held,
                                      request_text(request, "reference") ? PLAYER_REFERENCE : PLAYER_TRAINEE},
                     error) &&
        run_all(&simulation, request->arena, error);
    if (ok)
        notes_add(notes, "simulated %s to %s; %d runs failed", time_label(simulation.span.from).text,
                  time_label(simulation.span.to).text, engine_failed_runs(simulation.engine));
    session_close(simulation.engine);
    engine_close(simulation.engine);
    return ok;
}

bool program_new_database(const char *db, bool (*fill)(const char *draft, const Request *, Notes *, Error *),
                          const Request *request, Notes *notes, Error *error)
{
    const char *draft = arena_printf(request->arena, "%s.%d.part", db, getpid());
    struct stat status;
    signal(SIGPIPE, SIG_IGN);
    if (stat(db, &status) == 0 && (status.st_size > 0 || !S_ISREG(status.st_mode)))
        return FAIL_AT(error, db, 0, "this exists; name a new database");
    bool ok = fill(draft, request, notes, error) &&
              (rename(draft, db) == 0 || FAIL_AT(error, db, 0, "%s", strerror(errno)));
    if (!ok)
        unlink(draft);
    return ok;
}

bool program_simulate(const Request *request, Notes *notes, Error *error)
{
    return program_new_database(request_text(request, "db"), simulate_into, request, notes, error);
}
