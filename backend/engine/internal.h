/* The engine's fields, for the files of this folder alone. The lock guards every one, with the exceptions
 * that are noted here. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>

#include "backend/analysis/outlook.h"
#include "backend/engine/engine.h"

/* clock.c changes it. A commit sets the state and the goal, and so does a rewind. */
typedef struct {
    ClockState state;   /* the part that is stored */
    Instant end;        /* of the case, the drill or the replay */
    Instant goal;       /* where a step is taking the clock, or 0 */
    Instant saved_time; /* the time in the store */
    double anchor_time; /* a running clock read this time... */
    double anchor_wall; /* ...when the stopwatch read this */
    Error fault;
    pthread_t thread;
    bool running, stopping;
} Clock;

/* A preview reads the history with the lock released, so nothing is published while one runs. */
typedef struct {
    Topology base, changed; /* the preview that runs has them to itself, without the lock */
    bool running;
    bool publisher_waits; /* a run is solved and waits to be published, so no other preview starts */
} Previews;

/* The journal entries of one branch, while a replay or a rewind applies them again. */
typedef struct {
    Arena arena;
    Entries entries;
    int next;
    Instant last_run; /* when the last run that was made again had been published */
} ReplayJournal;

/* The contingency analyses of screening.c. A job moves from `waiting` through `running` to `done`. */
typedef struct {
    struct ScreeningJob *waiting, *running, *done; /* each may be NULL */
    int64_t submitted;                             /* the number of the newest job */
    Error fault;                                   /* why the grid's state could not be read */
    pthread_t thread;
    bool has_thread;
    atomic_bool cancelled; /* the job that runs reads this without the lock */
} Screener;

/* The last outlook, and the state that it was made for. */
typedef struct {
    int64_t actions, seq;
    Instant runs; /* the sum of the times to which the markets have published */
    Instant present;
    Arena arena;
    Outlook points;
} KeptOutlook;

struct Engine {
    /* These do not change once the clock has started. */
    bool live, replays;
    struct Follower *follower;
    struct Studies *studies; /* those that are taken from this engine */
    struct Study *study;     /* the one whose copy this engine is */
    struct Session *session;
    SimulationStep *simulate;

    /* The clock's thread reads the world's history and topology without the lock while it solves. */
    World world;
    Store store;
    Results results[MARKET_COUNT];
    Instant closed_to[MARKET_COUNT]; /* a run that is being solved up to here takes in no more actions */
    int failed_runs;
    Error journal_fault;
    bool in_trial; /* the world's desk is a copy, on which a batch is being checked */

    Clock clock;
    Previews previews;
    Screener screener;
    ReplayJournal replay;

    Topology spare;
    UsageCache usage_cache;
    Statements statements; /* their holder reads them without the lock */
    KeptOutlook outlook;
    StatusSummary summary;

    int64_t revision; /* rises with every result, entry and minute */
    int64_t actions;  /* rises with every change to the desk */
    int64_t epoch;    /* rises with every rewind */

    pthread_mutex_t lock;
    pthread_cond_t changed;
    int readers;    /* threads that read the world with the lock released */
    int rewinders;  /* threads that wait for the readers to finish */
    bool importing; /* a report is being read */
};

/* clock.c */
void clock_advance(Engine *engine);         /* brings a running clock up to date, as far as it may go */
void clock_anchor(Clock *clock);            /* makes the clock run on from its present time */
bool clock_simulates(const Engine *engine); /* whether the simulation acts on each minute */

/* lock.c */
void lock_init(Engine *engine);
void lock_wait_until(Engine *engine, double stopwatch_time);

/* publisher.c. Returns when the next run is due, and sets its market. */
Instant publisher_next_run(const Engine *engine, Market *market);

/* How a run is solved: with the lock held; with it released, so that an action can overtake the run; or with
 * it released and the run closed to further actions. */
typedef enum { SOLVE_LOCKED, SOLVE_OPEN, SOLVE_CLOSED } Solving;

/* Solves and publishes a market's next run. Clears `stands` if an action overtook it and it was thrown away.
 */
bool publisher_run(Engine *engine, Market market, Solving how, bool *stands, Error *error);
bool publisher_run_until(Engine *engine, Instant time, Error *error);

/* screening.c. Ends its thread and frees its results. Call it without the lock. */
void screening_close(Engine *engine);

/* state.c */
bool state_load(Engine *engine, Error *error);
void state_open_results(Engine *engine);

/* downtime.c */
bool downtime_note(Engine *engine, Notes *notes, Error *error);

/* rewind.c */
bool rewind_to(Engine *engine, Moment moment, Entry entry, Error *error);
bool rewind_play_journal(Engine *engine, Moment until, Error *error);
