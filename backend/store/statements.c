/* Stores the settlement statements of days that have ended, one row for each version. gridcon-db(5)
 * describes the layout. */
#include <limits.h>

#include "backend/store/codec.h"
#include "backend/store/sql.h"

enum { LAYOUT = 1, MOST_LINES = 100000000 };

/* A line's start is stored as a count of five-minute intervals from the start of the day. Figures that the
 * line lacks are left out. */
static void code_line(Codec *codec, Line *line, Instant base, int meters, int parties)
{
    int interval = (int)((line->start - base) / (5 * MINUTE)), charge = line->charge, meter = line->meter + 1;
    int flags = !isnan(line->mwh) + 2 * (line->instruction || line->premium_cents) + 4 * line->quality;
    double dollars[] = {(double)line->cents / 100, (double)line->premium_cents / 100};
    codec_count(codec, &interval, INT_MAX);
    codec_count(codec, &charge, CHARGE_COUNT - 1);
    codec_count(codec, &meter, meters);
    codec_count(codec, &line->sc, parties - 1);
    codec_count(codec, &flags, 4 * QUALITY_ESTIMATED + 3);
    codec_values(codec, &dollars[0], 1);
    if (flags & 1) {
        codec_values(codec, &line->mwh, 1);
        codec_values(codec, &line->price, 1);
    }
    if (flags & 2) {
        codec_count(codec, &line->instruction, INT_MAX);
        codec_values(codec, &dollars[1], 1);
    }
    if (codec->reading)
        *line = (Line){base + 5 * MINUTE * interval,
                       flags & 1 ? line->mwh : NAN,
                       flags & 1 ? line->price : NAN,
                       llround(100 * dollars[0]),
                       llround(100 * dollars[1]),
                       line->sc,
                       meter - 1,
                       line->instruction,
                       (unsigned char)charge,
                       (unsigned char)(flags / 4)};
}

Buffer statement_pack(Arena *arena, LineLists parts)
{
    Codec codec = {arena, false, true};
    int layout = LAYOUT, count = 0;
    Instant base = 0;
    EACH (const Lines, part, parts) {
        base = !count && part->count ? day_start(trading_day(part->items[0].start)) : base;
        count += part->count;
    }
    codec_count(&codec, &layout, LAYOUT);
    codec_time(&codec, &base);
    codec_count(&codec, &count, MOST_LINES);
    EACH (const Lines, part, parts)
        EACH (Line, line, *part)
            code_line(&codec, line, base, INT_MAX, INT_MAX);
    return (Buffer){arena, (char *)codec.bytes, codec.at};
}

/* The write is not synced to disk, because a lost statement can be recomputed. */
bool statement_write(const Store *store, StatementKey key, Buffer packed, Error *error)
{
    return sql_begin(store, false, error) &&
           sql_end(store,
                   sql_run(store, "INSERT OR IGNORE INTO statements VALUES (?, ?, ?)",
                           VALUES(INTEGER(key.day), INTEGER(key.version), BLOB(packed.bytes, packed.length)),
                           error),
                   error);
}

bool statement_read(const Store *store, Arena *arena, const Case *grid, int party_count, StatementKey key,
                    Lines *lines, Error *error)
{
    Query query = sql_query(store, "SELECT lines FROM statements WHERE day = ? AND version = ?",
                            VALUES(INTEGER(key.day), INTEGER(key.version)));
    Codec codec = {arena, true, true};
    *lines = (Lines){0};
    if (sql_row(&query)) {
        int layout = 0;
        Instant base = 0;
        codec.bytes = (unsigned char *)sqlite3_column_blob(query.statement, 0);
        codec.size = (size_t)sqlite3_column_bytes(query.statement, 0);
        codec_count(&codec, &layout, LAYOUT);
        codec_time(&codec, &base);
        codec.ok &= base == day_start(key.day) || !base;
        codec_count(&codec, &lines->count, (int)(codec.size / 6));
        lines->items = NEW(arena, Line, lines->count);
        for (int i = 0; i < lines->count && codec.ok; i++) {
            code_line(&codec, &lines->items[i], base, meter_count(grid), party_count);
            codec.ok &= lines->items[i].start < base + 25 * HOUR;
        }
    }
    return sql_finish(&query, error) &&
           (codec.ok ||
            FAIL_AT(error, store->path, 0, "the statement for %s is damaged", day_label(key.day).text));
}
