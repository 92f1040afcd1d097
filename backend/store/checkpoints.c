/* Stores the checkpoints from which runs can be repeated, and takes the database back to one for a rewind. */
#include "backend/market/timeline.h"
#include "backend/store/sql.h"

/* The write is not synced to disk. If a checkpoint is lost, a rewind just starts from an earlier one. */
bool checkpoint_write(const Store *store, const Checkpoint *checkpoint, Error *error)
{
    const Instant *published = checkpoint->published;
    return sql_begin(store, false, error) &&
           sql_end(store,
                   sql_run(store, "REPLACE INTO checkpoints VALUES (?, ?, ?, ?, ?)",
                           VALUES(INTEGER(checkpoint->time), INTEGER(checkpoint->seq),
                                  INTEGER(published[MARKET_DAM]), INTEGER(published[MARKET_FMM]),
                                  INTEGER(published[MARKET_RTD])),
                           error) &&
                       sql_run(store,
                               "INSERT INTO kept_advisory SELECT ?, market, start, outcome FROM advisory",
                               VALUES(INTEGER(checkpoint->time)), error),
                   error);
}

bool checkpoint_find(const Store *store, Instant time, int64_t seq, Checkpoint *checkpoint, Error *error)
{
    Query query =
        sql_query(store, "SELECT * FROM checkpoints WHERE time <= ? AND seq <= ? ORDER BY time DESC LIMIT 1",
                  VALUES(INTEGER(time), INTEGER(seq)));
    sqlite3_stmt *row = query.statement;
    *checkpoint = sql_row(&query) ? (Checkpoint){sqlite3_column_int64(row, 0),
                                                 sqlite3_column_int64(row, 1),
                                                 {sqlite3_column_int64(row, 2), sqlite3_column_int64(row, 3),
                                                  sqlite3_column_int64(row, 4)}}
                                  : (Checkpoint){0};
    return sql_finish(&query, error);
}

static Run advisory_part(const History *history, Track track)
{
    Run run = *history_latest(history, track);
    Instant from =
        run.count && track != TRACK_STUC ? market_binding((Market)track, run.items[0].start).to : 0;
    while (run.count && run.items[0].start < from)
        run = (Run){run.items + 1, run.count - 1};
    return run;
}

bool checkpoint_return(const Store *store, const Case *grid, const Checkpoint *point, const History *history,
                       const Entry *entry, const ClockState *clock, Error *error)
{
    if (!sql_begin(store, true, error))
        return false;
    bool ok = journal_write(store, entry, error) && store_write_clock(store, clock, error) &&
              sql_run(store, "DELETE FROM steps WHERE time > ?", VALUES(INTEGER(point->time)), error) &&
              sql_run(store, "DELETE FROM checkpoints WHERE rtd > ?",
                      VALUES(INTEGER(point->published[MARKET_RTD])), error) &&
              sql_run(store, "DELETE FROM kept_advisory WHERE time NOT IN (SELECT time FROM checkpoints)",
                      NULL, error) &&
              sql_run(store, "DELETE FROM statements WHERE day >= ? OR version > 1",
                      VALUES(INTEGER(trading_day(point->time))), error);
    for (Market market = 0; ok && market < MARKET_COUNT; market++)
        ok = sql_run(store, "DELETE FROM results WHERE market = ? AND start >= ?",
                     VALUES(TEXT(markets[market].word), INTEGER(point->published[market])), error);
    for (Track track = 0; ok && track < TRACK_COUNT; track++)
        ok = archive_write_run(store, grid, track, 0, advisory_part(history, track), 0, error);
    return sql_end(store, ok, error);
}
