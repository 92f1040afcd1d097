/* What the files of the store share: SQL queries that keep their first error, and transactions. */
#pragma once

#include <sqlite3.h>

#include "backend/store/store.h"

typedef struct {
    enum { SQL_END, SQL_INTEGER, SQL_REAL, SQL_TEXT, SQL_BLOB } kind;
    int64_t integer; /* or a blob's size */
    double real;
    const void *bytes;
} SqlValue;

#define INTEGER(value)                                                                                       \
    {                                                                                                        \
        SQL_INTEGER, .integer = (value)                                                                      \
    }
#define REAL(value)                                                                                          \
    {                                                                                                        \
        SQL_REAL, .real = (value)                                                                            \
    }
#define TEXT(value)                                                                                          \
    {                                                                                                        \
        SQL_TEXT, .bytes = (value)                                                                           \
    }
#define BLOB(value, size)                                                                                    \
    {                                                                                                        \
        SQL_BLOB, (int64_t)(size), .bytes = (value)                                                          \
    }
#define VALUES(...) ((const SqlValue[]){__VA_ARGS__, {SQL_END}})

typedef struct {
    const Store *store;
    sqlite3_stmt *statement;
    int status;
} Query;

/* Prepares a query and binds `values`, which may be NULL. Step through the rows with sql_row, then call
 * sql_finish, which reports any error. */
Query sql_query(const Store *store, const char *sql, const SqlValue *values);

/* Restarts a query with other values, unless it has already failed. */
void sql_again(Query *query, const SqlValue *values);
bool sql_row(Query *query);
bool sql_finish(Query *query, Error *error);

/* Runs one SQL statement that returns no rows. */
bool sql_run(const Store *store, const char *sql, const SqlValue *values, Error *error);

/* Returns a copy of a text column, or NULL if the column is NULL. */
char *sql_text(const Query *query, Arena *arena, int column);

/* Begins a transaction. A durable transaction is on the disk when it ends. Any other survives a crash of the
 * program, but a power loss may undo it whole, together with all later transactions. */
bool sql_begin(const Store *store, bool durable, Error *error);

/* Commits if `ok`, and otherwise rolls back. Returns whether it committed. */
bool sql_end(const Store *store, bool ok, Error *error);

/* The functions below must be called within a transaction. They are in store.c, journal.c and archive.c. */
bool store_write_clock(const Store *store, const ClockState *clock, Error *error);

/* Adds an entry to the journal, and extends the hash chain. */
bool journal_write(const Store *store, const Entry *entry, Error *error);

/* Adds a run's binding intervals, and replaces the track's advisory intervals. */
bool archive_write_run(const Store *store, const Case *grid, Track track, int64_t seq, Run run,
                       int binding_count, Error *error);

/* Hashes every entry afresh, for a new database or one whose old format had no hash chain. */
bool journal_chain_all(const Store *store, Error *error);
