/* Searches RTD's published intervals after each large trip for when balance and reserve were recovered. */
#include "backend/engine/disturbance_recovery.h"

#include "backend/market/timeline.h"

/* Finds when each recovery was met. Balance is recovered once no more load is unmet than before the trip, and
 * units that lag have had the interval to get there. Reserve is recovered once it meets its requirement as
 * well. */
static bool follow(Results *rtd, double unmet_mw, Window span, DisturbanceRecovery *balance,
                   DisturbanceRecovery *reserve, bool lags, Error *error)
{
    for (Instant start = span.from; start < span.to && reserve->met == NEVER;
         start += market_length(MARKET_RTD)) {
        const Outcome *outcome = results_at(rtd, start, error);
        if (!outcome)
            return false;
        if (outcome->shortage_mw > unmet_mw + 0.5)
            continue;
        Instant back = start + (lags ? market_length(MARKET_RTD) : 0);
        balance->met = back < span.to ? earlier(balance->met, back) : balance->met;
        reserve->met = outcome->reserve_mw >= outcome->required_mw ? start : NEVER;
    }
    return true;
}

bool disturbance_recoveries(Arena *arena, const Desk *desk, Results *rtd, Window began, Instant now,
                            DisturbanceRecoveries *found, Error *error)
{
    const Tariff *tariff = &desk->grid->tariff;
    *found = (DisturbanceRecoveries){0};
    EACH (const Record, trip, desk->records) {
        Instant time = trip->window.from;
        if (trip->kind != RECORD_OUTAGE || !record_is_trip(trip) || time > now ||
            !window_holds(began, time) || !window_holds(rtd->published, time))
            continue;
        const Outcome *before = results_at(rtd, market_interval(MARKET_RTD, time).from, error);
        if (!before)
            return false;
        DisturbanceRecovery balance = {trip, before->mw[trip->resource], false,
                                       time + (Instant)(tariff->balance_recovery_minutes * MINUTE), NEVER};
        DisturbanceRecovery reserve = {trip, balance.lost_mw, true,
                                       balance.due + (Instant)(tariff->reserve_recovery_minutes * MINUTE),
                                       NEVER};
        /* The search starts at the first interval whose run knew of the trip. */
        Window since = {market_interval(MARKET_RTD, time + (Instant)tariff->rtd_lead_seconds).to,
                        earlier(now + 1, rtd->published.to)};
        if (balance.lost_mw < tariff->disturbance_least_mw)
            continue;
        if (!follow(rtd, before->shortage_mw, since, &balance, &reserve, case_responds(desk->grid, time),
                    error))
            return false;
        PUSH(arena, *found, balance);
        PUSH(arena, *found, reserve);
    }
    return true;
}
