/* The contingency analysis of the engine's present state, and the thread that makes it for a large case. */
#include "backend/engine/screening.h"

#include <stdlib.h>
#include <string.h>

#include "backend/engine/grid_now.h"
#include "backend/engine/internal.h"

/* A case is small if its contingencies times its buses are at most this, which takes about a millisecond. */
enum { SMALL_CASE = 100000 };

/* One state and, once it is done, its analysis. It points only into its own arena and the case, which a
 * rewind leaves alone, so the thread needs no lock to work on it. */
typedef struct ScreeningJob {
    Arena arena;
    int64_t number; /* rises with each job */
    int64_t epoch;
    Case grid; /* the world's, with branches of its own */
    GridNow state;
    Instant time; /* the last at which the grid was seen in this state; the lock guards it and the epoch */
    ContingencyAnalysis analysis;
    Error fault;
} ScreeningJob;

static void job_free(ScreeningJob *job)
{
    if (job)
        arena_free(&job->arena);
    free(job);
}

static ScreeningJob *job_of_now(Engine *engine, Error *error)
{
    ScreeningJob *job = calloc(1, sizeof *job);
    if (!job)
        abort();
    if (!grid_now(engine, &job->arena, &job->state, error)) {
        job_free(job);
        return NULL;
    }
    job->state.current = NULL;
    job->time = job->state.time;
    job->epoch = engine->epoch;
    job->grid = engine->world.grid;
    job->grid.branches.items =
        topology_branches(&engine->world.desk, &job->arena, (Window){job->time, job->time + 1});
    return job;
}

static void job_run(ScreeningJob *job, const atomic_bool *cancelled)
{
    Arena scratch = {0};
    Network network;
    if (network_open(&network, &scratch, &job->grid, &job->fault))
        job->analysis = contingencies_analyse(
            &job->arena,
            &(GridState){&network, job->state.ratings, job->state.output_mw, job->state.demand_mw},
            cancelled);
    network_close(&network);
    arena_free(&scratch);
}

static bool same_figures(const double *a, const double *b, int count)
{
    return memcmp(a, b, (size_t)count * sizeof *a) == 0;
}

static bool same_state(const ScreeningJob *a, const ScreeningJob *b)
{
    bool same = ratings_same(a->state.ratings, b->state.ratings) &&
                same_figures(a->state.output_mw, b->state.output_mw, a->grid.resources.count) &&
                same_figures(a->state.demand_mw, b->state.demand_mw, a->grid.buses.count);
    for (int l = 0; same && l < a->grid.branches.count; l++)
        same = a->grid.branches.items[l].in_service == b->grid.branches.items[l].in_service;
    return same;
}

static void replace(ScreeningJob **place, ScreeningJob *job)
{
    job_free(*place);
    *place = job;
}

/* Analyses the job that waits, with the lock released. */
static void work_once(Engine *engine)
{
    Screener *screener = &engine->screener;
    ScreeningJob *job = screener->running = screener->waiting;
    screener->waiting = NULL;
    pthread_mutex_unlock(&engine->lock);
    job_run(job, &screener->cancelled);
    pthread_mutex_lock(&engine->lock);
    screener->running = NULL;
    if (atomic_load(&screener->cancelled))
        job_free(job);
    else
        replace(&screener->done, job);
    engine_announce(engine);
}

static bool has_work(const Screener *screener)
{
    return screener->waiting && !screener->running;
}

static void *keep_screening(void *context)
{
    Engine *engine = context;
    pthread_mutex_lock(&engine->lock);
    while (!atomic_load(&engine->screener.cancelled))
        if (has_work(&engine->screener))
            work_once(engine);
        else
            engine_wait(engine);
    pthread_mutex_unlock(&engine->lock);
    return NULL;
}

static bool is_small(const Case *grid)
{
    return (int64_t)contingency_count(grid) * grid->buses.count <= SMALL_CASE;
}

static void submit(Engine *engine, ScreeningJob *job)
{
    Screener *screener = &engine->screener;
    job->number = ++screener->submitted;
    if (is_small(&job->grid)) {
        job_run(job, NULL);
        replace(&screener->done, job);
        return;
    }
    replace(&screener->waiting, job);
    if (engine->clock.running && !screener->has_thread)
        screener->has_thread = pthread_create(&screener->thread, NULL, keep_screening, engine) == 0;
    pthread_cond_broadcast(&engine->changed);
}

/* Sees to it that the present state is analysed. Returns the number of the job that has it, or 0 if the state
 * is not known. */
static int64_t ask(Engine *engine)
{
    Screener *screener = &engine->screener;
    ScreeningJob *now = job_of_now(engine, &screener->fault);
    ScreeningJob *const known[] = {screener->done, screener->running, screener->waiting};
    if (!now)
        return 0;
    for (int i = 0; i < COUNT(known); i++)
        if (known[i] && same_state(known[i], now)) {
            known[i]->time = now->time;
            known[i]->epoch = now->epoch;
            job_free(now);
            if (known[i] != screener->waiting)
                replace(&screener->waiting, NULL);
            return known[i]->number;
        }
    submit(engine, now);
    return screener->submitted;
}

/* A result from before a rewind is of a moment that has not happened, so it is not shown even as an old one.
 */
static Screening report(Engine *engine, int64_t present)
{
    const ScreeningJob *done = engine->screener.done;
    if (!present)
        return (Screening){.fault = engine->screener.fault.message};
    if (!done || done->epoch != engine->epoch)
        return (Screening){0};
    bool failed = done->fault.kind != ERROR_NONE;
    return (Screening){failed ? NULL : &done->analysis, failed ? done->fault.message : NULL, done->time,
                       done->number == present && done->time >= engine_now(engine)};
}

/* The thread is not given the state of a trial, because other desks would be shown its result. */
Screening screening_latest(Engine *engine)
{
    enum { NO_SUCH_JOB = -1 };
    return report(engine, engine->in_trial && !is_small(&engine->world.grid) ? NO_SUCH_JOB : ask(engine));
}

static bool has_result_since(const Engine *engine, int64_t wanted, int64_t present)
{
    const ScreeningJob *done = engine->screener.done;
    return done && (done->number >= wanted || done->number == present) && done->epoch == engine->epoch;
}

Screening screening_await(Engine *engine)
{
    Screener *screener = &engine->screener;
    int64_t wanted = ask(engine), present = wanted;
    while (present && !has_result_since(engine, wanted, present)) {
        if (engine->clock.stopping)
            return (Screening){.fault = "the backend is stopping"};
        if (!screener->has_thread && has_work(screener))
            work_once(engine);
        else
            engine_wait(engine);
        present = ask(engine);
    }
    return report(engine, present);
}

void screening_close(Engine *engine)
{
    Screener *screener = &engine->screener;
    pthread_mutex_lock(&engine->lock);
    atomic_store(&screener->cancelled, true);
    pthread_cond_broadcast(&engine->changed);
    pthread_mutex_unlock(&engine->lock);
    if (screener->has_thread)
        pthread_join(screener->thread, NULL);
    job_free(screener->waiting);
    job_free(screener->done);
}
