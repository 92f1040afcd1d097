#include "backend/market/timeline.h"

Instant market_length(Market market)
{
    static const Instant lengths[] = {
        [MARKET_DAM] = HOUR, [MARKET_FMM] = 15 * MINUTE, [MARKET_RTD] = 5 * MINUTE};
    return lengths[market];
}

Window market_interval(Market market, Instant time)
{
    Instant start = market == MARKET_DAM ? hour_start(time) : interval_start(time, market_length(market));
    return (Window){start, start + market_length(market)};
}

Instant market_publication(const Tariff *tariff, Market market, Instant start)
{
    return start - (Instant)(market == MARKET_FMM ? tariff->fmm_lead_seconds : tariff->rtd_lead_seconds);
}

int market_horizon(Market market, Instant start)
{
    /* RTD looks to the end of the next trading hour. An FMM run is part of an RTUC run of four to seven
     * intervals, of which it is the second (34.3.1, 34.4): the run for half past is the first to reach the
     * next hour's end. */
    Instant reaches_from = market == MARKET_FMM ? start - 30 * MINUTE : start;
    return (int)((hour_start(reaches_from) + 2 * HOUR - start) / market_length(market));
}
