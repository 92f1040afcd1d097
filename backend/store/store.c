/* Opens, migrates and copies the database, and reads and writes the case and the clock that it holds. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "backend/store/sql.h"

enum { FIRST_CHAINED_FORMAT = 4 };

#define APPLICATION_ID 0x67726463 /* "grdc" */

/* Step n takes the format from version n to n + 1. A step that has been released is never edited. */
static const char *const migrations[] = {
    "CREATE TABLE case_files (name TEXT PRIMARY KEY, bytes BLOB NOT NULL);"
    "CREATE TABLE clock (id INTEGER PRIMARY KEY CHECK (id = 1), began INTEGER NOT NULL, time INTEGER NOT "
    "NULL,"
    "  speed REAL NOT NULL, paused INTEGER NOT NULL);"
    "CREATE TABLE journal (seq INTEGER PRIMARY KEY, time INTEGER NOT NULL, wall_time INTEGER NOT NULL,"
    "  user TEXT NOT NULL, command TEXT NOT NULL, change TEXT);"
    "CREATE TABLE results (id INTEGER PRIMARY KEY, market TEXT NOT NULL, start INTEGER NOT NULL,"
    "  seq INTEGER NOT NULL, outcome BLOB NOT NULL, UNIQUE (market, start));"
    "CREATE TABLE advisory (market TEXT NOT NULL, start INTEGER NOT NULL, outcome BLOB NOT NULL,"
    "  PRIMARY KEY (market, start));",
    "CREATE TABLE steps (id INTEGER PRIMARY KEY, process TEXT NOT NULL, time INTEGER NOT NULL,"
    "  start INTEGER NOT NULL, until INTEGER NOT NULL, status TEXT NOT NULL, seconds REAL NOT NULL,"
    "  relaxed INTEGER NOT NULL, detail TEXT NOT NULL);"
    "CREATE INDEX steps_by_process ON steps (process, id);",
    "", /* the journal has kinds of change that an earlier version cannot read */
    "CREATE TABLE statements (day INTEGER NOT NULL, version INTEGER NOT NULL, lines BLOB NOT NULL, PRIMARY "
    "KEY (day, version));"
    "ALTER TABLE journal ADD COLUMN parent INTEGER;"
    "ALTER TABLE journal ADD COLUMN origin INTEGER NOT NULL DEFAULT 0;"
    "ALTER TABLE clock ADD COLUMN directed INTEGER NOT NULL DEFAULT 0;"
    "ALTER TABLE clock ADD COLUMN watches INTEGER NOT NULL DEFAULT 0;"
    "CREATE TABLE checkpoints (time INTEGER PRIMARY KEY, seq INTEGER NOT NULL, dam INTEGER NOT NULL,"
    "  fmm INTEGER NOT NULL, rtd INTEGER NOT NULL);"
    "CREATE TABLE kept_advisory (time INTEGER NOT NULL, market TEXT NOT NULL, start INTEGER NOT NULL,"
    "  outcome BLOB NOT NULL, PRIMARY KEY (time, market, start));"
    "ALTER TABLE journal ADD COLUMN hash TEXT;"
    "ALTER TABLE clock ADD COLUMN live_since INTEGER NOT NULL DEFAULT 0;"
    "CREATE TABLE seal (id INTEGER PRIMARY KEY CHECK (id = 1), seq INTEGER NOT NULL, hash TEXT NOT NULL);"
    "CREATE TABLE requests (user TEXT NOT NULL, key TEXT NOT NULL, seq INTEGER NOT NULL, digest TEXT NOT "
    "NULL,"
    "  reply TEXT NOT NULL, PRIMARY KEY (user, key));"
    "CREATE TABLE users (name TEXT PRIMARY KEY COLLATE NOCASE, roles TEXT NOT NULL);"
    "CREATE TABLE tokens (id INTEGER PRIMARY KEY, user TEXT NOT NULL COLLATE NOCASE, hash TEXT NOT NULL "
    "UNIQUE,"
    "  issued INTEGER NOT NULL, revoked INTEGER);"
    "CREATE TABLE oasis (kind TEXT NOT NULL, run TEXT NOT NULL, start INTEGER NOT NULL,"
    "  name TEXT NOT NULL COLLATE NOCASE, seconds INTEGER NOT NULL, value REAL, energy REAL, congestion REAL,"
    "  loss REAL, ghg REAL, PRIMARY KEY (kind, run, start, name)) WITHOUT ROWID;"
    "CREATE INDEX oasis_by_name ON oasis (name, kind, run, start);",
};

static bool read_integer(const Store *store, const char *sql, int *value, Error *error)
{
    Query query = sql_query(store, sql, NULL);
    *value = sql_row(&query) ? sqlite3_column_int(query.statement, 0) : 0;
    return sql_finish(&query, error);
}

/* Brings the schema from `version` up to date. The caller holds a transaction. */
static bool migrate(const Store *store, int version, Error *error)
{
    Arena scratch = {0};
    bool ok = true;
    for (; ok && version < COUNT(migrations); version++) {
        const char *script = arena_printf(&scratch, "%s PRAGMA application_id = %d; PRAGMA user_version = %d",
                                          migrations[version], APPLICATION_ID, version + 1);
        ok = sqlite3_exec(store->db, script, NULL, NULL, NULL) == SQLITE_OK ||
             FAIL_AT(error, store->path, 0, "%s", sqlite3_errmsg(store->db));
        ok = ok && (version + 1 != FIRST_CHAINED_FORMAT || journal_chain_all(store, error));
    }
    arena_free(&scratch);
    return ok;
}

static bool take_lock(Store *store, StoreMode mode, Error *error)
{
    int descriptor = open(
        store->path,
        O_CLOEXEC | (mode == STORE_READ ? O_RDONLY : O_RDWR) | (mode == STORE_CREATE ? O_CREAT : 0), 0600);
    if (descriptor < 0)
        return FAIL_AT(error, store->path, 0, "%s%s", strerror(errno),
                       mode == STORE_RESUME && errno == ENOENT ? "; to start a new database, name a case"
                                                               : "");
    store->lock = descriptor;
    return mode == STORE_READ || flock(descriptor, LOCK_EX | LOCK_NB) == 0 ||
           FAIL_AT(error, store->path, 0, "another gridcond is using this database");
}

/* Checks the file for damage before anything is written to it. */
static bool check_pages(const Store *store, Error *error)
{
    Query query = sql_query(store, "PRAGMA quick_check(1)", NULL);
    const char *answer = sql_row(&query) ? (const char *)sqlite3_column_text(query.statement, 0) : NULL;
    bool is_sound = answer && strcmp(answer, "ok") == 0;
    sqlite3_finalize(query.statement);
    return is_sound || FAIL_AT(error, store->path, 0,
                               "this database is damaged, and has been left as it is; go back to a backup");
}

static bool check_format(Store *store, StoreMode mode, Error *error)
{
    int application = 0, version = 0, tables = 0;
    if (!read_integer(store, "PRAGMA application_id", &application, error) ||
        !read_integer(store, "PRAGMA user_version", &version, error) ||
        !read_integer(store, "SELECT count(*) FROM sqlite_master", &tables, error))
        return false;
    store->empty = tables == 0;
    if (store->empty)
        return mode == STORE_CREATE || FAIL_AT(error, store->path, 0, "this database holds no case yet");
    if (application != APPLICATION_ID || version < 1)
        return FAIL_AT(error, store->path, 0, "this is not a gridcon database");
    if (version > COUNT(migrations))
        return FAIL_AT(error, store->path, 0,
                       "this database has format %d, from a later gridcon; this one reads up to %d", version,
                       COUNT(migrations));
    if (!check_pages(store, error))
        return false;
    return version == COUNT(migrations) ||
           (sql_begin(store, true, error) && sql_end(store, migrate(store, version, error), error));
}

/* SQLite gives special meanings to names such as ":memory:" and "file:x", unless a folder comes first. With
 * no name, SQLite makes a temporary file that is deleted on closing. */
static bool connect_to(Store *store, const char *path, Error *error)
{
    Arena scratch = {0};
    int status = sqlite3_open_v2(path ? arena_printf(&scratch, "%s%s", *path == '/' ? "" : "./", path) : "",
                                 &store->db, SQLITE_OPEN_READWRITE | (path ? 0 : SQLITE_OPEN_CREATE), NULL);
    arena_free(&scratch);
    if (status != SQLITE_OK)
        return FAIL_AT(error, store->path, 0, "%s", sqlite3_errstr(status));
    sqlite3_busy_timeout(store->db, 2000);
    return true;
}

bool store_copy(Store *copy, const Store *original, const char *path, Error *error)
{
    const char *from = original->path;
    Store source = {.path = from};
    *copy = (Store){.path = path ? path : from};
    bool ok = (original->db || ((access(from, R_OK) == 0 || FAIL_AT(error, from, 0, "%s", strerror(errno))) &&
                                connect_to(&source, from, error))) &&
              (!path || take_lock(copy, STORE_CREATE, error)) && connect_to(copy, path, error);
    if (ok) {
        sqlite3_backup *backup =
            sqlite3_backup_init(copy->db, "main", original->db ? original->db : source.db, "main");
        int status = backup ? sqlite3_backup_step(backup, -1) : sqlite3_errcode(copy->db);
        sqlite3_backup_finish(backup);
        ok = status == SQLITE_DONE ||
             FAIL_AT(error, status == SQLITE_NOTADB || status == SQLITE_CORRUPT ? from : copy->path, 0, "%s",
                     sqlite3_errstr(status));
    }
    store_close(&source);
    return ok && check_format(copy, STORE_RESUME, error);
}

bool store_open(Store *store, const char *path, StoreMode mode, Error *error)
{
    *store = (Store){.path = path};
    if (!take_lock(store, mode, error))
        return false;
    if (!connect_to(store, path, error))
        return false;
    /* A reader keeps one transaction open, and so sees the database as it was at one moment. */
    return check_format(store, mode, error) &&
           sql_run(store, mode == STORE_READ ? "BEGIN" : "PRAGMA journal_mode = WAL", NULL, error);
}

void store_close(Store *store)
{
    sqlite3_close(store->db);
    if (store->lock)
        close(store->lock);
    *store = (Store){0};
}

bool store_write_clock(const Store *store, const ClockState *clock, Error *error)
{
    return sql_run(store, "REPLACE INTO clock VALUES (1, ?, ?, ?, ?, ?, ?, ?)",
                   VALUES(INTEGER(clock->began), INTEGER(clock->time), REAL(clock->speed),
                          INTEGER(clock->paused), INTEGER(clock->directed), INTEGER(clock->watches),
                          INTEGER(clock->live_since)),
                   error);
}

bool store_save_clock(const Store *store, const ClockState *clock, Error *error)
{
    return sql_begin(store, false, error) && sql_end(store, store_write_clock(store, clock, error), error);
}

bool store_read_clock(const Store *store, ClockState *clock, Error *error)
{
    Query query =
        sql_query(store, "SELECT began, time, speed, paused, directed, watches, live_since FROM clock", NULL);
    bool found = sql_row(&query);
    if (found)
        *clock =
            (ClockState){sqlite3_column_int64(query.statement, 0),  sqlite3_column_int64(query.statement, 1),
                         sqlite3_column_double(query.statement, 2), sqlite3_column_int(query.statement, 3),
                         sqlite3_column_int64(query.statement, 4),  sqlite3_column_int(query.statement, 5),
                         sqlite3_column_int(query.statement, 6)};
    return sql_finish(&query, error) &&
           ((found && clock->speed > 0) || FAIL_AT(error, store->path, 0, "the clock is damaged"));
}

bool store_write_file(const Store *store, CaseFile which, const File *file, Error *error)
{
    return sql_run(store, "REPLACE INTO case_files VALUES (?, ?)",
                   VALUES(TEXT(case_file_names[which].word), BLOB(file->bytes, file->size)), error);
}

bool store_start(Store *store, const CaseFiles *files, const ClockState *clock, Error *error)
{
    if (!sql_begin(store, true, error))
        return false;
    bool ok = migrate(store, 0, error) && store_write_clock(store, clock, error);
    for (int f = 0; ok && f < CASE_FILE_COUNT; f++)
        ok = !files->files[f].bytes || store_write_file(store, (CaseFile)f, &files->files[f], error);
    store->empty = !sql_end(store, ok && journal_chain_all(store, error), error);
    return !store->empty;
}

bool store_read_case(const Store *store, Arena *arena, CaseFiles *files, Error *error)
{
    *files = (CaseFiles){.is_stored = true};
    for (int f = 0; f < CASE_FILE_COUNT; f++) {
        File *file = &files->files[f];
        *file = (File){arena_printf(arena, "%s (%s)", store->path, case_file_names[f].word), ""};
        Query query = sql_query(store, "SELECT bytes FROM case_files WHERE name = ?",
                                VALUES(TEXT(case_file_names[f].word)));
        if (sql_row(&query)) {
            const char *bytes = sqlite3_column_blob(query.statement, 0);
            file->size = (size_t)sqlite3_column_bytes(query.statement, 0);
            file->bytes = arena_slice(arena, bytes, file->size);
        }
        if (!sql_finish(&query, error))
            return false;
    }
    return files->files[CASE_SETTINGS].size ||
           FAIL_AT(error, store->path, 0,
                   "this database has only prices from OASIS; open it with gridcon --oasis NODE --db");
}
