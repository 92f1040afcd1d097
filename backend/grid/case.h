/* The case: the grid, its resources and their bids. It does not change once it is read. */
#pragma once

#include "backend/grid/deal.h"
#include "backend/grid/resource.h"
#include "backend/grid/tariff.h"

typedef enum { AREA_UDC, AREA_MSS } AreaKind;
extern const Choice area_kinds[];

typedef struct {
    const char *name, *sc;
    AreaKind kind;
    double load_mw; /* the sum over its buses */
    Profile load;   /* MW */
    double ra_mw;   /* the resource adequacy capacity that serves it; NAN if it is not given */
    int zone;       /* the first area of those that share its prices in the zonal market */
    const char *zone_name;
    Bids demand; /* for the day-ahead market; prices do not rise */
} Area;

/* Circuits that are switched off together in a rotating outage. An essential block never is. */
typedef struct {
    const char *name;
    int area;
    double mw;
    bool essential;
} LoadBlock;

typedef struct {
    const char *name;
    int area;
    double load_mw;

    /* The rest is optional, and is NULL or 0 if it is not given. The markets use none of it. */
    const char *label, *station; /* `label` is the name for people, which need not be unique */
    double kv, load_mvar;
    double shunt_mvar; /* at 1 pu; a capacitor is above zero, and a reactor below */
    double min_pu, max_pu;
} Bus;

/* Reactances and resistances are per unit on this base. */
#define BASE_MVA 100.0

enum { MOST_DAYS = 3660 };

typedef struct {
    const char *name;
    int from, to;
    double x, shift_degrees;
    double limit_mw; /* INFINITY if there is none */
    bool in_service;
    double emergency_mw; /* the limit after a contingency; at least limit_mw */
    double r;
    double b;   /* the total line charging */
    double tap; /* the turns ratio at the `from` end, or 0 for a line; `x` is the series reactance times it */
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

/* Branches that could be lost at once. The remaining branches must then be within their emergency limits. */
typedef struct {
    const char *name;
    LIST(int) branches;
} Contingency;

/* Areas that must hold some of the services themselves (8.3.3). */
typedef struct {
    const char *name;
    bool *has_area;
    double min_mw[SERVICE_COUNT]; /* NAN if it is not given */
    double max_mw[SERVICE_COUNT]; /* with the services that can stand in for it; INFINITY if there is none */
    Profile minimum[SERVICE_COUNT];
} Region;

/* The first region is the whole system. */
enum { SYSTEM_REGION };

/* A real-time departure from the case's series: of an area's load in MW, or of a resource type's availability
 * as a share. */
typedef struct {
    Window window;
    Instant ramp; /* the seconds in which it builds up; if negative, in which it fades */
    int area;     /* or -1 */
    ResourceType type;
    double amount;
} ForecastDeviation;

/* Which parts of the market a case uses. */
typedef struct {
    bool day_ahead, reserves, losses, mitigation, flexible_ramp, zonal;
} MarketSwitches;

typedef struct {
    const char *name, *timezone;
    const char *briefing; /* one line for a newcomer; may be NULL */
    Day first_day;
    int days;
    Day pattern_first;  /* a live case has no end, and its series repeat those of its own days */
    int pattern_days;   /* the number of days that repeat; 0 if the case is not live */
    Instant study_from; /* in the copy that a study has, the moment that it was taken; otherwise 0 */
    MarketSwitches uses;
    bool shed_approval; /* load is shed only once a second operator agrees */
    Tariff tariff;

    LIST(Area) areas;
    LIST(Bus) buses;
    LIST(Branch) branches;
    LIST(Path) paths;
    LIST(Contingency) contingencies;
    LIST(Resource) resources;
    LIST(Region) regions;
    LIST(LoadBlock) blocks;
    Deals deals;                             /* oldest first */
    Profile load_shape;                      /* a share of load_mw, for areas with no series of their own */
    Profile type_shape[RESOURCE_TYPE_COUNT]; /* a share of pmax, for resources with none of their own */

    LIST(ForecastDeviation) deviations; /* empty except in a copy that the desk has amended */
    const Profile *revisions; /* by meter: submitted forecasts, NAN where there is none. NULL except in an
                                 amended copy */
    Instant responds_from;    /* a grid with a seed is ideal until then */

    Names area_names, bus_names, branch_names, resource_names, region_names, block_names;
    Names sc_names;   /* those of the areas, of the resources, and of coordinators.csv */
    Names node_names; /* each area's LAP, then each bus */
} Case;

/* Returns an empty case with every default. */
Case case_new(void);

/* Works out area loads, node names and the system region once the lists are full. */
void case_finish(Case *grid, Arena *arena);

/* Adds a region with no areas and no limits. Its name must be new. */
Region *case_add_region(Case *grid, Arena *arena, const char *name);

/* Returns the time from the start of the case's first day to the end of its last. */
Window case_span(const Case *grid);

static inline int case_node_count(const Case *grid)
{
    return grid->areas.count + grid->buses.count;
}

/* Whether the simulated grid has errors, delays and accidents of its own. */
static inline bool case_responds(const Case *grid, Instant time)
{
    return grid->tariff.seed != 0 && time >= grid->responds_from;
}

/* Returns what the forecast deviations add to an area's load, or with an area of -1 to the share of a
 * resource type that is available. */
double case_deviation(const Case *grid, int area, ResourceType type, Instant time);

void case_go_live(Case *grid, Day first_day);

/* Returns the window of the case's series that supplies the values for `window`. The two differ only in a
 * live case. */
Window case_pattern(const Case *grid, Window window);

/* Returns the forecast that has been submitted for a meter, or NAN. */
double case_revised_mw(const Case *grid, int meter, BidMarket market, Window window);

/* Return the mean MW over a window of an area's load, or of a resource's available output. */
double case_area_load(const Case *grid, int area, BidMarket market, Window window);
double case_available(const Case *grid, const Resource *resource, BidMarket market, Window window);

/* Returns the area of a LAP or of a bus. */
static inline int case_area_at(const Case *grid, int node)
{
    return node < grid->areas.count ? node : grid->buses.items[node - grid->areas.count].area;
}

/* Returns a node's value from the values by bus. A LAP's is the mean weighted by load, or the plain mean if
 * its area has no load. */
double case_node_mean(const Case *grid, int node, const double *by_bus);

static inline int case_area_of(const Case *grid, int resource)
{
    return grid->buses.items[grid->resources.items[resource].bus].area;
}
