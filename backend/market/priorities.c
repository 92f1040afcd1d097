/* Gives the penalty price of each priority of self-schedule and of each constraint (31.4, 34.12). */
#include "backend/market/priorities.h"

static double balance_penalty(const Tariff *tariff)
{
    return fmax(tariff->power_balance_penalty, 2 * tariff->energy_bid_cap);
}

double priority_price(const Tariff *tariff, BidMarket market, Priority priority, Side side)
{
    const double penalties[] = {
        [PRIORITY_RMR] = tariff->rmr_penalty,
        [PRIORITY_TOR] = tariff->tor_penalty,
        [PRIORITY_ETC] = tariff->etc_penalty,
        [PRIORITY_MUST_TAKE] = tariff->must_take_penalty,
        [PRIORITY_EXPORT] = tariff->demand_penalty,
        [PRIORITY_SELF] = side == SIDE_SUPPLY   ? tariff->self_schedule_penalty
                          : side == SIDE_EXPORT ? tariff->export_penalty
                                                : tariff->demand_penalty,
    };
    /* In real time a firm export ranks with load, which is cut only in a shortage. The export is cut just
     * before the load. */
    if (market == BID_MARKET_RTM && side == SIDE_EXPORT && priority != PRIORITY_SELF)
        return 0.9 * balance_penalty(tariff);
    return side == SIDE_SUPPLY ? -penalties[priority] : penalties[priority];
}

double priority_bid_cap(const Tariff *tariff, const Resource *resource)
{
    double hard = fmax(tariff->energy_bid_cap, tariff->hard_energy_bid_cap);
    if (resource_is_intertie(resource))
        return hard;
    return isnan(resource->deb) ? tariff->energy_bid_cap : clamp(resource->deb, tariff->energy_bid_cap, hard);
}

Penalties priority_penalties(const Horizon *horizon, const Slot *slot)
{
    const Tariff *tariff = &horizon->grid->tariff;
    double scale = slot->penalty_scale, balance = scale * balance_penalty(tariff);
    if (horizon->process == PROCESS_RUC)
        return (Penalties){tariff->ruc_transmission_penalty, balance, tariff->capacity_bid_cap, 0};
    double flow_limit = horizon->market == BID_MARKET_DAM ? tariff->ifm_transmission_penalty
                                                          : tariff->rtm_transmission_penalty;
    return (Penalties){scale * flow_limit, balance, slot->bid_cap, tariff->energy_bid_floor};
}
