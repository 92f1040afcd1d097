/* The running simulation. A thread of its own moves the clock and runs the markets. It solves with the lock
 * released, so that requests never wait for the solver. Everything else happens with the lock held. */
#pragma once

#include <pthread.h>

#include "backend/engine/results.h"
#include "backend/engine/statements.h"
#include "backend/engine/tally.h"
#include "backend/engine/world.h"

/* The entries of one branch, as they are applied again. */
typedef struct {
    Arena arena;
    Entries entries;
    int next;
    Instant last_run; /* when the last that was made again was published */
} ReplayJournal;

/* What every console is told, and takes some work to find. */
typedef struct {
    int64_t revision;
    Instant time;
    int standing, fresh; /* alarms */
    Error first_fresh;
    double load_mw, frequency_hz, ace_mw; /* the last two are NAN unless it is measured */
} StatusSummary;

typedef struct Engine {
    World world;
    Store store;
    Results results[MARKET_COUNT];
    Topology spare; /* for what a request solves, with the lock held */
    Tallies tallies;
    Statements statements;
    StatusSummary summary; /* the last that was taken */

    /* A rehearsal reads the history with the lock released, so nothing is published while one is under way.
     */
    Topology stages[2];
    bool previewing, publisher_waits;

    Instant closed_to[MARKET_COUNT]; /* a run that is being solved up to here takes in no more actions */
    int busy, halting; /* how many read the world with the lock released; and wait to change all of it */
    bool importing;    /* a report is being read, with the lock released */
    int64_t epoch;     /* rises with every rewind */

    bool live;    /* it follows the wall clock */
    bool replays; /* it plays the tape of a stored shift, and takes no action */
    ReplayJournal replay;

    /* What acts in the simulation: on each minute, after the runs that are due; and after each command of a
     * person. */
    struct Session *session;
    bool (*direct)(struct Engine *engine, bool on_the_minute, Error *error);

    Instant end; /* of the case, the drill or the replay */

    /* The clock never passes the publication time of a run that has not been published. */
    ClockState clock;
    double anchor_time,
        anchor_wall; /* a running clock read anchor_time when the stopwatch read anchor_wall */
    Instant goal;    /* where a step is taking the clock, or 0 */
    Instant saved_time;

    int64_t revision;          /* rises with every result, entry and interval */
    int64_t actions;           /* rises with every change to the desk */
    int failed_runs;           /* since it was opened */
    Error stored_fault;        /* why the last command could not be journalled, if it could not */
    struct Follower *follower; /* if it only follows OASIS, and has no world */
    Error fault;               /* why the clock stopped by itself; cleared by the next clock command */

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
    /* Or else it works on a copy of this, which is kept as `db` if that is given. */
    const Store *original;
    const File *drill; /* for the copy to have, or NULL */
    bool live;
} EngineOptions;

/* Starts or resumes the database, and publishes every run that is due. A case that is refused leaves no file.
 */
bool engine_open(Engine *engine, const EngineOptions *options, Notes *notes, Error *error);

/* The entries of the present branch from a time on. */
bool engine_journal(const Engine *engine, Arena *arena, Instant from, Entries *entries, Error *error);

/* An engine with its lock and nothing else. */
void engine_init(Engine *engine);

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
    bool moves_clock; /* the next four hold only if so */
    bool paused, watches;
    double speed;
    Instant goal;
    const struct Moment *rewinds_to;                                           /* or NULL */
    bool (*write_more)(const Store *store, const void *context, Error *error); /* as in an Entry */
    const void *context;
    bool is_secret;   /* its reply must not be stored */
    bool is_needless; /* it would change nothing, and so is not journalled */
} Effect;

/* Journals the command, and only then applies it. `entry` has its user, its command and its origin. */
bool engine_commit(Engine *engine, const Effect *effect, Entry entry, Error *error);

/* rewind.c. A moment of any branch: after this entry, at this time. */
typedef struct Moment {
    int64_t seq;
    Instant time;
    bool directed; /* the simulation has already acted at that time */
} Moment;

/* The moment of the present branch before anything was done at `time`. */
bool engine_moment_at(const Engine *engine, Instant time, Moment *moment, Error *error);

/* Waits until nothing reads the world with the lock released. */
void engine_await_quiet(Engine *engine);

/* Makes an engine that has been opened on a copy, and not started, a replay from `time`. */
bool engine_replay(Engine *engine, Instant time, Error *error);

/* Lets the simulation act, if that is due. */
bool engine_take_minute(Engine *engine, Error *error);

/* Waits until no step is under way. Fails if a fault stopped it. */
bool engine_await_goal(Engine *engine, Error *error);

/* Waits for up to `seconds` until the revision is another. */
void engine_await_revision(Engine *engine, int64_t revision, double seconds);

/* What the files of the engine share. */
bool engine_load_state(Engine *engine, Error *error);
bool engine_note_downtime(Engine *engine, Notes *notes, Error *error);
void engine_open_results(Engine *engine);
bool engine_rewind(Engine *engine, Moment moment, Entry entry, Error *error);
bool engine_play_journal(Engine *engine, Moment until, Error *error);
bool engine_publish_until(Engine *engine, Instant time, Error *error);
Instant engine_next_run(const Engine *engine, Market *market);
bool engine_ticks(const Engine *engine);
void engine_anchor_clock(Engine *engine);
void engine_announce(Engine *engine);
