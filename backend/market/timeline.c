/* The length, horizon and publication time of each market's runs. */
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

Window market_binding(Market market, Instant time)
{
    Day day = market == MARKET_DAM ? trading_day(time) : 0;
    return market == MARKET_DAM ? (Window){day_start(day), day_start(day + 1)}
                                : market_interval(market, time);
}

Instant market_publication(const Tariff *tariff, Market market, Instant start)
{
    const double leads[] = {[MARKET_DAM] = tariff->dam_lead_seconds,
                            [MARKET_FMM] = tariff->fmm_lead_seconds,
                            [MARKET_RTD] = tariff->rtd_lead_seconds};
    return start - (Instant)leads[market];
}

int market_horizon(Market market, Instant start)
{
    /* RTD looks to the end of the next trading hour. An FMM run is part of an RTUC run of four to seven
     * intervals, of which it is the second (34.3.1, 34.4): the run for half past is the first to reach the
     * next hour's end. */
    if (market == MARKET_DAM)
        return (int)((market_binding(market, start).to - start) / HOUR);
    Instant reaches_from = market == MARKET_FMM ? start - HASP_LEAD : start;
    return (int)((hour_start(reaches_from) + 2 * HOUR - start) / market_length(market));
}

bool market_is_hourly(Instant start)
{
    return start - hour_start(start) == HOUR - HASP_LEAD;
}

Window market_stuc_span(Instant start)
{
    return (Window){start + market_length(MARKET_FMM), hour_start(start) + 5 * HOUR};
}

Window market_reach(Market market, Instant start)
{
    /* The day-ahead run looks a day further for extremely long starts (31.7). */
    if (market == MARKET_DAM)
        return (Window){start, day_start(trading_day(start) + 2)};
    return (Window){start, market == MARKET_FMM
                               ? market_stuc_span(start).to
                               : start + market_horizon(market, start) * market_length(market)};
}
