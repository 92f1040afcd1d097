/* Imports OASIS reports, and lists the prices and series that they brought, with any gaps. */
#include "backend/handlers/feeds/oasis.h"

#include "backend/feeds/follower.h"
#include "backend/market/timeline.h"

enum { MOST_ROWS = 1000000, GAPS_TOLD = 8, LONGEST_WAIT = 25 };

/* Reading a report takes several times its size in memory, so only one import reads at a time. */
static bool read_reports(Call *call, Quotes *each)
{
    Engine *engine = call->engine;
    bool ok = true;
    engine_begin_import(engine);
    EACH (const File, file, call->request->attachments) {
        OasisReport report = {0};
        ok = ok && oasis_read(call->arena, file, &report, call->error);
        *each++ = quotes_of(call->arena, report);
    }
    engine_end_import(engine);
    return ok;
}

bool handle_oasis_import(Call *call)
{
    static const Column columns[] = {{"file"},
                                     {"rows", COLUMN_INTEGER},
                                     {"changed", COLUMN_INTEGER},
                                     {"from", COLUMN_TIME},
                                     {"to", COLUMN_TIME}};
    Quotes *news = NEW(call->arena, Quotes, 1),
           *read = NEW(call->arena, Quotes, call->request->attachments.count);
    if (!call->request->attachments.count)
        return FAIL_AS(call->error, ERROR_USAGE,
                       "the backend opens no files, so send the file as the request's body");
    if (!read_reports(call, read))
        return false;
    TABLE_START(call->table, columns);
    EACH (const File, file, call->request->attachments) {
        Quotes quotes = *read++;
        Window span = {NEVER, quotes.count ? 0 : NEVER};
        int rows = quotes.count;
        EACH (const Quote, quote, quotes)
            span = (Window){earlier(span.from, quote->interval.from), later(span.to, quote->interval.to)};
        if (!quotes_keep_news(engine_store(call->engine), &quotes, call->error))
            return false;
        EACH (const Quote, quote, quotes)
            PUSH(call->arena, *news, *quote);
        if (!rows)
            notes_add(call->notes, "%s: OASIS had no data for that range.", file->path);
        TABLE_ADD(call->table, cell_text(file->path), cell_number(rows), cell_number(quotes.count),
                  cell_time(call->arena, span.from), cell_time(call->arena, span.to));
    }
    call->effect = (Effect){.write_more = quotes_write, .context = news, .is_needless = !news->count};
    return true;
}

static bool read_range(const Call *call, Window *range)
{
    *range = (Window){0, NEVER};
    return call_time(call, "from", &range->from) && call_time(call, "to", &range->to) &&
           (range->from <= range->to || FAIL(call->error, "--to (%s) is before --from (%s)",
                                             time_label(range->to).text, time_label(range->from).text));
}

static bool check_size(const Call *call, int64_t rows)
{
    return rows <= MOST_ROWS ||
           FAIL(call->error, "that is over the limit of %s rows; ask for a shorter range, or for one name",
                number_mw(MOST_ROWS).text);
}

static bool read_quotes(const Call *call, QuoteQuery query, Quotes *quotes)
{
    return quotes_read(engine_store(call->engine), call->arena, query, MOST_ROWS + 1, quotes, call->error) &&
           check_size(call, quotes->count);
}

bool handle_oasis_series(Call *call)
{
    static const Column columns[] = {
        {"start", COLUMN_TIME}, {"name"}, {"run"}, {"mw", COLUMN_MW}, {"minutes", COLUMN_INTEGER}};
    const char *only = request_text(call->request, "run");
    QuoteQuery query = {(OasisItem)choice_find(oasis_items, request_text(call->request, "kind")), 0,
                        request_text(call->request, "name")};
    TABLE_START(call->table, columns);
    call->table->decimals = OASIS_DECIMALS;
    if (!read_range(call, &query.window))
        return false;
    for (; oasis_runs[query.run].word; query.run++) {
        Quotes quotes = {0};
        if ((!only || text_same(only, oasis_runs[query.run].word)) && !read_quotes(call, query, &quotes))
            return false;
        EACH (const Quote, quote, quotes)
            TABLE_ADD(call->table, cell_time(call->arena, quote->interval.from), cell_text(quote->name),
                      cell_text(oasis_runs[query.run].word), cell_number(quote->values[0]),
                      cell_number((double)(quote->interval.to - quote->interval.from) / MINUTE));
    }
    if (!call->table->rows.count)
        notes_add(call->notes, "No such series has been imported for that range.");
    return true;
}

static void add_price(const Call *call, Cell start, const char *node, const double *parts, const char *status)
{
    TABLE_ADD(call->table, start, cell_text(node), cell_number(parts[OASIS_LMP]),
              cell_number(parts[OASIS_ENERGY]), cell_number(parts[OASIS_CONGESTION]),
              cell_number(parts[OASIS_LOSS]), cell_text(status), cell_number(parts[OASIS_GHG]),
              cell_text("oasis"));
}

typedef struct {
    Instant next; /* the start of the node's next expected interval */
    const char *name;
} NodeCursor;

/* Reports the intervals before `until` for which a node has no price: in a note, and with --gaps in a row for
 * each. */
static void note_gap(const Call *call, const NodeCursor *cursor, Instant until, Instant length, int *gaps)
{
    if (cursor->next >= until)
        return;
    if (++*gaps <= GAPS_TOLD)
        notes_add(call->notes, "Gap: %s has no price from %s to %s.", cursor->name,
                  time_label(cursor->next).text, time_label(until).text);
    for (Instant start = cursor->next; request_text(call->request, "gaps") && start < until; start += length)
        add_price(call, cell_time(call->arena, start), cursor->name, (double[]){NAN, NAN, NAN, NAN, NAN},
                  "gap");
}

static bool show_prices(const Call *call, QuoteQuery query, Quotes quotes)
{
    Instant length = market_length((Market)query.run);
    Names names = {0};
    LIST(NodeCursor) cursors = {NEW(call->arena, NodeCursor, 1), 0, 1};
    Cell start = cell_empty();
    int gaps = 0;
    if (query.name && !quotes.count)
        PUSH(call->arena, cursors, (NodeCursor){query.window.from, query.name});
    EACH (const Quote, quote, quotes)
        if (names_add(&names, call->arena, quote->name))
            PUSH(call->arena, cursors, (NodeCursor){query.window.from, quote->name});
    if (request_text(call->request, "gaps") &&
        !check_size(call, (query.window.to - query.window.from) / length * cursors.count))
        return false;
    EACH (const Quote, quote, quotes) {
        NodeCursor *cursor = &cursors.items[names_find(&names, quote->name)];
        note_gap(call, cursor, quote->interval.from, length, &gaps);
        cursor->next = quote->interval.to;
        start = start.number == (double)quote->interval.from ? start
                                                             : cell_time(call->arena, quote->interval.from);
        add_price(call, start, quote->name, quote->values, "binding");
    }
    EACH (const NodeCursor, cursor, cursors)
        note_gap(call, cursor, query.window.to, length, &gaps);
    if (gaps > GAPS_TOLD)
        notes_add(call->notes, "There are %d gaps in all; --gaps gives a row for each missing interval.",
                  gaps);
    return !gaps || table_select(call->table, (Selection){.sort = "start"}, call->error);
}

static bool explain_absence(const Call *call, QuoteQuery query)
{
    Words nodes;
    const Follower *follower = engine_follower(call->engine);
    if (!quotes_names(engine_store(call->engine), call->arena, OASIS_LMP, (Window){0, NEVER}, &nodes,
                      call->error))
        return false;
    bool is_known =
        !query.name || !nodes.count || (follower && names_find(&follower->nodes, query.name) >= 0);
    EACH (const char *, node, nodes)
        is_known = is_known || text_same(*node, query.name);
    if (!is_known)
        names_unknown("node of OASIS", query.name, &nodes, call->error);
    notes_add(call->notes, "There are no %s prices from OASIS%s%s.", market_adjective((Market)query.run),
              query.name ? " for " : "", query.name ? query.name : "");
    return is_known;
}

/* Completes the range to show. A missing --from or --to is taken from the span of the stored prices. With
 * neither, the range is the present interval, or else the nearest one that has a price. */
static Window fit_range(const Call *call, Market market, Window range, Window starts)
{
    Instant length = market_length(market);
    if (request_text(call->request, "from") || request_text(call->request, "to"))
        return (Window){range.from ? market_interval(market, range.from).from : starts.from,
                        range.to != NEVER ? range.to : starts.to + length};
    Window nearest = market_interval(market, later(starts.from, earlier(call->now, starts.to)));
    if (!window_holds(nearest, call->now))
        notes_add(call->notes, "The prices run from %s to %s; give --from and --to for others.",
                  time_label(starts.from).text, time_label(starts.to + length).text);
    return nearest;
}

bool oasis_prices(Call *call)
{
    static const Column columns[] = {{"start", COLUMN_TIME},
                                     {"node"},
                                     {"lmp", COLUMN_PRICE},
                                     {"energy", COLUMN_PRICE},
                                     {"congestion", COLUMN_PRICE},
                                     {"loss", COLUMN_PRICE},
                                     {"status"},
                                     {"ghg", COLUMN_PRICE},
                                     {"source"}};
    Engine *engine = call->engine;
    Market market = (Market)request_choice(call->request, "market");
    QuoteQuery query = {OASIS_LMP, (int)market, request_text(call->request, "node"), {0, NEVER}};
    Window range, starts;
    Quotes quotes;
    for (double until = stopwatch() + LONGEST_WAIT; engine_follower(engine) &&
                                                    follower_is_fetching(engine_follower(engine), market) &&
                                                    !engine_is_stopping(engine) && stopwatch() < until;)
        engine_await_revision(engine, engine_revision(engine), until - stopwatch());
    if (engine_follower(engine) &&
        (engine_follower(engine)->fault.kind || follower_is_fetching(engine_follower(engine), market)))
        notes_add(call->notes, "Some prices have not been fetched yet. %s",
                  engine_follower(engine)->fault.message);
    TABLE_START(call->table, columns);
    call->table->decimals = OASIS_DECIMALS;
    if (!read_range(call, &range) || !quotes_span(engine_store(engine), query, &starts, call->error))
        return false;
    if (!starts.to)
        return explain_absence(call, query);
    query.window = fit_range(call, market, range, starts);
    if (!read_quotes(call, query, &quotes))
        return false;
    if (!quotes.count)
        notes_add(call->notes, "There is no price in that range; the OASIS prices run from %s to %s.",
                  time_label(starts.from).text, time_label(starts.to + market_length(market)).text);
    return show_prices(call, query, quotes);
}
