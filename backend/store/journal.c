/* The journal, which holds every accepted command. Entries are only ever added. Each entry's hash covers
 * the entry and the hash before it. The chain starts from the hash of the case, and the seal table holds
 * its last hash. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "backend/store/sql.h"

#define ENTRY_COLUMNS(change)                                                                                \
    "SELECT seq, time, wall_time, user, command, " change                                                    \
    ", ifnull(parent, seq - 1), origin, hash FROM journal "

enum { HASH_COLUMN = 8 };

static Entry entry_of(const Query *query, Arena *arena)
{
    sqlite3_stmt *row = query->statement;
    return (Entry){sqlite3_column_int64(row, 0), sqlite3_column_int64(row, 1), sqlite3_column_int64(row, 2),
                   sql_text(query, arena, 3),    sql_text(query, arena, 4),    sql_text(query, arena, 5),
                   sqlite3_column_int64(row, 6), sqlite3_column_int(row, 7)};
}

static Digest hash_of(Digest before, const Entry *entry)
{
    Arena scratch = {0};
    const char *text =
        arena_printf(&scratch, "\n%" PRId64 "\n%" PRId64 "\n%" PRId64 "\n%" PRId64 "\n%d\n%s\n%s\n%s",
                     entry->seq, entry->parent, entry->time, entry->wall_time, entry->origin, entry->user,
                     entry->command, entry->change ? entry->change : "");
    Digest digest = digest_after(before, text, strlen(text));
    arena_free(&scratch);
    return digest;
}

/* Hashes the case's files, except the drill, because a fork replaces the drill. */
static bool hash_case(const Store *store, Digest *digest, Error *error)
{
    Query query = sql_query(store, "SELECT bytes FROM case_files WHERE name != 'drill' ORDER BY name", NULL);
    *digest = (Digest){""};
    while (sql_row(&query)) {
        const void *bytes = sqlite3_column_blob(query.statement, 0);
        *digest = digest_after(*digest, bytes, (size_t)sqlite3_column_bytes(query.statement, 0));
    }
    return sql_finish(&query, error);
}

static bool read_seal(const Store *store, int64_t *seq, Digest *digest, Error *error)
{
    Query query = sql_query(store, "SELECT seq, hash FROM seal", NULL);
    bool found = sql_row(&query);
    *seq = found ? sqlite3_column_int64(query.statement, 0) : -1;
    snprintf(digest->hex, sizeof digest->hex, "%s",
             found ? (const char *)sqlite3_column_text(query.statement, 1) : "");
    return sql_finish(&query, error);
}

static bool write_seal(const Store *store, int64_t seq, const Digest *digest, Error *error)
{
    return sql_run(store, "REPLACE INTO seal VALUES (1, ?, ?)", VALUES(INTEGER(seq), TEXT(digest->hex)),
                   error);
}

/* Recomputes the hash of every entry, and either stores each hash or checks it against the stored one. */
static bool follow_chain(const Store *store, bool stores, int64_t *seq, Digest *digest, Error *error)
{
    bool ok = hash_case(store, digest, error);
    Query query = sql_query(store, ENTRY_COLUMNS("change") "ORDER BY seq", NULL);
    for (*seq = 0; ok && sql_row(&query);) {
        Arena scratch = {0};
        Entry entry = entry_of(&query, &scratch);
        const char *stored = sql_text(&query, &scratch, HASH_COLUMN);
        *digest = hash_of(*digest, &entry);
        if (stores)
            ok = sql_run(store, "UPDATE journal SET hash = ? WHERE seq = ?",
                         VALUES(TEXT(digest->hex), INTEGER(entry.seq)), error);
        else if (entry.seq != *seq + 1)
            ok = FAIL_AT(error, store->path, 0, "journal entry %" PRId64 " is missing", *seq + 1);
        else if (!stored || strcmp(stored, digest->hex) != 0)
            ok = FAIL_AT(error, store->path, 0,
                         "journal entry %" PRId64
                         "%s has been edited: its hash is not the one that was stored",
                         entry.seq, entry.seq == 1 ? ", or the case," : "");
        *seq = entry.seq;
        arena_free(&scratch);
    }
    return sql_finish(&query, ok ? error : &(Error){0}) && ok;
}

bool journal_chain_all(const Store *store, Error *error)
{
    int64_t seq = 0;
    Digest digest;
    return follow_chain(store, true, &seq, &digest, error) && write_seal(store, seq, &digest, error);
}

bool journal_check_chain(const Store *store, Digest *seal, Error *error)
{
    int64_t last = 0, sealed = 0;
    Digest digest;
    if (!follow_chain(store, false, &last, &digest, error) || !read_seal(store, &sealed, seal, error))
        return false;
    if (last != sealed)
        return FAIL_AT(error, store->path, 0,
                       "the journal ends at entry %" PRId64 ", but was sealed at %" PRId64, last, sealed);
    return strcmp(digest.hex, seal->hex) == 0 ||
           FAIL_AT(error, store->path, 0, "%s has been edited: its hash is not the seal's",
                   last ? "the journal" : "the case");
}

bool journal_write(const Store *store, const Entry *entry, Error *error)
{
    const Receipt *receipt = entry->receipt;
    Digest digest;
    if (!read_seal(store, &(int64_t){0}, &digest, error))
        return false;
    digest = hash_of(digest, entry);
    return sql_run(store, "INSERT INTO journal VALUES (?1, ?, ?, ?, ?, ?, nullif(?, ?1 - 1), ?, ?)",
                   VALUES(INTEGER(entry->seq), INTEGER(entry->time), INTEGER(entry->wall_time),
                          TEXT(entry->user), TEXT(entry->command), TEXT(entry->change),
                          INTEGER(entry->parent), INTEGER(entry->origin), TEXT(digest.hex)),
                   error) &&
           write_seal(store, entry->seq, &digest, error) &&
           (!receipt || sql_run(store, "INSERT INTO requests VALUES (?, ?, ?, ?, ?)",
                                VALUES(TEXT(entry->user), TEXT(receipt->key), INTEGER(entry->seq),
                                       TEXT(receipt->digest), TEXT(receipt->reply)),
                                error)) &&
           (!entry->write_more || entry->write_more(store, entry->context, error));
}

bool receipt_find(const Store *store, Arena *arena, const char *user, Receipt *receipt, Error *error)
{
    Query query = sql_query(store, "SELECT digest, reply, seq FROM requests WHERE user = ? AND key = ?",
                            VALUES(TEXT(user), TEXT(receipt->key)));
    if (sql_row(&query))
        *receipt = (Receipt){receipt->key, sql_text(&query, arena, 0), sql_text(&query, arena, 1),
                             sqlite3_column_int64(query.statement, 2)};
    return sql_finish(&query, error);
}

bool journal_append(const Store *store, Entries entries, const ClockState *clock, Error *error)
{
    if (!sql_begin(store, true, error))
        return false;
    bool ok = true;
    EACH (const Entry, entry, entries)
        ok = ok && journal_write(store, entry, error);
    return sql_end(store, ok && (!clock || store_write_clock(store, clock, error)), error);
}

static bool read_entries(Query query, Arena *arena, Entries *entries, Error *error)
{
    *entries = (Entries){0};
    while (sql_row(&query))
        PUSH(arena, *entries, entry_of(&query, arena));
    return sql_finish(&query, error);
}

bool journal_read(const Store *store, Arena *arena, Instant from, Instant telemetry_from, Entries *entries,
                  Error *error)
{
    return read_entries(
        sql_query(store,
                  ENTRY_COLUMNS("iif(origin = ? AND time < ?, NULL, change)") "WHERE time >= ? ORDER BY seq",
                  VALUES(INTEGER(ORIGIN_TELEMETRY), INTEGER(telemetry_from), INTEGER(from))),
        arena, entries, error);
}

bool journal_read_recent(const Store *store, Arena *arena, Instant from, Entries *entries, Error *error)
{
    return read_entries(
        sql_query(
            store,
            ENTRY_COLUMNS(
                "iif(change IS NULL, NULL, '')") "WHERE seq > (SELECT max(seq) FROM journal) - 2000 AND time "
                                                 ">= ? AND origin = 0 ORDER BY seq DESC LIMIT 100",
            VALUES(INTEGER(from))),
        arena, entries, error);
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
