/* Works out the outputs and the meter readings of a grid in which units follow their dispatch exactly. */
#include "backend/simulator/ideal_grid.h"

#include "backend/market/demand.h"
#include "backend/market/timeline.h"
#include "backend/operations/overrides.h"
#include "backend/simulator/unmet.h"

/* A record that is reported late takes effect when it is issued, and does not change the past. */
static bool has_effect(const Record *record, Instant now)
{
    return window_holds(record->window, now) && now >= record->issued;
}

void ideal_grid_apply_outages(const Desk *desk, Instant now, double *mw)
{
    EACH (const Record, record, desk->records)
        if (record->kind == RECORD_STUCK && has_effect(record, now))
            mw[record->resource] = record->stuck.output_mw;
    EACH (const Record, record, desk->records)
        if ((record->kind == RECORD_OUTAGE || record->kind == RECORD_DERATE) && has_effect(record, now))
            mw[record->resource] =
                record->kind == RECORD_OUTAGE ? 0 : fmin(mw[record->resource], record->derate.max_mw);
}

double *ideal_grid_outputs(const Desk *desk, Arena *arena, const Outcome *current, Instant now)
{
    double *mw = COPY(arena, current->mw, desk->grid->resources.count);
    ideal_grid_apply_outages(desk, now, mw);
    return mw;
}

static Instant next_change(const Desk *desk, Instant after, Instant limit)
{
    EACH (const Record, record, desk->records) {
        Instant from = later(record->window.from, record->issued);
        if (record_has_trait(record->kind, TRAIT_LIMITS_OUTPUT))
            limit = earlier(limit, from > after                ? from
                                   : record->window.to > after ? record->window.to
                                                               : NEVER);
    }
    return limit;
}

static void read_load(const Desk *desk, Arena *scratch, const Outcome *rtd, Window interval, double *load_mw)
{
    const Case *grid = desk->grid;
    Overrides biases = {0};
    double total_mw = 0;
    EACH (const Record, record, desk->records)
        if (record->kind == RECORD_ADJUSTMENT && record_binds_market(record, MARKET_RTD) &&
            rtd->adjustment_mw != 0)
            record_add_overrides(record, record->window, scratch, &biases);
    Demand biased =
        biases.count ? demand_forecast(scratch, grid, BID_MARKET_RTM, &biases, interval) : (Demand){0};
    for (int a = 0; a < grid->areas.count; a++)
        total_mw += fmax(0, load_mw[a] = rtd->area_mw[a] -
                                         (biases.count ? biased.by_area[a] - biased.forecast_mw[a] : 0));
    double unmet_mw = clamp(rtd->shortage_mw - fmax(0, biased.adjustment_mw), 0, total_mw);
    if (unmet_mw > 0)
        unmet_take_off(desk, rtd, interval, unmet_mw, load_mw);
}

Readings ideal_grid_readings(const Desk *desk, const Desk *seen, Arena *arena, const Outcome *rtd,
                             Instant start)
{
    const Case *grid = desk->grid;
    Arena scratch = {0};
    Window interval = market_interval(MARKET_RTD, start);
    Readings readings = {NEW(arena, double, meter_count(grid)), NEW(arena, unsigned char, meter_count(grid))};
    for (Window part = {.to = start}; part.to < interval.to;) {
        part = (Window){part.to, next_change(desk, part.to, interval.to)};
        const double *mw = ideal_grid_outputs(desk, &scratch, rtd, part.from);
        for (int r = 0; r < grid->resources.count; r++)
            readings.mw[r] +=
                (mw[r] - rtd->mw[r]) * (double)(part.to - part.from) / (double)market_length(MARKET_RTD);
    }
    for (int r = 0; r < grid->resources.count; r++)
        readings.mw[r] += rtd->mw[r];
    read_load(seen, &scratch, rtd, interval, readings.mw + meter_of_area(grid, 0));
    arena_free(&scratch);
    return readings;
}
