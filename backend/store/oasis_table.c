/* Stores and queries the prices and forecasts that have been read from OASIS. */
#include "backend/store/oasis_table.h"

#include <stdlib.h>
#include <strings.h>

#include "backend/store/sql.h"

/* A query with a name uses the index by name. A query without one uses the table's own order. */
#define MATCHING(query)                                                                                      \
    ((query).name ? "kind = ?1 AND run = ?2 AND start >= ?3 AND start < ?4 AND name = ?5"                    \
                  : "kind = ?1 AND run = ?2 AND start >= ?3 AND start < ?4 AND ?5 IS NULL")
#define MATCH_VALUES(query)                                                                                  \
    TEXT(oasis_items[(query).kind].word), TEXT(oasis_runs[(query).run].word), INTEGER((query).window.from),  \
        INTEGER((query).window.to), TEXT((query).name)

static OasisItem kind_of(OasisItem item)
{
    return item <= OASIS_GHG ? OASIS_LMP : item;
}

static int by_key(const OasisFigure *a, const OasisFigure *b)
{
    return kind_of(a->item) != kind_of(b->item)   ? (int)kind_of(a->item) - (int)kind_of(b->item)
           : a->run != b->run                     ? a->run - b->run
           : a->interval.from != b->interval.from ? (a->interval.from > b->interval.from ? 1 : -1)
                                                  : strcasecmp(a->name, b->name);
}

static int by_key_and_place(const void *left, const void *right)
{
    const OasisFigure *a = *(const OasisFigure *const *)left, *b = *(const OasisFigure *const *)right;
    int order = by_key(a, b);
    return order ? order : (a > b) - (a < b);
}

Quotes quotes_of(Arena *arena, OasisReport report)
{
    Quotes quotes = {0};
    const OasisFigure **sorted = NEW(arena, const OasisFigure *, report.figures.count);
    for (int i = 0; i < report.figures.count; i++)
        sorted[i] = &report.figures.items[i];
    qsort(sorted, (size_t)report.figures.count, sizeof(const OasisFigure *), by_key_and_place);
    for (int i = 0; i < report.figures.count; i++) {
        const OasisFigure *figure = sorted[i];
        if (!i || by_key(sorted[i - 1], figure))
            PUSH(arena, quotes,
                 (Quote){kind_of(figure->item),
                         figure->run,
                         figure->interval,
                         figure->name,
                         {NAN, NAN, NAN, NAN, NAN}});
        quotes.items[quotes.count - 1].values[figure->item <= OASIS_GHG ? figure->item : 0] = figure->value;
    }
    return quotes;
}

/* SQLite stores NAN as NULL. */
static void run_for(Query *query, const Quote *quote)
{
    const double *values = quote->values;
    sql_again(query, VALUES(TEXT(oasis_items[quote->kind].word), TEXT(oasis_runs[quote->run].word),
                            INTEGER(quote->interval.from), TEXT(quote->name),
                            INTEGER(quote->interval.to - quote->interval.from), REAL(values[0]),
                            REAL(values[1]), REAL(values[2]), REAL(values[3]), REAL(values[4])));
    sql_row(query);
}

bool quotes_keep_news(const Store *store, Quotes *quotes, Error *error)
{
    Query query =
        sql_query(store,
                  "SELECT 1 FROM oasis WHERE kind = ?1 AND run = ?2 AND start = ?3 AND name = ?4 AND seconds "
                  "= ?5 AND value IS ifnull(?6, value) AND energy IS ifnull(?7, energy) AND congestion IS "
                  "ifnull(?8, congestion) AND loss IS ifnull(?9, loss) AND ghg IS ifnull(?10, ghg)",
                  NULL);
    int kept = 0;
    EACH (const Quote, quote, *quotes) {
        run_for(&query, quote);
        if (query.status != SQLITE_ROW)
            quotes->items[kept++] = *quote;
    }
    quotes->count = kept;
    return sql_finish(&query, error);
}

bool quotes_write(const Store *store, const void *quotes, Error *error)
{
    Query query =
        sql_query(store,
                  "INSERT INTO oasis VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10) ON CONFLICT DO UPDATE "
                  "SET seconds = ?5, value = ifnull(?6, value), energy = ifnull(?7, energy), congestion = "
                  "ifnull(?8, congestion), loss = ifnull(?9, loss), ghg = ifnull(?10, ghg)",
                  NULL);
    EACH (const Quote, quote, *(const Quotes *)quotes)
        run_for(&query, quote);
    return sql_finish(&query, error);
}

bool quotes_save(const Store *store, Quotes quotes, Error *error)
{
    return sql_begin(store, false, error) && sql_end(store, quotes_write(store, &quotes, error), error);
}

bool quotes_read(const Store *store, Arena *arena, QuoteQuery query, int most, Quotes *quotes, Error *error)
{
    Query rows = sql_query(store,
                           arena_printf(arena,
                                        "SELECT start, seconds, name, value, energy, congestion, loss, ghg "
                                        "FROM oasis WHERE %s ORDER BY start, name LIMIT ?6",
                                        MATCHING(query)),
                           VALUES(MATCH_VALUES(query), INTEGER(most)));
    *quotes = (Quotes){0};
    for (sqlite3_stmt *row = rows.statement; sql_row(&rows);) {
        Instant start = sqlite3_column_int64(row, 0);
        Quote quote = {
            query.kind, query.run, {start, start + sqlite3_column_int64(row, 1)}, sql_text(&rows, arena, 2)};
        for (int part = 0; part < COUNT(quote.values); part++)
            quote.values[part] = sqlite3_column_type(row, 3 + part) == SQLITE_NULL
                                     ? NAN
                                     : sqlite3_column_double(row, 3 + part);
        PUSH(arena, *quotes, quote);
    }
    return sql_finish(&rows, error);
}

bool quotes_span(const Store *store, QuoteQuery query, Window *starts, Error *error)
{
    Arena scratch = {0};
    Query row = sql_query(
        store,
        arena_printf(
            &scratch,
            "SELECT (SELECT min(start) FROM oasis WHERE %s), (SELECT max(start) FROM oasis WHERE %s)",
            MATCHING(query), MATCHING(query)),
        VALUES(MATCH_VALUES(query)));
    *starts = sql_row(&row)
                  ? (Window){sqlite3_column_int64(row.statement, 0), sqlite3_column_int64(row.statement, 1)}
                  : (Window){0};
    arena_free(&scratch);
    return sql_finish(&row, error);
}

bool quotes_names(const Store *store, Arena *arena, OasisItem kind, Window window, Words *names, Error *error)
{
    Query query = sql_query(store,
                            "SELECT DISTINCT name FROM oasis WHERE kind = ? AND run IN ('dam', 'fmm', 'rtd', "
                            "'hasp', 'actual', '2da', '7da') AND start >= ? AND start < ? ORDER BY name",
                            VALUES(TEXT(oasis_items[kind].word), INTEGER(window.from), INTEGER(window.to)));
    *names = (Words){0};
    while (sql_row(&query))
        PUSH(arena, *names, sql_text(&query, arena, 0));
    return sql_finish(&query, error);
}
