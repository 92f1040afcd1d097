/* Estimates real-time self-schedules for RUC from recent weekdays or weekend days (31.5.3.1.5). */
#include "backend/market/similar_days.h"

/* Day 0 was a Thursday. */
static bool is_weekend(Day day)
{
    return day % 7 == 2 || day % 7 == 3;
}

Window similar_days_span(const Case *grid, Day day)
{
    return (Window){day_start(max_int(grid->first_day, day - 1 - (Day)grid->tariff.ruc_similar_days)),
                    day_start(day - 1)};
}

double similar_days_extra_mw(const Horizon *horizon, const Slot *slot, int r, double scheduled_mw)
{
    const Resource *resource = horizon_resource(horizon, r);
    if (horizon->grid->tariff.ruc_similar_days < 1 || resource->pmin < 0)
        return 0;
    Window span = similar_days_span(horizon->grid, slot->hour.day);
    double sum_mw = 0, days = 0;
    bool bids_more = false;
    for (Day day = trading_day(span.from); day_start(day) < span.to; day++) {
        if (is_weekend(day) != is_weekend(slot->hour.day))
            continue;
        Instant time =
            earlier(day_start(day) + slot->window.from - day_start(slot->hour.day), day_start(day + 1) - 1);
        const Bid *bid = bids_find(&resource->bids, PRODUCT_ENERGY, bid_hour(BID_MARKET_RTM, time));
        sum_mw += bid_self_scheduled_mw(bid, 0);
        bids_more = bids_more || (bid && bid_top_mw(bid) > bid_self_scheduled_mw(bid, 0));
        days++;
    }
    double extra_mw = sum_mw > 0 ? fmin(sum_mw / days, slot->offers[r].ceiling_mw) - scheduled_mw : 0;
    return bids_more ? fmax(0, extra_mw) : extra_mw;
}
