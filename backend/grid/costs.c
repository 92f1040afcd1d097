/* Works out default energy bids, proxy costs and their caps from the costs that a coordinator has filed. */
#include "backend/grid/costs.h"
#include "common/dollars.h"

static const Costs *filed(const Resource *resource)
{
    static const Costs nothing = {NAN, NAN, .start_fuel = NAN, .min_load_fuel = NAN};
    return resource->costs ? resource->costs : &nothing;
}

static double to_the_cent(double dollars)
{
    return round(100 * dollars) / 100;
}

double costs_default_energy_bid(const Tariff *tariff, const Costs *costs, double variable_cost, bool approved)
{
    double adder = tariff->deb_adder_share * variable_cost, base = variable_cost + costs->opportunity_cost;
    double deb = base + adder + costs->bid_adder;
    if (deb > tariff->energy_bid_cap && approved)
        return to_the_cent(base + fmin(adder, tariff->deb_adder_cap) +
                           fmin(costs->bid_adder, tariff->deb_adder_cap));
    return deb > tariff->energy_bid_cap ? tariff->energy_bid_cap : to_the_cent(deb);
}

Levels costs_proxy(const Tariff *tariff, const Resource *resource, double fuel_price)
{
    const Costs *costs = filed(resource);
    double per_mmbtu = fuel_price + costs->ghg_rate * tariff->ghg_allowance_price;
    double charge = tariff->grid_management_charge, pmin = fmax(0, resource->pmin);
    Levels proxy = {
        isnan(costs->heat_rate) ? costs->variable_cost
                                : costs->heat_rate * per_mmbtu + charge + costs->om_cost,
        costs->start_fuel * per_mmbtu + costs->start_power_cost +
            charge * resource->start_minutes / 60 * pmin / 2 + costs->start_maintenance,
        costs->min_load_fuel * per_mmbtu + (costs->om_cost + charge) * pmin + tariff->bid_segment_fee +
            costs->hourly_maintenance,
    };
    proxy.start = isnan(proxy.start) ? resource->start_cost : to_the_cent(proxy.start);
    proxy.min_load = isnan(proxy.min_load) ? resource->min_load_cost : to_the_cent(proxy.min_load);
    return proxy;
}

double costs_min_load_cap(const Tariff *tariff, const Resource *resource)
{
    return tariff->min_load_hard_cap * fmax(1, resource->pmin);
}

Levels costs_requested_bids(const Tariff *tariff, const Resource *resource, Levels costs)
{
    const Costs *own = filed(resource);
    double min_load = tariff->proxy_bid_share * costs.min_load + own->use_limited * own->min_load_opportunity;
    return (Levels){
        costs_default_energy_bid(tariff, own, costs.energy, true),
        to_the_cent(tariff->proxy_bid_share * costs.start + own->use_limited * own->start_opportunity),
        to_the_cent(clamp(min_load, -INFINITY, costs_min_load_cap(tariff, resource))),
    };
}

Levels costs_default_bids(const Tariff *tariff, const Resource *resource)
{
    if (filed(resource)->registered)
        return (Levels){resource->deb, resource->start_cost, resource->min_load_cost};
    Levels bids =
        costs_requested_bids(tariff, resource, costs_proxy(tariff, resource, filed(resource)->fuel_price));
    bids.energy = resource->deb;
    return bids;
}

Levels costs_thresholds(const Tariff *tariff, const Resource *resource)
{
    const Costs *costs = filed(resource);
    double share = tariff->reasonableness_share;
    Levels usual = costs_default_bids(tariff, resource),
           proxy = costs_proxy(tariff, resource, share * costs->fuel_price);
    proxy.energy *= isnan(costs->heat_rate) ? share : 1;
    proxy.start *= isnan(costs->start_fuel) ? share : 1;
    proxy.min_load *= isnan(costs->min_load_fuel) ? share : 1;
    Levels most = costs_requested_bids(tariff, resource, proxy);
    most.energy = isnan(usual.energy)  ? tariff->energy_bid_cap
                  : isnan(most.energy) ? to_the_cent(share * usual.energy)
                                       : most.energy;
    return (Levels){fmax(fmin(most.energy, tariff->hard_energy_bid_cap), usual.energy),
                    fmax(most.start, usual.start), fmax(most.min_load, usual.min_load)};
}

double costs_rerated_min_load(double min_load_cost, double pmin, double rerated_mw, double deb)
{
    return min_load_cost + deb * fmax(0, rerated_mw - pmin);
}

static bool check_registered(const Tariff *tariff, const Resource *resource, Levels proxy, Error *error)
{
    const Costs *costs = resource->costs;
    double share = tariff->registered_cost_share;
    if (!costs->use_limited || isnan(costs->start_fuel) || isnan(costs->min_load_fuel))
        return FAIL(error, "only a use_limited resource with start_fuel and min_load_fuel can register its "
                           "costs (30.4.1.2)");
    if (resource->start_cost > share * proxy.start)
        return FAIL(error, "%s's registered start_cost can be at most %s (39.6.1.6)", resource->name,
                    dollars_grouped(share * proxy.start, 2).text);
    double most = fmin(share * proxy.min_load, costs_min_load_cap(tariff, resource));
    return resource->min_load_cost <= most ||
           FAIL(error, "%s's registered min_load_cost can be at most %s (39.6.1.6)", resource->name,
                dollars_grouped(most, 2).text);
}

bool costs_adopt(const Tariff *tariff, Resource *resource, const Costs *costs, Error *error)
{
    resource->costs = costs;
    Levels proxy = costs_proxy(tariff, resource, costs->fuel_price);
    if (costs->negotiated && isnan(resource->deb))
        return FAIL(error, "%s ranks the negotiated rate first, so resources.csv must give its deb (39.7.1)",
                    resource->name);
    if (!costs->negotiated && !isnan(proxy.energy))
        resource->deb = costs_default_energy_bid(tariff, costs, proxy.energy, false);
    if (costs->registered)
        return check_registered(tariff, resource, proxy, error);
    resource->start_cost = resource->start_cost != 0 ? resource->start_cost : proxy.start;
    resource->min_load_cost = resource->min_load_cost != 0 ? resource->min_load_cost : proxy.min_load;
    return true;
}
