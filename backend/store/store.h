/* The database: a copy of the case, the journal, the published results and the clock. Every write is one
 * transaction, and each saves the clock with it. One thread at a time may use a store. */
#pragma once

#include "backend/formats/case_files.h"
#include "backend/market/outcome.h"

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

/* Adds the binding interval, and replaces the market's advisory intervals. */
bool archive_write(const Store *store, const Case *grid, RunKey key, const Run *run, const ClockState *clock,
                   Error *error);
bool archive_read(const Store *store, Arena *arena, const Case *grid, RunKey key, Outcome *outcome,
                  Error *error);

/* The market's last run; empty if it has had none. */
bool archive_read_latest(const Store *store, Arena *arena, const Case *grid, Market market, Run *run,
                         Error *error);

/* Every run, in the order it was published. */
bool archive_list(const Store *store, Arena *arena, RunKeys *keys, Error *error);
