/* The database: a copy of the case, the journal, the published results and the clock. Every write is one
 * transaction, and each saves the clock with it. One thread at a time may use a store. */
#pragma once

#include "backend/formats/case_files.h"
#include "backend/runs/run.h"
#include "backend/settlement/book.h"

typedef struct {
    struct sqlite3 *db;
    const char *path;
    int lock;   /* a descriptor of the file, held so that no second backend writes to it; else 0 */
    bool empty; /* it holds no case yet */
} Store;

typedef enum {
    STORE_READ,   /* works beside a running backend */
    STORE_RESUME, /* the file must exist */
    STORE_CREATE  /* if it does not */
} StoreMode;

/* Brings an older format up to date, and refuses a newer one. Call store_close even if it fails. */
bool store_open(Store *store, const char *path, StoreMode mode, Error *error);
void store_close(Store *store);

typedef struct {
    Instant began; /* the markets have run from the intervals that hold this time */
    Instant time;
    double speed;
    bool paused;
} ClockState;

/* Fills an empty store. */
bool store_start(Store *store, const CaseFiles *files, const ClockState *clock, Error *error);
bool store_read_case(const Store *store, Arena *arena, CaseFiles *files, Error *error);
bool store_read_clock(const Store *store, ClockState *clock, Error *error);
bool store_save_clock(const Store *store, const ClockState *clock, Error *error);

typedef struct {
    int64_t seq; /* from 1 */
    Instant time, wall_time;
    const char *user, *command;
    const char *change; /* as change_write gives it; NULL if the command moved only the clock */
} Entry;

typedef LIST(Entry) Entries;

/* The entry is on the disk when this returns. */
bool journal_append(const Store *store, const Entry *entry, const ClockState *clock, Error *error);
bool journal_read(const Store *store, Arena *arena, Entries *entries, Error *error);

/* Which run a result came from. */
typedef struct {
    Market market;
    Instant start;
    int64_t seq; /* the last journal entry that it saw */
} RunKey;

typedef LIST(RunKey) RunKeys;

/* Adds the binding intervals and the reports, and replaces the advisory intervals of its market and of STUC.
 */
bool archive_write(const Store *store, const Case *grid, RunKey key, const Publication *publication,
                   const ClockState *clock, Error *error);
bool archive_read(const Store *store, Arena *arena, const Case *grid, RunKey key, Outcome *outcome,
                  Error *error);

/* Sets the key's seq. */
bool archive_read_seq(const Store *store, RunKey *key, Error *error);

/* Fills an empty history as it was after the last run. */
bool archive_read_history(const Store *store, const Case *grid, History *history, Error *error);

/* A step of a run, and when it was published. */
typedef struct {
    Instant time;
    Report report;
} Step;

typedef LIST(Step) Steps;

/* Those that were published within a window, oldest first; or the last of each process. */
bool archive_read_steps(const Store *store, Arena *arena, Window window, Steps *steps, Error *error);
bool archive_read_last_steps(const Store *store, Arena *arena, Steps *steps, Error *error);

/* A day that has ended, as it was settled under so many corrections. */
typedef struct {
    Day day;
    int version;
} StatementKey;

typedef LIST(Lines) LineLists;

Buffer statement_pack(Arena *arena, LineLists parts);
bool statement_write(const Store *store, StatementKey key, Buffer packed, Error *error);

/* Leaves the lines with no items if there is no such statement. */
bool statement_read(const Store *store, Arena *arena, const Case *grid, int party_count, StatementKey key,
                    Lines *lines, Error *error);

/* Every binding interval, in the order it was published. */
bool archive_list(const Store *store, Arena *arena, RunKeys *keys, Error *error);
