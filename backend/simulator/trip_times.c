/* Follows each overload back, minute by minute, as the relays do. */
#include "backend/simulator/trip_times.h"

#include "backend/simulator/relays.h"

bool trip_times_find(Engine *engine, Instant time, LineOverloads overloads, Error *error)
{
    const Case *grid = engine_grid(engine);
    if (!overloads.count || !case_responds(grid, time))
        return true;
    Instant lasts = (Instant)(grid->tariff.overload_trip_minutes * MINUTE);
    Instant earliest =
        later(later(grid->responds_from, engine_published(engine, MARKET_RTD).from), time - lasts);
    /* The relays look on each minute. The first look here is at `time` itself, and stands for the next
     * minute. */
    Instant next_minute = interval_start(time - 1, MINUTE) + MINUTE;
    bool any = true;
    for (Instant minute = next_minute; any && minute >= earliest; minute -= MINUTE) {
        Arena scratch = {0};
        const double *excess_mw =
            relays_overloads(engine, engine_desk(engine), &scratch, earlier(minute, time), error);
        any = false;
        EACH (LineOverload, each, overloads) {
            bool is_unbroken = minute == next_minute || each->trips_at == minute + MINUTE + lasts;
            if (excess_mw && is_unbroken && each->limit < grid->branches.count &&
                excess_mw[each->limit] > 0) {
                each->trips_at = minute + lasts;
                any = true;
            }
        }
        arena_free(&scratch);
        if (!excess_mw)
            return false;
    }
    return true;
}
