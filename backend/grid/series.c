/* Searches a time series, and averages it over a window. */
#include "backend/grid/series.h"

int series_points_until(const Series *series, Instant time)
{
    int low = 0, high = series->count;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (series->items[middle].time <= time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

double series_mean(const Series *series, Window window, double before)
{
    int next = series_points_until(series, window.from);
    double value = next > 0 ? series->items[next - 1].value : before, sum = 0;
    Instant since = window.from;
    for (; next < series->count && series->items[next].time < window.to; next++) {
        sum += value * (double)(series->items[next].time - since);
        since = series->items[next].time;
        value = series->items[next].value;
    }
    if (since == window.from)
        return value;
    return (sum + value * (double)(window.to - since)) / (double)(window.to - window.from);
}
