/* Reference levels: what a resource's energy, starts and minimum load are taken to cost (30.4, 39.7.1). */
#pragma once

#include "backend/grid/resource.h"
#include "backend/grid/tariff.h"

/* What a coordinator has filed. A part that it has not is zero (30.4.4.4), unless it says NAN here. */
typedef struct Costs {
    double variable_cost;                           /* $/MWh in all; NAN if it follows from the heat rate */
    double heat_rate;                               /* MMBtu/MWh; NAN */
    double fuel_price;                              /* $/MMBtu */
    double ghg_rate;                                /* tonnes a MMBtu */
    double om_cost, bid_adder, opportunity_cost;    /* $/MWh */
    double start_fuel, min_load_fuel;               /* MMBtu a start, and an hour; NAN */
    double start_power_cost, start_maintenance;     /* $ a start */
    double hourly_maintenance;                      /* $/h */
    double start_opportunity, min_load_opportunity; /* of a use-limited resource */
    bool use_limited, registered;
    bool negotiated; /* the negotiated rate is ranked before the variable cost option */
} Costs;

/* In $/MWh, $ a start and $/h. NAN where there is none. */
typedef struct {
    double energy, start, min_load;
} Levels;

/* 39.7.1.1: cost plus a tenth, plus the adders. Above the soft cap, which takes an approved request, the
 * tenth and the bid adder are at most $100 each. $47 gives $51.70, and $1,200 gives $1,300. */
double costs_default_energy_bid(const Tariff *tariff, const Costs *costs, double variable_cost,
                                bool approved);

/* The variable cost, and the proxy costs of 30.4.1.1, at a fuel price. Without its fuel use, a resource's
 * proxy costs are those that the case gives it. */
Levels costs_proxy(const Tariff *tariff, const Resource *resource, double fuel_price);

/* The default bids, before any request to change them. Those for commitment are the most that it may bid
 * (30.4.4). */
Levels costs_default_bids(const Tariff *tariff, const Resource *resource);

/* The default bids that a request gives, from the costs that it states. */
Levels costs_requested_bids(const Tariff *tariff, const Resource *resource, Levels costs);

/* 30.11.1: the most that a request is granted without documents. */
Levels costs_thresholds(const Tariff *tariff, const Resource *resource);

/* 30.7.12.3: the hard cap on its minimum load cost. */
double costs_min_load_cap(const Tariff *tariff, const Resource *resource);

/* 30.7.10.2: the MW by which a minimum is re-rated add their default energy bid. From 100 to 185 MW at $50,
 * $7,000 an hour becomes $11,250. */
double costs_rerated_min_load(double min_load_cost, double pmin, double rerated_mw, double deb);

/* Gives a resource the default energy bid and the commitment costs that its filed costs lead to. Fails if it
 * registers costs that it may not (30.4.1.2, 39.6.1.6). */
bool costs_adopt(const Tariff *tariff, Resource *resource, const Costs *costs, Error *error);
