/* Reference levels: what a resource's energy, starts and minimum load are taken to cost (30.4, 39.7.1). */
#pragma once

#include "backend/grid/resource.h"
#include "backend/grid/tariff.h"

/* The costs that a coordinator has filed for a resource. A part that was not filed is zero (30.4.4.4), or NAN
 * where the field says so. */
typedef struct Costs {
    double variable_cost;                           /* $/MWh in all; NAN if it follows from the heat rate */
    double heat_rate;                               /* MMBtu/MWh; NAN if not filed */
    double fuel_price;                              /* $/MMBtu */
    double ghg_rate;                                /* tonnes a MMBtu */
    double om_cost, bid_adder, opportunity_cost;    /* $/MWh */
    double start_fuel, min_load_fuel;               /* MMBtu a start, and an hour; NAN if not filed */
    double start_power_cost, start_maintenance;     /* $ a start */
    double hourly_maintenance;                      /* $/h */
    double start_opportunity, min_load_opportunity; /* of a use-limited resource */
    bool use_limited, registered;
    bool negotiated; /* the negotiated rate is ranked before the variable cost option */
} Costs;

/* A resource's reference levels, in $/MWh, $ a start and $/h. A level that it does not have is NAN. */
typedef struct {
    double energy, start, min_load;
} Levels;

/* 39.7.1.1: returns the variable cost plus 10%, plus the adders. The result passes the soft cap only on an
 * approved request, and the 10% and the bid adder are then at most $100 each. A cost of $47 gives $51.70, and
 * $1,200 gives $1,300. */
double costs_default_energy_bid(const Tariff *tariff, const Costs *costs, double variable_cost,
                                bool approved);

/* Returns the variable cost, and the proxy costs of 30.4.1.1, at a fuel price. A resource that has filed no
 * fuel use keeps the costs that the case gives it. */
Levels costs_proxy(const Tariff *tariff, const Resource *resource, double fuel_price);

/* Returns a resource's default bids, before any request to change them. Its start and minimum load bids may
 * not exceed these (30.4.4). */
Levels costs_default_bids(const Tariff *tariff, const Resource *resource);

/* Returns the default bids that follow from the costs stated in a change request. */
Levels costs_requested_bids(const Tariff *tariff, const Resource *resource, Levels costs);

/* 30.11.1: returns the highest levels that a change request is granted without documents. */
Levels costs_thresholds(const Tariff *tariff, const Resource *resource);

/* 30.7.12.3: returns the hard cap on a resource's minimum load cost, in $/h. */
double costs_min_load_cap(const Tariff *tariff, const Resource *resource);

/* 30.7.10.2: returns the minimum load cost after a re-rate, which prices the added MW at the default energy
 * bid. Raising the minimum from 100 to 185 MW at $50 turns $7,000 an hour into $11,250. */
double costs_rerated_min_load(double min_load_cost, double pmin, double rerated_mw, double deb);

/* Gives a resource the default energy bid and the commitment costs that its filed costs lead to. Fails if it
 * registers costs that it may not (30.4.1.2, 39.6.1.6). */
bool costs_adopt(const Tariff *tariff, Resource *resource, const Costs *costs, Error *error);
