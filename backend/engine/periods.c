/* Gathers the input for settling an hour: its results from the store, and its meter readings. */
#include "backend/engine/internal.h"
#include "backend/market/timeline.h"
#include "backend/simulator/response.h"

/* A result in an older format has only the total demand. This shares it among the areas by their
 * forecasts. */
static void fill_in_areas(const Case *grid, const Outcome *outcome, Window interval)
{
    double total_mw = 0;
    for (int a = 0; a < grid->areas.count; a++)
        total_mw += outcome->area_mw[a] = case_area_load(grid, a, BID_MARKET_RTM, interval);
    for (int a = 0; a < grid->areas.count && total_mw != 0; a++)
        outcome->area_mw[a] *= (outcome->load_mw + outcome->adjustment_mw) / total_mw;
}

/* Reads a market's result for the interval that holds `time`. Its outcome is NULL if the interval is not
 * published, or if the day-ahead market or FMM gave no prices. */
static bool fetch(const Engine *engine, Arena *arena, Market market, Instant time, Result *result,
                  Error *error)
{
    RunKey key = {market, market_interval(market, time).from};
    Outcome *outcome = NEW(arena, Outcome, 1);
    *result = (Result){0};
    if (!window_holds(engine->results[market].published, time))
        return true;
    if (!archive_read(&engine->store, arena, &engine->world.grid, key, outcome, error) ||
        !archive_read_seq(&engine->store, &key, error))
        return false;
    if (outcome->bid_cap == 0 && market != MARKET_DAM)
        fill_in_areas(&engine->world.grid, outcome, market_interval(market, time));
    *result = (Result){outcome->basis == BASIS_NONE && market != MARKET_RTD ? NULL : outcome, key.seq};
    return true;
}

/* Estimates a missing reading as what RTD dispatched. In live operation every reading is missing until it is
 * submitted. */
static void estimate(const Case *grid, const Outcome *rtd, int meter, Readings *readings)
{
    readings->mw[meter] =
        meter < grid->resources.count ? rtd->mw[meter] : rtd->area_mw[meter - grid->resources.count];
    readings->quality[meter] = QUALITY_ESTIMATED;
}

static Readings read_meters(const Engine *engine, Arena *arena, Corrections corrections, Result before,
                            Result rtd)
{
    const Case *grid = &engine->world.grid;
    Desk seen = desk_as_of(&engine->world.desk, arena, rtd.seq);
    Instant start = rtd.outcome->start;
    Readings readings =
        case_responds(grid, start)
            ? response_readings(&engine->world.desk, arena,
                                (Targets){before.outcome ? before.outcome : rtd.outcome, rtd.outcome})
            : ideal_grid_readings(&engine->world.desk, &seen, arena, rtd.outcome, start);
    bool is_real = grid->pattern_days && !case_responds(grid, start);
    for (int meter = 0; (is_real || rtd.outcome->basis == BASIS_HELD) && meter < meter_count(grid); meter++)
        estimate(grid, rtd.outcome, meter, &readings);
    EACH (const Correction, correction, corrections)
        for (int i = 0; window_holds(correction->window, start) && i < correction->readings.count; i++) {
            const Reading *reading = &correction->readings.items[i];
            if (reading->start == start && isnan(reading->mwh)) {
                estimate(grid, rtd.outcome, reading->meter, &readings);
            } else if (reading->start == start) {
                readings.mw[reading->meter] = reading->mwh * HOUR_INTERVALS;
                readings.quality[reading->meter] = QUALITY_SUBMITTED;
            }
        }
    return readings;
}

/* Where FMM has no result, RTD's result is used in its place. */
bool engine_period(Engine *engine, Arena *arena, Corrections corrections, Window span, Period *period,
                   Error *error)
{
    Instant length = market_length(MARKET_RTD);
    *period = (Period){span.from, (int)((span.to - span.from) / length)};
    if (!fetch(engine, arena, MARKET_DAM, span.from, &period->dam, error) ||
        !fetch(engine, arena, MARKET_RTD, span.from - 1, &period->before, error))
        return false;
    if (engine->world.grid.tariff.standard_ramp_minutes > 0 &&
        !(fetch(engine, arena, MARKET_DAM, span.from - HOUR, &period->dam_before, error) &&
          fetch(engine, arena, MARKET_DAM, span.from + HOUR, &period->dam_after, error)))
        return false;
    period->before_mw = period->before.outcome
                            ? read_meters(engine, arena, corrections, (Result){0}, period->before).mw
                            : NULL;
    for (int t = 0; t < period->count; t++) {
        Instant start = span.from + t * length;
        if (t && market_interval(MARKET_FMM, start).from < start)
            period->fmm[t] = period->fmm[t - 1];
        else if (!fetch(engine, arena, MARKET_FMM, start, &period->fmm[t], error))
            return false;
        if (!fetch(engine, arena, MARKET_RTD, start, &period->rtd[t], error))
            return false;
        if (!period->rtd[t].outcome)
            return FAIL(error, "RTD has no result for %s", time_label(start).text);
        period->fmm[t] = period->fmm[t].outcome ? period->fmm[t] : period->rtd[t];
        period->readings[t] =
            read_meters(engine, arena, corrections, t ? period->rtd[t - 1] : period->before, period->rtd[t]);
    }
    return true;
}
