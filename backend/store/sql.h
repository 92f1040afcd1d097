/* What the files of the store share: statements that keep their first error, and transactions. */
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

/* `values` may be NULL. Step through the rows with sql_row, then call sql_finish, which reports any error. */
Query sql_query(const Store *store, const char *sql, const SqlValue *values);

/* Starts it afresh with other values, unless it has failed. */
void sql_again(Query *query, const SqlValue *values);
bool sql_row(Query *query);
bool sql_finish(Query *query, Error *error);

/* One statement that gives no rows. */
bool sql_run(const Store *store, const char *sql, const SqlValue *values, Error *error);

/* A copy of a text column; NULL for NULL. */
char *sql_text(const Query *query, Arena *arena, int column);

/* A durable transaction is on the disk when it ends. Any other survives a crash of the program, and a loss of
 * power can only take it back whole, with all that came after it. */
bool sql_begin(const Store *store, bool durable, Error *error);

/* Commits if `ok`, else rolls back. Returns whether it committed. */
bool sql_end(const Store *store, bool ok, Error *error);

/* store.c: within a transaction. */
bool store_write_clock(const Store *store, const ClockState *clock, Error *error);

/* journal.c and archive.c: likewise. The second replaces the track's advisory intervals. */
bool journal_write(const Store *store, const Entry *entry, Error *error);
bool archive_write_run(const Store *store, const Case *grid, Track track, int64_t seq, Run run,
                       int binding_count, Error *error);

/* journal.c: likewise. Hashes every entry afresh, for a database that is new or has just been given the
 * chain. */
bool journal_chain_all(const Store *store, Error *error);
