/* A thin layer over SQLite: queries that keep their first error, and transactions. */
#include "backend/store/sql.h"

static int bind(sqlite3_stmt *statement, int place, SqlValue value)
{
    switch (value.kind) {
    case SQL_INTEGER:
        return sqlite3_bind_int64(statement, place, value.integer);
    case SQL_REAL:
        return sqlite3_bind_double(statement, place, value.real);
    case SQL_TEXT:
        return sqlite3_bind_text(statement, place, value.bytes, -1, SQLITE_STATIC);
    default:
        return sqlite3_bind_blob64(statement, place, value.bytes, (sqlite3_uint64)value.integer,
                                   SQLITE_STATIC);
    }
}

static bool is_well(const Query *query)
{
    return query->status == SQLITE_OK || query->status == SQLITE_ROW || query->status == SQLITE_DONE;
}

Query sql_query(const Store *store, const char *sql, const SqlValue *values)
{
    Query query = {store};
    query.status = sqlite3_prepare_v2(store->db, sql, -1, &query.statement, NULL);
    sql_again(&query, values);
    return query;
}

void sql_again(Query *query, const SqlValue *values)
{
    if (is_well(query))
        query->status = sqlite3_reset(query->statement);
    for (int i = 0; values && values[i].kind != SQL_END && query->status == SQLITE_OK; i++)
        query->status = bind(query->statement, i + 1, values[i]);
}

bool sql_row(Query *query)
{
    if (query->status == SQLITE_OK || query->status == SQLITE_ROW)
        query->status = sqlite3_step(query->statement);
    return query->status == SQLITE_ROW;
}

bool sql_finish(Query *query, Error *error)
{
    bool ok =
        is_well(query) || FAIL_AT(error, query->store->path, 0, "%s%s", sqlite3_errmsg(query->store->db),
                                  query->status == SQLITE_CORRUPT ? "; it is damaged, so go back to a backup"
                                  : query->status == SQLITE_FULL || query->status == SQLITE_IOERR
                                      ? "; nothing was stored, so look at the disk and try again"
                                      : "");
    sqlite3_finalize(query->statement);
    return ok;
}

bool sql_run(const Store *store, const char *sql, const SqlValue *values, Error *error)
{
    Query query = sql_query(store, sql, values);
    sql_row(&query);
    return sql_finish(&query, error);
}

char *sql_text(const Query *query, Arena *arena, int column)
{
    const char *text = (const char *)sqlite3_column_text(query->statement, column);
    return text ? arena_text(arena, text) : NULL;
}

bool sql_begin(const Store *store, bool durable, Error *error)
{
    return sql_run(store, durable ? "PRAGMA synchronous = FULL" : "PRAGMA synchronous = NORMAL", NULL,
                   error) &&
           sql_run(store, "BEGIN IMMEDIATE", NULL, error);
}

bool sql_end(const Store *store, bool ok, Error *error)
{
    if (ok && sql_run(store, "COMMIT", NULL, error))
        return true;
    sqlite3_exec(store->db, "ROLLBACK", NULL, NULL, NULL);
    return false;
}
