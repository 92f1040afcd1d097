/* The running simulation. A thread of its own moves the clock and runs the markets. It solves with the lock
 * released, so that requests never wait for the solver. Everything else happens with the lock held. */
#pragma once

#include <pthread.h>

#include "backend/engine/results.h"
#include "backend/engine/statements.h"
#include "backend/engine/tally.h"
#include "backend/engine/world.h"

typedef struct Engine {
    World world;
    Store store;
    Results results[MARKET_COUNT];
    Topology spare; /* for what a request solves, with the lock held */
    Tallies tallies;
    Statements statements;

    /* A rehearsal reads the history with the lock released, so nothing is published while one is under way.
     */
    Topology stages[2];
    bool rehearsing, publisher_waits;

    /* The clock never passes the publication time of a run that has not been published. */
    ClockState clock;
    double anchor_time,
        anchor_wall; /* a running clock read anchor_time when the stopwatch read anchor_wall */
    Instant goal;    /* where a step is taking the clock, or 0 */
    Instant saved_time;

    int64_t revision; /* rises with every result, entry and interval */
    int64_t actions;  /* rises with every change to the desk */
    int failed_runs;  /* since it was opened */
    Error fault;      /* why the clock stopped by itself; cleared by the next clock command */

    pthread_mutex_t lock;
    pthread_cond_t changed;
    pthread_t thread;
    bool running, stopping;
} Engine;

#define SLOWEST_SPEED 0.01
#define FASTEST_SPEED 100000

typedef struct {
    const char *db;
    const CaseFiles *files; /* NULL to resume whatever the database holds */
    bool paused;
    /* These are for a new database only. */
    const char *start; /* a TIME, or NULL for the start of the case */
    double speed;
    Instant warm_up; /* seconds of results to have before the start */
} EngineOptions;

/* Starts or resumes the database, and publishes every run that is due. A case that is refused leaves no file.
 */
bool engine_open(Engine *engine, const EngineOptions *options, Notes *notes, Error *error);

/* Lets the clock go, and stops it again. Stopping wakes every request that waits. */
void engine_start(Engine *engine);
void engine_stop(Engine *engine);
void engine_close(Engine *engine);

/* For an engine that has not been started: moves the clock on, and publishes each run on the way. */
bool engine_run_to(Engine *engine, Instant time, Error *error);

/* Locking also brings the clock up to date. */
void engine_lock(Engine *engine);
void engine_unlock(Engine *engine);

/* What a command does, once it has been checked. */
typedef struct {
    Change change;
    bool moves_clock; /* the next three hold only if so */
    bool paused;
    double speed;
    Instant goal;
} Effect;

/* Journals the command, and only then applies it. */
bool engine_commit(Engine *engine, const Effect *effect, const char *user, const char *command, Error *error);

/* Waits until no step is under way. Fails if a fault stopped it. */
bool engine_await_goal(Engine *engine, Error *error);

/* Waits for up to `seconds` until the revision is another. */
void engine_await_revision(Engine *engine, int64_t revision, double seconds);

/* clock.c, for engine.c. */
void engine_anchor_clock(Engine *engine);
void engine_announce(Engine *engine);
