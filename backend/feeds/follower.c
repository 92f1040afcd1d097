/* The thread that polls OASIS. It makes one request at a time, always for the price feed that has been due
 * longest, and backs off after a failure. */
#include "backend/feeds/follower.h"

#include <string.h>
#include <time.h>

#include "backend/store/oasis_table.h"
#include "common/stamp.h"

#define OASIS_ZONE "America/Los_Angeles"
#define FIRST_HISTORY (3 * HOUR)

/* Prices this recent are asked for again, because a price can be published late. */
#define OVERLAP (30 * MINUTE)

/* LONGEST_BACKOFF and poll_spacings are waits, in multiples of the spacing between requests. */
enum { LONGEST_BACKOFF = 64, MOST_NODES = 200 };
static const int poll_spacings[] = {[MARKET_DAM] = 360, [MARKET_FMM] = 36, [MARKET_RTD] = 12};

static Instant last_wanted(Market market, Instant now)
{
    return market == MARKET_DAM ? day_start(trading_day(now) + 2) : hour_start(now) + 2 * HOUR;
}

bool follower_is_fetching(const Follower *follower, Market market)
{
    EACH (const PriceFeed, feed, follower->feeds)
        if (feed->market == market && !feed->caught_up)
            return follower->failures < 3;
    return false;
}

static void move_on(const Follower *follower, PriceFeed *feed, Window asked, Quotes quotes, Instant now)
{
    if (asked.to < last_wanted(feed->market, now)) {
        feed->next = later(asked.from + HOUR, earlier(asked.to, hour_start(now)));
        if (asked.to < now)
            return;
    }
    /* The next request starts at the node that is furthest behind. A node with no price for a day is taken to
     * have a gap, so that it does not hold the others back for ever. */
    Instant oldest = now;
    EACH (const char *, node, feed->nodes) {
        Instant last = later(asked.from, now - FULL_DAY);
        EACH (const Quote, quote, quotes)
            last = text_same(quote->name, *node) ? later(last, quote->interval.to) : last;
        oldest = earlier(oldest, last);
    }
    feed->next = later(asked.from, hour_start(oldest - OVERLAP));
    feed->reach = OASIS_MOST_DAYS * FULL_DAY;
    feed->caught_up = true;
    feed->due = stopwatch() + follower->spacing_seconds * poll_spacings[feed->market];
}

/* Makes one request for a feed, with the lock released, and stores its prices. Returns the seconds to wait
 * before the next request of any feed. */
static double fetch(Engine *engine, PriceFeed *feed)
{
    Follower *follower = engine_follower(engine);
    Arena scratch = {0};
    Instant now = time(NULL);
    OasisRequest request = {follower->base_url,
                            feed->market,
                            feed->nodes,
                            {feed->next, earlier(feed->next + feed->reach, last_wanted(feed->market, now))},
                            &follower->stopping};
    OasisAnswer answer;
    Error error = {0};
    engine_unlock(engine);
    bool ok = oasis_fetch(&scratch, &request, &answer, &error);
    Quotes quotes = quotes_of(&scratch, answer.report);
    engine_lock(engine);
    ok = ok && quotes_save(engine_store(engine), quotes, &error);
    feed->due = stopwatch();
    if (ok)
        move_on(follower, feed, request.window, quotes, now);
    else if (answer.report.code == OASIS_TIMED_OUT)
        feed->reach = later(HOUR, interval_start((request.window.to - request.window.from) / 2, HOUR));
    follower->fault = ok ? (Error){0} : error;
    follower->failures = ok ? 0 : follower->failures + 1;
    engine_announce(engine);
    arena_free(&scratch);
    return fmax(fmin(answer.retry_after_seconds, HOUR),
                follower->spacing_seconds * fmin(LONGEST_BACKOFF, exp2(follower->failures)));
}

static void *follow(void *context)
{
    Engine *engine = context;
    Follower *follower = engine_follower(engine);
    engine_lock(engine);
    for (double free_at = 0; !follower->stopping;) {
        PriceFeed *first = follower->feeds.items;
        EACH (PriceFeed, feed, follower->feeds)
            first = feed->due < first->due ? feed : first;
        double wait = fmax(free_at, first->due) - stopwatch();
        if (wait > 0) {
            engine_await_revision(engine, engine_revision(engine), wait);
            continue;
        }
        wait = fetch(engine, first);
        free_at = stopwatch() + wait;
    }
    engine_unlock(engine);
    return NULL;
}

static bool read_nodes(Follower *follower, const char *list, Error *error)
{
    for (char *rest = arena_text(follower->arena, list), *node; (node = strsep(&rest, ", "));)
        if (*node)
            names_add(&follower->nodes, follower->arena, node);
    if (names_find(&follower->nodes, "ALL") >= 0 || names_find(&follower->nodes, "ALL_APNODES") >= 0)
        return FAIL(error, "name each node to follow; a report of all nodes is read with: oasis import");
    return (follower->nodes.list.count && follower->nodes.list.count <= MOST_NODES) ||
           FAIL(error, "name from 1 to %d nodes, with commas between them", MOST_NODES);
}

/* Makes a feed for each market and each group of nodes. With `resumes`, a feed starts where its stored prices
 * end, if that is before `start` and within one request's range of it. */
static bool plan(Follower *follower, const Store *store, Instant start, bool resumes, Error *error)
{
    const Words *nodes = &follower->nodes.list;
    for (int market = MARKET_RTD; market >= MARKET_DAM; market--)
        for (int first = 0; first < nodes->count; first += OASIS_MOST_NODES) {
            PriceFeed feed = {(Market)market,
                              {nodes->items + first, min_int(OASIS_MOST_NODES, nodes->count - first)},
                              market == MARKET_DAM ? day_start(trading_day(start)) : hour_start(start),
                              OASIS_MOST_DAYS * FULL_DAY};
            Window stored = {0};
            if (resumes &&
                !quotes_span(
                    store, (QuoteQuery){OASIS_LMP, market, nodes->items[first], {start - feed.reach, NEVER}},
                    &stored, error))
                return false;
            feed.next = stored.to ? earlier(feed.next, hour_start(stored.to)) : feed.next;
            PUSH(follower->arena, follower->feeds, feed);
        }
    return true;
}

static bool read_options(Follower *follower, FollowOptions options, Instant *start, Error *error)
{
    Instant now = time(NULL);
    *start = now - FIRST_HISTORY;
    if (follower->spacing_seconds <
        (strcasestr(follower->base_url, "caiso.com") ? OASIS_SPACING_SECONDS : 0.001))
        return FAIL(error, "--oasis-wait must be above zero, and at least %g for the public service",
                    OASIS_SPACING_SECONDS);
    if (!calendar_use_zone(OASIS_ZONE, error) || !read_nodes(follower, options.nodes, error))
        return false;
    if (options.start && !(time_parse(options.start, now, start, error) &&
                           (*start <= now || FAIL(error, "that time is in the future"))))
        return FAILED_AT(error, "--start", 0);
    return true;
}

Engine *follower_open(Follower *follower, FollowOptions options, Error *error)
{
    Instant start = 0;
    if (!read_options(follower, options, &start, error) || !oasis_client_open(follower->base_url, error))
        return NULL;
    Engine *engine = engine_open_to_follow(options.db, follower, error);
    if (engine && plan(follower, engine_store(engine), start, !options.start, error))
        return engine;
    if (engine)
        engine_close(engine);
    oasis_client_close();
    return NULL;
}

void follower_start(Engine *engine)
{
    engine_follower(engine)->running =
        pthread_create(&engine_follower(engine)->thread, NULL, follow, engine) == 0;
}

void follower_close(Engine *engine)
{
    Follower *follower = engine_follower(engine);
    engine_lock(engine);
    follower->stopping = true;
    engine_announce(engine);
    engine_unlock(engine);
    if (follower->running)
        pthread_join(follower->thread, NULL);
    oasis_client_close();
}
