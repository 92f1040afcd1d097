/* The engine: a case, the desk, the published results and the store, kept in step as the clock moves.
 *
 * One lock guards all of it. Unless its comment says otherwise, a function here is called with the lock held,
 * and a pointer that it returns is good until the lock is released. Before engine_start there is one thread,
 * and the lock is not needed. The clock's thread releases the lock while it solves a market run, so a request
 * never waits for the solver. clock.h has the clock, preview.h the previews and rewind.h the way back. */
#pragma once

#include "backend/engine/clock.h"
#include "backend/engine/instruction_usage.h"
#include "backend/engine/results.h"
#include "backend/engine/rewind.h"
#include "backend/engine/statements.h"
#include "backend/engine/world.h"

typedef struct {
    const char *db;
    const CaseFiles *files; /* NULL to resume whatever the database holds */
    bool paused;
    /* The next three apply only to a new database. */
    const char *start; /* a TIME, or NULL for the start of the case */
    double speed;
    Instant warm_up; /* seconds of results to publish before the start */
    const Store
        *original;     /* if set, the engine works on a copy of it, which is kept as `db` if that is set */
    const File *drill; /* a drill to give that copy, or NULL */
    bool live;
} EngineOptions;

/* Starts or resumes a database, and publishes every run that is due. Returns NULL on failure. A case that is
 * refused leaves no file. */
Engine *engine_open(const EngineOptions *options, Notes *notes, Error *error);

/* Opens an engine that has no case and runs no market. It keeps the prices that `follower` fetches. */
struct Follower;
Engine *engine_open_to_follow(const char *db, struct Follower *follower, Error *error);

/* Stops the clock and frees the engine. Call it without the lock. */
void engine_close(Engine *engine);

/* The lock. Taking it also brings the clock up to date. */
void engine_lock(Engine *engine);
void engine_unlock(Engine *engine);

/* Releases the lock until another thread announces a change. Call it in a loop that tests for the change. */
void engine_wait(Engine *engine);

/* Raises the revision and wakes every thread that waits. */
void engine_announce(Engine *engine);

/* Returns a number that rises with every result, journal entry and minute. */
int64_t engine_revision(const Engine *engine);

/* Waits for up to `seconds`, until the revision is no longer `revision`. */
void engine_await_revision(Engine *engine, int64_t revision, double seconds);

/* Release the lock for long work that reads the case or the desk, and take it again. A rewind, which replaces
 * them, waits for that work to end. */
void engine_begin_reading(Engine *engine);
void engine_end_reading(Engine *engine);

/* Release the lock to read a large report, and take it again. One report is read at a time, to bound memory.
 */
void engine_begin_import(Engine *engine);
void engine_end_import(Engine *engine);

/* What the engine holds. The desk changes only through engine_commit. */
const Case *engine_grid(const Engine *engine);
const Desk *engine_desk(const Engine *engine);
const History *engine_history(const Engine *engine);
const Drill *engine_drill(const Engine *engine); /* NULL if the case has none */
const Store *engine_store(const Engine *engine);
struct Follower *engine_follower(const Engine *engine); /* NULL unless it was opened to follow OASIS */
bool engine_is_live(const Engine *engine);              /* it follows the wall clock */
bool engine_is_replay(const Engine *engine);            /* it plays a stored shift, and takes no action */

/* These are caches, which fill as they are read. */
Results *engine_results(Engine *engine, Market market);
UsageCache *engine_usage_cache(Engine *engine);
Topology *engine_spare_topology(Engine *engine); /* for what a request solves with the lock held */

/* Returns the input of a market run, from the desk as it stands. It is good until the spare topology is used
 * again. */
RunInput engine_run_input(Engine *engine, Arena *arena, Market market, Instant start);

/* The figures of the status that take some work to find. The engine keeps the last summary for every console
 * to share. */
typedef struct {
    int64_t revision;
    Instant time;
    int active_alarms, new_alarms; /* a shelved alarm counts as neither */
    Error first_new_alarm;
    double load_mw, net_import_mw;
    double frequency_hz, ace_mw; /* NAN in live operation, where nothing reports them */
    bool is_measured;            /* the figures change by the second */
} StatusSummary;

StatusSummary *engine_status_summary(Engine *engine);

/* Returns the span of a market's binding intervals so far. */
Window engine_published(const Engine *engine, Market market);

/* Returns the start of a market's first interval that an action given now can still change. */
Instant engine_first_open(const Engine *engine, Market market);

/* Returns how many market runs have failed since the engine was opened. */
int engine_failed_runs(const Engine *engine);

/* Returns the number of the last journal entry that was applied. */
int64_t engine_seq(const Engine *engine);

/* Reads the journal entries of the present branch, from a time on. */
bool engine_journal(const Engine *engine, Arena *arena, Instant from, Entries *entries, Error *error);

/* What a command does, once it has been checked. */
typedef struct {
    Change change;
    bool moves_clock; /* the next four hold only if so */
    bool paused, watches;
    double speed;
    Instant goal;
    const Moment *rewinds_to;                                                  /* or NULL */
    bool (*write_more)(const Store *store, const void *context, Error *error); /* as in an Entry */
    const void *context;
    bool is_secret;   /* its reply must not be stored */
    bool is_needless; /* it would change nothing, and so is not journalled */
} Effect;

/* Checks that the change can be read back, journals it, and only then applies it. `entry` needs its user, its
 * command and its origin. A failure changes nothing. */
bool engine_commit(Engine *engine, const Effect *effect, Entry entry, Error *error);

/* The same for several changes, each with its entry. One transaction journals them all. */
bool engine_commit_all(Engine *engine, Changes changes, Entries entries, Error *error);

/* A trial puts a copy in the desk's place, so that each action of a batch can be checked against the desk as
 * the earlier ones leave it. Nothing is journalled. The lock must not be released until engine_end_trial has
 * put back the real desk, which engine_begin_trial returns. */
Desk engine_begin_trial(Engine *engine, Arena *arena);
bool engine_try(Engine *engine, const Change *change, const char *user, Error *error);
void engine_end_trial(Engine *engine, const Desk *real);

/* Returns why the last command could not be journalled. Its kind is ERROR_NONE if it was. */
const Error *engine_journal_fault(const Engine *engine);

/* The simulation acts on each minute, after the runs that are due, and again after each command of a person.
 * The engine knows it only as a session and a function to call. Both are NULL if there is none. */
struct Session;
typedef bool SimulationStep(Engine *engine, bool on_the_minute, Error *error);
void engine_attach_session(Engine *engine, struct Session *session, SimulationStep *step);
struct Session *engine_session(const Engine *engine);

/* Lets the simulation answer a person's command. */
bool engine_simulate_answer(Engine *engine, Error *error);
