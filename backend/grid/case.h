/* The case: the grid, its resources and their bids. It does not change once it is read. */
#pragma once

#include "backend/grid/series.h"
#include "backend/grid/tariff.h"
#include "common/vocabulary.h"

typedef enum { AREA_UDC, AREA_MSS } AreaKind;
extern const Choice area_kinds[];

typedef struct {
    const char *name, *sc;
    AreaKind kind;
    double load_mw; /* the sum over its buses */
    Series load;    /* MW */
} Area;

typedef struct {
    const char *name;
    int area;
    double load_mw;
} Bus;

/* Reactances and resistances are per unit on this base. */
#define BASE_MVA 100.0

typedef struct {
    const char *name;
    int from, to;
    double x, shift_degrees;
    double limit_mw; /* INFINITY if there is none */
    bool in_service;
    double emergency_mw; /* its limit after a contingency; at least limit_mw */
    double r;
} Branch;

/* One term of a weighted sum of branch flows. */
typedef struct {
    int branch;
    double weight;
} FlowTerm;

typedef LIST(FlowTerm) FlowTerms;

static inline double flow_of(FlowTerms terms, const double *flow_mw)
{
    double sum_mw = 0;
    EACH (const FlowTerm, term, terms)
        sum_mw += term->weight * flow_mw[term->branch];
    return sum_mw;
}

/* Branches whose flows are limited together, such as an intertie. */
typedef struct {
    const char *name;
    double limit_mw, reverse_limit_mw; /* INFINITY if there is none */
    FlowTerms terms;
} Path;

/* Branches that could be lost at once. The rest must then be within their emergency limits. */
typedef struct {
    const char *name;
    LIST(int) branches;
} Contingency;

/* Energy from the top of the step below up to `mw`, at `price`. */
typedef struct {
    double mw, price;
} BidStep;

enum { EVERY_DAY = 0, EVERY_HOUR = 0 };

typedef struct {
    BidMarket market;
    Product product;
    Day day;
    int hour;            /* hour ending */
    LIST(BidStep) steps; /* MW rise and prices do not fall */
} Bid;

typedef enum {
    RESOURCE_THERMAL,
    RESOURCE_HYDRO,
    RESOURCE_SOLAR,
    RESOURCE_WIND,
    RESOURCE_STORAGE,
    RESOURCE_IMPORT,
    RESOURCE_NUCLEAR,
    RESOURCE_GEOTHERMAL,
    RESOURCE_BIOMASS,
    RESOURCE_PUMPED_STORAGE,
    RESOURCE_DEMAND_RESPONSE,
    RESOURCE_RDRR,
    RESOURCE_OTHER,
    RESOURCE_TYPE_COUNT
} ResourceType;
extern const Choice resource_types[];

typedef struct {
    const char *name, *sc;
    int bus;
    ResourceType type;
    double pmin, pmax;
    double ramp_mw_per_min;     /* INFINITY if there is no limit */
    double deb, contract_price; /* NAN if there is none */
    double min_load_cost, start_cost;
    int rmr_condition; /* 1 or 2; 0 without an RMR contract */
    LIST(Bid) bids;
    Series available; /* MW */
} Resource;

/* Which parts of the market a case uses. */
typedef struct {
    bool day_ahead, reserves, losses, mitigation, flexible_ramp;
} MarketSwitches;

typedef struct {
    const char *name, *timezone;
    const char *briefing; /* one line for a newcomer; may be NULL */
    Day first_day;
    int days;
    MarketSwitches uses;
    Tariff tariff;

    LIST(Area) areas;
    LIST(Bus) buses;
    LIST(Branch) branches;
    LIST(Path) paths;
    LIST(Contingency) contingencies;
    LIST(Resource) resources;
    Series load_shape;                      /* a share of load_mw, for areas with no series of their own */
    Series type_shape[RESOURCE_TYPE_COUNT]; /* a share of pmax, for resources with none of their own */

    Names area_names, bus_names, branch_names, resource_names;
    Names node_names; /* each area's LAP, then each bus */
} Case;

/* An empty case with every default. */
Case case_new(void);

/* Works out area loads and node names once the lists are full. */
void case_finish(Case *grid, Arena *arena);

/* From the start of the first day to the end of the last. */
Window case_span(const Case *grid);

static inline int case_node_count(const Case *grid)
{
    return grid->areas.count + grid->buses.count;
}

/* Means over a window. */
double case_area_load(const Case *grid, int area, Window window);
double case_available(const Case *grid, const Resource *resource, Window window);

/* The bid that applies in an hour, or NULL. A bid for a day beats one for an hour, which beats one for a
 * market, which beats one for all. */
const Bid *resource_bid(const Resource *resource, BidMarket market, Product product, Day day, int hour);
