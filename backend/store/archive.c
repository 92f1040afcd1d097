/* Published results: one row for each run, and the advisory intervals of each market's last run. */
#include "backend/store/packing.h"
#include "backend/store/sql.h"

static bool write_outcome(const Store *store, const Case *grid, RunKey key, const Outcome *outcome,
                          Error *error)
{
    Arena scratch = {0};
    Buffer packed = outcome_pack(&scratch, grid, outcome);
    const char *market = markets[key.market].word;
    bool ok = outcome->start == key.start
                  ? sql_run(store, "INSERT INTO results (market, start, seq, outcome) VALUES (?, ?, ?, ?)",
                            VALUES(TEXT(market), INTEGER(key.start), INTEGER(key.seq),
                                   BLOB(packed.bytes, packed.length)),
                            error)
                  : sql_run(store, "INSERT INTO advisory VALUES (?, ?, ?)",
                            VALUES(TEXT(market), INTEGER(outcome->start), BLOB(packed.bytes, packed.length)),
                            error);
    arena_free(&scratch);
    return ok;
}

/* Not durable: a result that a loss of power takes back is worked out again, the same, from the journal. */
bool archive_write(const Store *store, const Case *grid, RunKey key, const Run *run, const ClockState *clock,
                   Error *error)
{
    if (!sql_begin(store, false, error))
        return false;
    bool ok = sql_run(store, "DELETE FROM advisory WHERE market = ?", VALUES(TEXT(markets[key.market].word)),
                      error) &&
              store_write_clock(store, clock, error);
    EACH (const Outcome, outcome, *run)
        ok = ok && write_outcome(store, grid, key, outcome, error);
    return sql_end(store, ok, error);
}

/* Adds the query's rows of (start, outcome) to the run. */
static bool read_outcomes(Query query, Arena *arena, const Case *grid, Market market, Run *run, Error *error)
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
                             markets[market].word, time_label(start).text));
}

bool archive_read(const Store *store, Arena *arena, const Case *grid, RunKey key, Outcome *outcome,
                  Error *error)
{
    Run found = {0};
    const char *market = markets[key.market].word;
    Query query = sql_query(store, "SELECT start, outcome FROM results WHERE market = ? AND start = ?",
                            VALUES(TEXT(market), INTEGER(key.start)));
    if (!read_outcomes(query, arena, grid, key.market, &found, error))
        return false;
    if (!found.count)
        return FAIL_AT(error, store->path, 0, "the %s result for %s is missing", market,
                       time_label(key.start).text);
    *outcome = found.items[0];
    return true;
}

bool archive_read_latest(const Store *store, Arena *arena, const Case *grid, Market market, Run *run,
                         Error *error)
{
    static const char *const queries[] = {
        "SELECT start, outcome FROM results WHERE market = ? ORDER BY start DESC LIMIT 1",
        "SELECT start, outcome FROM advisory WHERE market = ? ORDER BY start",
    };
    *run = (Run){0};
    for (int i = 0; i < COUNT(queries); i++)
        if (!read_outcomes(sql_query(store, queries[i], VALUES(TEXT(markets[market].word))), arena, grid,
                           market, run, error))
            return false;
    return true;
}

bool archive_list(const Store *store, Arena *arena, RunKeys *keys, Error *error)
{
    Query query = sql_query(store, "SELECT market = 'fmm', start, seq FROM results ORDER BY id", NULL);
    *keys = (RunKeys){0};
    while (sql_row(&query))
        PUSH(arena, *keys,
             (RunKey){sqlite3_column_int(query.statement, 0) ? MARKET_FMM : MARKET_RTD,
                      sqlite3_column_int64(query.statement, 1), sqlite3_column_int64(query.statement, 2)});
    return sql_finish(&query, error);
}
