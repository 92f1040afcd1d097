/* Keeps the latest telemetry reading and the latest forecast for each meter. */
#include "backend/operations/inputs.h"

void inputs_take_telemetry(Point *latest, Inputs readings)
{
    EACH (const Input, reading, readings)
        if (reading->point.time >= latest[reading->meter].time)
            latest[reading->meter] = reading->point;
}

static bool same_series(const Input *a, const Input *b)
{
    return a->meter == b->meter && a->market == b->market;
}

void inputs_take_forecasts(Arena *arena, Profile *forecasts, Inputs values)
{
    EACH (const Input, value, values) {
        Series *series = value->market == BID_MARKET_DAM ? &forecasts[value->meter].forecast
                                                         : &forecasts[value->meter].actual;
        if (value == values.items || !same_series(value - 1, value))
            series->count = series_points_until(series, value->point.time - 1);
        if (!series->capacity)
            OWN(arena, *series);
        PUSH(arena, *series, value->point);
        if (value + 1 == values.items + values.count || !same_series(value, value + 1))
            PUSH(arena, *series, (Point){value->point.time + FORECAST_HOLDS, NAN});
    }
}
