/* The database: a copy of the case, the journal, the published results and the clock. Every write is one
 * transaction, which also saves the clock. Only one thread at a time may use a store. */
#pragma once

#include "backend/formats/case_files.h"
#include "backend/runs/run.h"
#include "backend/settlement/postings.h"
#include "backend/store/digest.h"

typedef struct {
    struct sqlite3 *db;
    const char *path;
    int lock;   /* a locked descriptor that keeps a second backend from writing, or 0 */
    bool empty; /* the database holds no case yet */
} Store;

typedef enum {
    STORE_READ,   /* works beside a running backend */
    STORE_RESUME, /* the file must exist */
    STORE_CREATE  /* the file is created if it does not exist */
} StoreMode;

/* Opens a database. An older format is brought up to date, and a newer one is refused. Call store_close even
 * if this fails. */
bool store_open(Store *store, const char *path, StoreMode mode, Error *error);
void store_close(Store *store);

/* Opens a consistent copy of a database, even while its backend runs, and leaves the original unchanged.
 * `original` needs only its path set. If `path` is NULL, the copy is deleted when it is closed. */
bool store_copy(Store *copy, const Store *original, const char *path, Error *error);

typedef struct {
    Instant began; /* the markets have run from the intervals that hold this time */
    Instant time;
    double speed;
    bool paused;
    Instant directed; /* the last minute in which the simulation has acted */
    bool watches;     /* the clock pauses at each new alarm */
    Day live_since;   /* the first day of live operation, or 0 */
} ClockState;

/* Writes the case and the clock into an empty store. */
bool store_start(Store *store, const CaseFiles *files, const ClockState *clock, Error *error);
bool store_read_case(const Store *store, Arena *arena, CaseFiles *files, Error *error);
bool store_write_file(const Store *store, CaseFile which, const File *file, Error *error);
bool store_read_clock(const Store *store, ClockState *clock, Error *error);
bool store_save_clock(const Store *store, const ClockState *clock, Error *error);

/* Who made a journal entry: a person, the simulated grid or a telemetry feed. A positive origin is the number
 * of a drill's event. */
enum { ORIGIN_PERSON, ORIGIN_GRID = -1, ORIGIN_TELEMETRY = -2 };

typedef struct {
    int64_t seq; /* from 1 */
    Instant time, wall_time;
    const char *user, *command;
    const char *change; /* as change_write gives it; NULL if the command moved only the clock */
    int64_t parent;     /* the entry that this one follows: the last, except for a rewind */
    int origin;

    /* Other data to store in the same transaction as the entry. Reading the journal does not set these. */
    const struct Receipt *receipt;
    bool (*write_more)(const Store *store, const void *context, Error *error);
    const void *context;
} Entry;

/* The reply to a request that had an idempotency key, kept so that a retry is not carried out twice. */
typedef struct Receipt {
    const char *key, *digest; /* the digest is of the request's arguments */
    const char *reply;
    int64_t seq;
} Receipt;

/* Looks up the receipt's key. Leaves the reply NULL if this user has not used that key. */
bool receipt_find(const Store *store, Arena *arena, const char *user, Receipt *receipt, Error *error);

typedef LIST(Entry) Entries;

static inline bool entry_is_rewind(const Entry *entry)
{
    return entry->parent != entry->seq - 1 || text_starts(entry->command, "sim rewind ");
}

/* Appends entries to the journal in one transaction. They are on the disk when this returns. */
bool journal_append(const Store *store, Entries entries, const ClockState *clock, Error *error);

/* Reads the entries from a time on, including those that a rewind abandoned. Telemetry is most of a live
 * journal and only its latest values count, so telemetry entries from before `telemetry_from` come without
 * their change. */
bool journal_read(const Store *store, Arena *arena, Instant from, Instant telemetry_from, Entries *entries,
                  Error *error);

/* Reads the latest commands that people gave since a time, newest first. */
bool journal_read_recent(const Store *store, Arena *arena, Instant from, Entries *entries, Error *error);

/* Checks the hash chain from the case through every entry to the seal, and sets `seal` to its last hash. */
bool journal_check_chain(const Store *store, Digest *seal, Error *error);

/* Returns entry `last` and its chain of parents, as far back as `entries` go. */
Entries journal_lineage(Arena *arena, Entries entries, int64_t last);

/* Which run a result came from. */
typedef struct {
    Market market;
    Instant start;
    int64_t seq; /* the last journal entry that the run saw */
} RunKey;

typedef LIST(RunKey) RunKeys;

/* Stores a run's binding intervals and step reports, and replaces the advisory intervals of its market and of
 * STUC. */
bool archive_write(const Store *store, const Case *grid, RunKey key, const Publication *publication,
                   const ClockState *clock, Error *error);
bool archive_read(const Store *store, Arena *arena, const Case *grid, RunKey key, Outcome *outcome,
                  Error *error);

/* Sets the key's seq to that of the stored result, or to NEVER if there is none. */
bool archive_read_seq(const Store *store, RunKey *key, Error *error);

/* A moment from which the runs can be repeated, because the advisory intervals of that moment have been kept.
 */
typedef struct {
    Instant time;
    int64_t seq;
    Instant published[MARKET_COUNT]; /* by market: the end of the published intervals */
} Checkpoint;

/* Fills an empty history as it was at a checkpoint, or if `checkpoint` is NULL as it is after the last run.
 */
bool archive_read_history(const Store *store, const Case *grid, const Checkpoint *checkpoint,
                          History *history, Error *error);

/* Stores a checkpoint, with a copy of the present advisory intervals. */
bool checkpoint_write(const Store *store, const Checkpoint *checkpoint, Error *error);

/* Finds the last checkpoint that is no later than `time` and `seq`. If there is none, `checkpoint` is all
 * zero. */
bool checkpoint_find(const Store *store, Instant time, int64_t seq, Checkpoint *checkpoint, Error *error);

/* Journals a rewind, and deletes all that was published or settled after `point`. `history` is the history at
 * that checkpoint. */
bool checkpoint_return(const Store *store, const Case *grid, const Checkpoint *point, const History *history,
                       const Entry *entry, const ClockState *clock, Error *error);

/* A step of a run, and when it was published. */
typedef struct {
    Instant time;
    Report report;
} Step;

typedef LIST(Step) Steps;

/* Finds whether the run of FMM or RTD that binds this interval failed. */
bool archive_read_failed(const Store *store, Window binding, bool *failed, Error *error);

/* Reads the steps that were published within a window, oldest first. */
bool archive_read_steps(const Store *store, Arena *arena, Window window, Steps *steps, Error *error);

/* Reads the last step of each process that was published by `time`. */
bool archive_read_last_steps(const Store *store, Arena *arena, Instant time, Steps *steps, Error *error);

/* Identifies one version of a day's statement. Each correction makes a new version. */
typedef struct {
    Day day;
    int version;
} StatementKey;

typedef LIST(Lines) LineLists;

Buffer statement_pack(Arena *arena, LineLists parts);
bool statement_write(const Store *store, StatementKey key, Buffer packed, Error *error);

/* Reads a stored statement. Leaves `lines` with no items if there is no such statement. */
bool statement_read(const Store *store, Arena *arena, const Case *grid, int party_count, StatementKey key,
                    Lines *lines, Error *error);

/* Lists every binding interval, in the order of publication. */
bool archive_list(const Store *store, Arena *arena, RunKeys *keys, Error *error);
