/* The journal: every accepted command. Entries are only ever added. */
#include "backend/store/sql.h"

bool journal_append(const Store *store, const Entry *entry, const ClockState *clock, Error *error)
{
    if (!sql_begin(store, true, error))
        return false;
    bool ok = sql_run(store, "INSERT INTO journal VALUES (?, ?, ?, ?, ?, ?)",
                      VALUES(INTEGER(entry->seq), INTEGER(entry->time), INTEGER(entry->wall_time),
                             TEXT(entry->user), TEXT(entry->command), TEXT(entry->change)),
                      error) &&
              store_write_clock(store, clock, error);
    return sql_end(store, ok, error);
}

bool journal_read(const Store *store, Arena *arena, Entries *entries, Error *error)
{
    Query query = sql_query(
        store, "SELECT seq, time, wall_time, user, command, change FROM journal ORDER BY seq", NULL);
    *entries = (Entries){0};
    while (sql_row(&query))
        PUSH(arena, *entries,
             (Entry){sqlite3_column_int64(query.statement, 0), sqlite3_column_int64(query.statement, 1),
                     sqlite3_column_int64(query.statement, 2), sql_text(&query, arena, 3),
                     sql_text(&query, arena, 4), sql_text(&query, arena, 5)});
    return sql_finish(&query, error);
}
