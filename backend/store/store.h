/* The database: a copy of the case, the journal, the published results and the clock. Every write is one
 * transaction, and each saves the clock with it. One thread at a time may use a store. */
#pragma once

#include "backend/formats/case_files.h"
#include "backend/runs/run.h"
#include "backend/settlement/book.h"
#include "backend/store/digest.h"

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

/* Opens a copy of a database as it is at one moment, even beside its backend, and leaves the original alone.
 * That need have no more than its path. With no `path` the copy is gone once it is closed. */
bool store_copy(Store *copy, const Store *original, const char *path, Error *error);

typedef struct {
    Instant began; /* the markets have run from the intervals that hold this time */
    Instant time;
    double speed;
    bool paused;
    Instant directed; /* the last minute in which the simulation has acted */
    bool watches;     /* it pauses at a new alarm */
    Day live_since;   /* or 0 */
} ClockState;

/* Fills an empty store. */
bool store_start(Store *store, const CaseFiles *files, const ClockState *clock, Error *error);
bool store_read_case(const Store *store, Arena *arena, CaseFiles *files, Error *error);
bool store_write_file(const Store *store, CaseFile which, const File *file, Error *error);
bool store_read_clock(const Store *store, ClockState *clock, Error *error);
bool store_save_clock(const Store *store, const ClockState *clock, Error *error);

/* Who made an entry, if not a person: the grid, a feed of telemetry, or else the drill's event with this
 * number. */
enum { ORIGIN_PERSON, ORIGIN_GRID = -1, ORIGIN_TELEMETRY = -2 };

typedef struct {
    int64_t seq; /* from 1 */
    Instant time, wall_time;
    const char *user, *command;
    const char *change; /* as change_write gives it; NULL if the command moved only the clock */
    int64_t parent;     /* the entry that it follows: the one before, unless it is a rewind */
    int origin;

    /* What else is stored with it, in the same transaction. These are not read back. */
    const struct Receipt *receipt;
    bool (*write_more)(const Store *store, const void *context, Error *error);
    const void *context;
} Entry;

/* What a request with a key was answered, so that it is not done again. */
typedef struct Receipt {
    const char *key, *digest; /* the second is of its arguments */
    const char *reply;
    int64_t seq;
} Receipt;

/* Leaves its reply NULL if this user has not used its key. */
bool receipt_find(const Store *store, Arena *arena, const char *user, Receipt *receipt, Error *error);

typedef LIST(Entry) Entries;

static inline bool entry_is_rewind(const Entry *entry)
{
    return entry->parent != entry->seq - 1 || text_starts(entry->command, "sim rewind ");
}

/* The entry is on the disk when this returns. */
bool journal_append(const Store *store, const Entry *entry, const ClockState *clock, Error *error);

/* Those of every branch from a time on. Telemetry is most of a live journal, and only its latest word counts,
 * so that from before `telemetry_from` comes without its change. */
bool journal_read(const Store *store, Arena *arena, Instant from, Instant telemetry_from, Entries *entries,
                  Error *error);

/* The last actions of people since a time, newest first. */
bool journal_read_recent(const Store *store, Arena *arena, Instant from, Entries *entries, Error *error);

/* Checks that the case and each entry give the hashes that are stored, up to the seal, which is returned. */
bool journal_check_chain(const Store *store, Digest *seal, Error *error);

/* The entry `last` and those that it follows from, as far back as `entries` go. */
Entries journal_lineage(Arena *arena, Entries entries, int64_t last);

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

/* Sets the key's seq, to NEVER if there is no such result. */
bool archive_read_seq(const Store *store, RunKey *key, Error *error);

/* A moment from which the runs can be made again, because its advisory intervals have been kept. */
typedef struct {
    Instant time;
    int64_t seq;
    Instant published[MARKET_COUNT]; /* up to when */
} Checkpoint;

/* Fills an empty history as it was at a checkpoint, or with none after the last run. */
bool archive_read_history(const Store *store, const Case *grid, const Checkpoint *checkpoint,
                          History *history, Error *error);

/* checkpoints.c. The first keeps the advisory intervals as they are now. The second finds the last that is no
 * later than a time and an entry; if there is none, all of it is zero. */
bool checkpoint_write(const Store *store, const Checkpoint *checkpoint, Error *error);
bool checkpoint_find(const Store *store, Instant time, int64_t seq, Checkpoint *checkpoint, Error *error);

/* Journals a rewind, and drops all that was published or settled after `point`, whose history this is. */
bool checkpoint_return(const Store *store, const Case *grid, const Checkpoint *point, const History *history,
                       const Entry *entry, const ClockState *clock, Error *error);

/* A step of a run, and when it was published. */
typedef struct {
    Instant time;
    Report report;
} Step;

typedef LIST(Step) Steps;

/* Those that were published within a window, oldest first; or the last of each process by a time. */
bool archive_read_steps(const Store *store, Arena *arena, Window window, Steps *steps, Error *error);
bool archive_read_last_steps(const Store *store, Arena *arena, Instant time, Steps *steps, Error *error);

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
