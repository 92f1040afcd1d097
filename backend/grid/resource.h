/* A resource: what it can do, and what it costs to start and to run. */
#pragma once

#include <math.h>

#include "backend/grid/bid.h"
#include "backend/grid/series.h"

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
    RESOURCE_EXPORT,
    RESOURCE_OTHER,
    RESOURCE_TYPE_COUNT
} ResourceType;
extern const Choice resource_types[];

/* A start after at least `off_minutes` off. */
typedef struct {
    double off_minutes, cost, minutes;
} Start;

/* Output that a unit may pass through but not stay in (34.17.1). */
typedef struct {
    double from_mw, to_mw;
    double crossing_minutes; /* 0 if it crosses at its usual ramp */
} Forbidden;

/* One configuration of a multi-stage generator. Its minimum load cost replaces the resource's bid up to the
 * configuration's pmin. */
typedef struct {
    const char *name;
    double pmin, pmax, min_load_cost, min_up_minutes;
    struct Transition {
        double cost, minutes; /* by the cheapest way there; INFINITY if there is none */
        bool is_direct;
        double moving_minutes; /* without the minimum times on the way */
    } * to;                    /* by configuration */
} Configuration;

/* The yearly limits of an RMR contract, each INFINITY if there is none, and how much of each was used before
 * the case begins. */
typedef struct {
    double max_starts, max_hours, max_mwh;
    double used_starts, used_hours, used_mwh;
    double availability_price; /* in $/h for each MW of pmax */
} Contract;

/* A unit's ramp rate from the top of the segment below up to `mw` (30.7.7). */
typedef struct {
    double mw, mw_per_min;
} RampSegment;

typedef struct {
    const char *name, *sc;
    int bus;
    ResourceType type;
    double pmin, pmax;          /* below zero it charges, pumps or exports */
    double ramp_mw_per_min;     /* INFINITY if there is no limit */
    double deb, contract_price; /* NAN if there is none */
    double min_load_cost;       /* $/h */
    int rmr_condition;          /* 1 or 2; 0 without an RMR contract */
    Bids bids;
    Profile available;         /* MW */
    LIST(Forbidden) forbidden; /* by rising MW */

    LIST(Configuration) configurations; /* it starts in the first */
    bool cog; /* a constrained output generator, which is held as flexible from zero (27.7) */

    LIST(RampSegment) ramps; /* by rising MW; ramp_mw_per_min is then the fastest, unless that is derated */
    double regulating_min_mw, regulating_max_mw; /* its range while it regulates; infinite if there is none */
    double pump_stop_cost;

    bool must_run;
    double start_cost, start_minutes; /* when hot */
    LIST(Start) starts;               /* colder ones, by rising time off */
    double min_up_minutes, min_down_minutes;
    double daily_starts;    /* INFINITY if there is no limit */
    double initial_mw;      /* when the case begins; NAN if the first run may choose */
    double initial_minutes; /* for which it has then been on, or off at 0 MW; INFINITY for long */

    double storage_mwh, initial_mwh; /* 0 if it stores nothing */
    double efficiency;               /* the share of what it takes in that it can give back */
    double daily_mwh;                /* INFINITY if there is no limit */

    double ra_mw;              /* resource adequacy capacity; NAN if it is not given */
    bool contingency_only;     /* its day-ahead reserve is kept for a contingency (34.10) */
    bool hourly_block;         /* HASP schedules it flat for each hour (34.2) */
    bool discrete;             /* reliability demand response that gives all or nothing (30.6.2.1.2.2) */
    const struct Costs *costs; /* either may be NULL */
    const Contract *contract;
    int number; /* its place in the case */

    double min_mvar, max_mvar; /* infinite if there is no limit */
    double setpoint_pu;        /* the voltage that it holds at its bus; 0 if it is not given */
} Resource;

/* Returns a resource with every default. */
static inline Resource resource_new(void)
{
    return (Resource){.ramp_mw_per_min = INFINITY,
                      .deb = NAN,
                      .contract_price = NAN,
                      .daily_starts = INFINITY,
                      .initial_mw = NAN,
                      .initial_minutes = INFINITY,
                      .efficiency = 1,
                      .daily_mwh = INFINITY,
                      .regulating_min_mw = -INFINITY,
                      .regulating_max_mw = INFINITY,
                      .ra_mw = NAN,
                      .min_mvar = -INFINITY,
                      .max_mvar = INFINITY};
}

static inline bool resource_is_intertie(const Resource *resource)
{
    return resource->type == RESOURCE_IMPORT || resource->type == RESOURCE_EXPORT;
}

/* Returns whether the markets start and stop a resource. Any other resource is always on. */
bool resource_is_committed(const Resource *resource);

/* Finds a configuration's index by its name. */
bool resource_configuration(const Resource *resource, const char *name, int *place, Error *error);

Start resource_start(const Resource *resource, double off_minutes);

/* Returns how far a resource can move in `minutes`. A start or a stop spans pmin within five minutes
 * (34.17.2). A schedule for more than ten minutes is the output at the middle of its interval. */
double resource_ramp_mw(const Resource *resource, double minutes, bool starts_or_stops);

/* Returns the output that a resource reaches from `mw` along its ramp segments. It ramps down if `minutes` is
 * negative. */
double resource_ramped_to(const Resource *resource, double mw, double minutes);

/* Returns a resource's mean ramp rate over its whole range, in MW a minute. */
double resource_mean_ramp(const Resource *resource);

/* Returns the resource adequacy capacity, which RUC may use at $0 (31.5.1.2). That is all of an RMR unit
 * (31.5.6). If the case gives no ra_mw, it is all of a resource that makes no availability bid, but none of a
 * block intertie (31.5.1.1). */
double resource_adequacy_mw(const Resource *resource, BidHour hour);
