/* Published results: one row for each binding interval, the advisory intervals of each track's last run, and
 * how each step went. */
#include "backend/market/timeline.h"
#include "backend/store/packing.h"
#include "backend/store/sql.h"

bool archive_write_run(const Store *store, const Case *grid, Track track, int64_t seq, Run run,
                       int binding_count, Error *error)
{
    const char *name = tracks[track].word;
    bool ok = sql_run(store, "DELETE FROM advisory WHERE market = ?", VALUES(TEXT(name)), error);
    for (int t = 0; ok && t < run.count; t++) {
        Arena scratch = {0};
        Buffer packed = outcome_pack(&scratch, grid, &run.items[t]);
        ok = t < binding_count
                 ? sql_run(store, "INSERT INTO results (market, start, seq, outcome) VALUES (?, ?, ?, ?)",
                           VALUES(TEXT(name), INTEGER(run.items[t].start), INTEGER(seq),
                                  BLOB(packed.bytes, packed.length)),
                           error)
                 : sql_run(store, "INSERT INTO advisory VALUES (?, ?, ?)",
                           VALUES(TEXT(name), INTEGER(run.items[t].start), BLOB(packed.bytes, packed.length)),
                           error);
        arena_free(&scratch);
    }
    return ok;
}

/* The write is not synced to disk. A result that a power loss takes back is recomputed, identically, from the
 * journal. */
bool archive_write(const Store *store, const Case *grid, RunKey key, const Publication *publication,
                   const ClockState *clock, Error *error)
{
    if (!sql_begin(store, false, error))
        return false;
    bool ok = store_write_clock(store, clock, error) &&
              archive_write_run(store, grid, (Track)key.market, key.seq, publication->run,
                                publication->binding_count, error) &&
              (!publication->outlook.count ||
               archive_write_run(store, grid, TRACK_STUC, key.seq, publication->outlook, 0, error));
    EACH (const Report, each, publication->reports)
        ok = ok && sql_run(store, "INSERT INTO steps VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)",
                           VALUES(TEXT(processes[each->process].word), INTEGER(publication->time),
                                  INTEGER(each->span.from), INTEGER(each->span.to),
                                  TEXT(step_statuses[each->status].word), REAL(each->seconds),
                                  INTEGER(each->relaxed), TEXT(each->detail)),
                           error);
    return sql_end(store, ok, error);
}

/* Adds the query's rows of (start, outcome) to the run. */
static bool read_outcomes(Query query, Arena *arena, const Case *grid, Track track, Run *run, Error *error)
{
    Outcome outcome;
    Instant start = 0;
    bool whole = true;
    while (whole && sql_row(&query)) {
        const void *bytes = sqlite3_column_blob(query.statement, 1);
        whole =
            outcome_unpack(arena, grid, bytes, (size_t)sqlite3_column_bytes(query.statement, 1), &outcome);
        outcome.start = start = sqlite3_column_int64(query.statement, 0);
        PUSH(arena, *run, outcome);
    }
    return sql_finish(&query, error) &&
           (whole || FAIL_AT(error, query.store->path, 0, "the %s result for %s is damaged",
                             tracks[track].word, time_label(start).text));
}

bool archive_read(const Store *store, Arena *arena, const Case *grid, RunKey key, Outcome *outcome,
                  Error *error)
{
    Run found = {0};
    const char *market = markets[key.market].word;
    Query query = sql_query(store, "SELECT start, outcome FROM results WHERE market = ? AND start = ?",
                            VALUES(TEXT(market), INTEGER(key.start)));
    if (!read_outcomes(query, arena, grid, (Track)key.market, &found, error))
        return false;
    if (!found.count)
        return FAIL_AT(error, store->path, 0, "the %s result for %s is missing", market,
                       time_label(key.start).text);
    *outcome = found.items[0];
    return true;
}

bool archive_read_seq(const Store *store, RunKey *key, Error *error)
{
    Query query = sql_query(store, "SELECT seq FROM results WHERE market = ? AND start = ?",
                            VALUES(TEXT(markets[key->market].word), INTEGER(key->start)));
    key->seq = sql_row(&query) ? sqlite3_column_int64(query.statement, 0) : NEVER;
    return sql_finish(&query, error);
}

/* Lists the binding intervals of the last runs, oldest first. */
static bool list_last(const Store *store, Track track, Instant before, Window *windows, int *count,
                      Error *error)
{
    Query query = sql_query(
        store, "SELECT start FROM results WHERE market = ? AND start < ? ORDER BY start DESC LIMIT 1",
        VALUES(TEXT(tracks[track].word), INTEGER(before)));
    *count = sql_row(&query) ? history_depth(track) : 0;
    Instant time = *count ? sqlite3_column_int64(query.statement, 0) : 0;
    for (int i = *count - 1; i >= 0; i--) {
        windows[i] = market_binding((Market)track, time);
        time = windows[i].from - 1;
    }
    return sql_finish(&query, error);
}

static Query advisory_of(const Store *store, const char *track, const Checkpoint *checkpoint)
{
    return checkpoint
               ? sql_query(
                     store,
                     "SELECT start, outcome FROM kept_advisory WHERE time = ? AND market = ? ORDER BY start",
                     VALUES(INTEGER(checkpoint->time), TEXT(track)))
               : sql_query(store, "SELECT start, outcome FROM advisory WHERE market = ? ORDER BY start",
                           VALUES(TEXT(track)));
}

bool archive_read_history(const Store *store, const Case *grid, const Checkpoint *checkpoint,
                          History *history, Error *error)
{
    bool ok = true;
    for (Track track = 0; ok && track < TRACK_COUNT; track++) {
        Window windows[LONGEST_HISTORY] = {0};
        int count = 1;
        const char *name = tracks[track].word;
        ok = track == TRACK_STUC || list_last(store, track, checkpoint ? checkpoint->published[track] : NEVER,
                                              windows, &count, error);
        for (int i = 0; ok && i < count; i++) {
            Arena arena = {0};
            Run run = {0};
            ok =
                read_outcomes(sql_query(store,
                                        "SELECT start, outcome FROM results WHERE market = ? AND start >= ? "
                                        "AND start < ? ORDER BY start",
                                        VALUES(TEXT(name), INTEGER(windows[i].from), INTEGER(windows[i].to))),
                              &arena, grid, track, &run, error) &&
                (i < count - 1 ||
                 read_outcomes(advisory_of(store, name, checkpoint), &arena, grid, track, &run, error));
            if (ok && run.count)
                history_keep(history, track, run, &arena);
            arena_free(&arena);
        }
    }
    return ok;
}

#define STEP_COLUMNS "SELECT time, process, start, until, status, seconds, relaxed, detail FROM steps "

static bool read_steps(Query query, Arena *arena, Steps *steps, Error *error)
{
    while (sql_row(&query)) {
        sqlite3_stmt *row = query.statement;
        Report report = {(Process)max_int(0, choice_find(processes, sql_text(&query, arena, 1))),
                         {sqlite3_column_int64(row, 2), sqlite3_column_int64(row, 3)},
                         (StepStatus)max_int(0, choice_find(step_statuses, sql_text(&query, arena, 4))),
                         sqlite3_column_double(row, 5),
                         sqlite3_column_int(row, 6),
                         sql_text(&query, arena, 7)};
        PUSH(arena, *steps, (Step){sqlite3_column_int64(row, 0), report});
    }
    return sql_finish(&query, error);
}

bool archive_read_steps(const Store *store, Arena *arena, Window window, Steps *steps, Error *error)
{
    *steps = (Steps){0};
    return read_steps(sql_query(store, STEP_COLUMNS "WHERE time >= ? AND time < ? ORDER BY id",
                                VALUES(INTEGER(window.from), INTEGER(window.to))),
                      arena, steps, error);
}

bool archive_read_last_steps(const Store *store, Arena *arena, Instant time, Steps *steps, Error *error)
{
    bool ok = true;
    *steps = (Steps){0};
    for (const Choice *process = processes; ok && process->word; process++)
        ok = read_steps(sql_query(store,
                                  STEP_COLUMNS "WHERE process = ? AND time <= ? ORDER BY id DESC LIMIT 1",
                                  VALUES(TEXT(process->word), INTEGER(time))),
                        arena, steps, error);
    return ok;
}

/* The steps have no index by time, so the search is confined to those after the last one that is too old to
 * be of this run. */
bool archive_read_failed(const Store *store, Window binding, bool *failed, Error *error)
{
    Query query = sql_query(store,
                            "SELECT 1 FROM steps WHERE status = ? AND start = ? AND until = ? AND id > "
                            "coalesce((SELECT id FROM steps WHERE time < ? ORDER BY id DESC LIMIT 1), 0)",
                            VALUES(TEXT(step_statuses[STEP_FAILED].word), INTEGER(binding.from),
                                   INTEGER(binding.to), INTEGER(binding.from - 2 * HOUR)));
    *failed = sql_row(&query);
    return sql_finish(&query, error);
}

bool archive_list(const Store *store, Arena *arena, RunKeys *keys, Error *error)
{
    Query query = sql_query(store, "SELECT market, start, seq FROM results ORDER BY id", NULL);
    *keys = (RunKeys){0};
    while (sql_row(&query))
        PUSH(arena, *keys,
             (RunKey){(Market)max_int(0, choice_find(markets, sql_text(&query, arena, 0))),
                      sqlite3_column_int64(query.statement, 1), sqlite3_column_int64(query.statement, 2)});
    return sql_finish(&query, error);
}
