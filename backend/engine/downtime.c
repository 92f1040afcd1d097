/* Journals the runs that a live backend missed while it was down or asleep. They are not made up, because
 * nothing was dispatched by them. They count as failed, and the tariff's fallback stands. */
#include <time.h>

#include "backend/engine/internal.h"
#include "backend/market/timeline.h"

/* Returns the window of a market's missed runs. A real-time interval is missed once it has ended, and a
 * day-ahead run once its day has begun. */
static Window missed(const Engine *engine, Market market, Instant now)
{
    Instant next = engine->results[market].published.to;
    if (market != MARKET_DAM)
        return (Window){next, market_interval(market, now).from};
    const Tariff *tariff = &engine->world.grid.tariff;
    return next > now ? (Window){0}
                      : (Window){market_publication(tariff, market, next), day_start(trading_day(now))};
}

bool downtime_note(Engine *engine, Notes *notes, Error *error)
{
    Instant now = time(NULL), since = engine->clock.state.time;
    Desk desk = desk_as_of(&engine->world.desk, notes->arena, engine->world.seq);
    Effect effect = {{CHANGE_RECORDS}};
    for (Market market = 0; market < MARKET_COUNT && engine->results[MARKET_RTD].latest->count; market++) {
        Record fault = record_new(RECORD_FAULT, missed(engine, market, now), "the backend was down");
        fault.fault.market = market;
        Change change;
        if (fault.window.from < fault.window.to &&
            desk_open(&desk, fault, fault.window.from, &change, &(Error){0})) {
            desk_apply(&desk, &change, since, "");
            PUSH(notes->arena, effect.change.records, change.record);
        }
    }
    if (!effect.change.records.count)
        return true;
    const char *text = arena_printf(notes->arena, "# down from %s to %s: the runs that were missed fall back",
                                    time_label(since).text, time_label(now).text);
    notes_add(notes, "%s", text + 2);
    return engine_commit(engine, &effect, (Entry){.user = "gridcond", .command = text, .origin = ORIGIN_GRID},
                         error);
}
