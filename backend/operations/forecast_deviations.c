/* Collects what moves load, wind and sun away from the case's series: simulated events, cold load pickup
 * after a restoration, the gap that telemetry shows, and submitted forecasts. */
#include "backend/operations/forecast_deviations.h"

#include "backend/market/demand.h"
#include "backend/market/timeline.h"
#include "backend/operations/overrides.h"

/* A change of the whole system's load is shared among the areas by their size. */
static void add_load(Arena *arena, const Record *record, Case *grid)
{
    double total_mw = 0;
    EACH (const Area, area, grid->areas)
        total_mw += fmax(0, area->load_mw);
    for (int a = 0; a < grid->areas.count; a++)
        if (record->area == a || (record->area == ALL_AREAS && total_mw > 0))
            PUSH(arena, grid->deviations,
                 (ForecastDeviation){
                     record->window, (Instant)(record->load_change.ramp_minutes * MINUTE), a,
                     .amount = record->load_change.mw *
                               (record->area == a ? 1 : fmax(0, grid->areas.items[a].load_mw) / total_mw)});
}

/* Cold load pickup: restored load comes back higher than it left, because every thermostat calls at once, and
 * then settles. */
static void add_pickup(Arena *arena, const ShedOrder *order, Window window, Case *grid)
{
    const Tariff *tariff = &grid->tariff;
    Instant from = order->time + (Instant)(tariff->shed_minutes * MINUTE / 2),
            length = (Instant)(tariff->pickup_minutes * MINUTE);
    for (int a = 0; a < grid->areas.count && case_responds(grid, order->time); a++)
        if (order->changes[a] < 0 && windows_overlap((Window){from, from + length}, window))
            PUSH(arena, grid->deviations,
                 (ForecastDeviation){{from, from + length},
                                     -length,
                                     a,
                                     .amount = -tariff->pickup_share * (double)order->changes[a] / 10});
}

/* The gap between an area's telemetered load and its forecast is assumed to fade over telemetry_fade_minutes.
 */
static void add_telemetry(const Desk *desk, Arena *arena, Case *grid)
{
    Instant fade = (Instant)(grid->tariff.telemetry_fade_minutes * MINUTE);
    Case as_forecast = *grid;
    as_forecast.deviations.count = 0;
    for (int a = 0; a < grid->areas.count; a++) {
        Point seen = desk->telemetry[meter_of_area(grid, a)];
        if (!seen.time)
            continue;
        Window interval = market_interval(MARKET_RTD, seen.time);
        Overrides orders = desk_overrides(desk, arena, MARKET_RTD, interval), real = {0};
        EACH (const Record, record, desk->records)
            if (record->kind == RECORD_APPEAL)
                record_add_overrides(record, record->window, arena, &real);
        EACH (const Override, order, orders)
            if (order->kind == OVERRIDE_SHED || order->kind == OVERRIDE_BUS_SHED)
                PUSH(arena, real, *order);
        PUSH(arena, grid->deviations,
             (ForecastDeviation){
                 {interval.from, interval.from + fade},
                 -fade,
                 a,
                 .amount = seen.value -
                           demand_forecast(arena, &as_forecast, BID_MARKET_RTM, &real, interval).by_area[a]});
    }
}

/* Copies the part of a series that a run needs, because the desk changes its own series in place. */
static Series slice(Arena *arena, Series series, Window window)
{
    int first = max_int(0, series_points_until(&series, window.from) - 1),
        count = series_points_until(&series, window.to) - first;
    return window.to == NEVER || !count ? (Series){series.items, count ? series.count : 0}
                                        : (Series){COPY(arena, series.items + first, count), count};
}

static const Profile *revisions_of(const Desk *desk, Arena *arena, Window window)
{
    Profile *revisions = desk->forecasts ? NEW(arena, Profile, meter_count(desk->grid)) : NULL;
    for (int meter = 0; revisions && meter < meter_count(desk->grid); meter++)
        revisions[meter] = (Profile){slice(arena, desk->forecasts[meter].actual, window),
                                     slice(arena, desk->forecasts[meter].forecast, window)};
    return revisions;
}

int forecast_deviations_add(const Desk *desk, Arena *arena, Window window, Case *grid)
{
    int ended = 0;
    grid->deviations.count = grid->deviations.capacity = 0;
    EACH (const Record, record, desk->records) {
        if ((record->kind != RECORD_LOAD_CHANGE && record->kind != RECORD_WEATHER) ||
            !windows_overlap(record->window, window))
            continue;
        if (record->kind == RECORD_LOAD_CHANGE)
            add_load(arena, record, grid);
        else
            PUSH(arena, grid->deviations,
                 (ForecastDeviation){record->window, (Instant)(record->weather.ramp_minutes * MINUTE), -1,
                                     record->weather.type, record->weather.share});
        ended += record->ended;
    }
    EACH (const ShedOrder, order, desk->sheds)
        add_pickup(arena, order, window, grid);
    int count = grid->deviations.count + ended + desk->forecast_count;
    grid->revisions = revisions_of(desk, arena, window);
    add_telemetry(desk, arena, grid);
    return count;
}

const Case *forecast_deviations_case(const Desk *desk, Arena *arena)
{
    Case *grid = COPY(arena, desk->grid, 1);
    forecast_deviations_add(desk, arena, (Window){0, NEVER}, grid);
    return grid;
}
