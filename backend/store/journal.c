/* The journal: every accepted command. Entries are only ever added. */
#include "backend/store/sql.h"

bool journal_write(const Store *store, const Entry *entry, Error *error)
{
    return sql_run(store, "INSERT INTO journal VALUES (?1, ?, ?, ?, ?, ?, nullif(?, ?1 - 1), ?)",
                   VALUES(INTEGER(entry->seq), INTEGER(entry->time), INTEGER(entry->wall_time),
                          TEXT(entry->user), TEXT(entry->command), TEXT(entry->change),
                          INTEGER(entry->parent), INTEGER(entry->origin)),
                   error);
}

bool journal_append(const Store *store, const Entry *entry, const ClockState *clock, Error *error)
{
    return sql_begin(store, true, error) &&
           sql_end(store, journal_write(store, entry, error) && store_write_clock(store, clock, error),
                   error);
}

bool journal_read(const Store *store, Arena *arena, Instant from, Entries *entries, Error *error)
{
    Query query = sql_query(store,
                            "SELECT seq, time, wall_time, user, command, change, ifnull(parent, seq - 1), "
                            "origin FROM journal WHERE time >= ? ORDER BY seq",
                            VALUES(INTEGER(from)));
    *entries = (Entries){0};
    for (sqlite3_stmt *row = query.statement; sql_row(&query);)
        PUSH(arena, *entries,
             (Entry){sqlite3_column_int64(row, 0), sqlite3_column_int64(row, 1), sqlite3_column_int64(row, 2),
                     sql_text(&query, arena, 3), sql_text(&query, arena, 4), sql_text(&query, arena, 5),
                     sqlite3_column_int64(row, 6), sqlite3_column_int(row, 7)});
    return sql_finish(&query, error);
}

Entries journal_lineage(Arena *arena, Entries entries, int64_t last)
{
    Entry *end = NEW(arena, Entry, entries.count) + entries.count, *first = end;
    for (int i = entries.count - 1; i >= 0; i--)
        if (entries.items[i].seq == last) {
            *--first = entries.items[i];
            last = first->parent;
        }
    return (Entries){first, (int)(end - first), (int)(end - first)};
}
