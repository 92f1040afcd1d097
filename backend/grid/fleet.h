/* A fleet to commit period by period on a single bus: thermal units, other supply, demand and spinning
 * reserve. Every cost is a rate, so the cost of a start is divided by the hours in a period. */
#pragma once

#include "backend/grid/bid.h"

typedef struct {
    double mw, cost; /* $/h */
} CostPoint;

/* A convex cost curve, from pmin to the most that the unit can give. */
typedef LIST(CostPoint) CostPoints;

/* What has been decided about a unit in a period. */
typedef enum { FREE, FORCED_ON, FORCED_OFF } Forcing;

typedef struct {
    CostPoints costs;
    double spare_mw; /* the most reserve that it holds, whatever its ramp */
    Forcing forcing;
} UnitPeriod;

typedef struct {
    int periods_off; /* the time off from which this cost applies */
    double cost;
} StartCost;

typedef struct {
    const char *name;
    bool must_run;
    double pmin, pmax;
    double ramp_up_mw, ramp_down_mw; /* in a period, of the output above pmin */
    double start_mw, stop_mw;        /* the most in its first period on, and in its last */
    int min_up_periods, min_down_periods;
    CostPoints costs;
    LIST(StartCost) starts; /* by rising time off; the first also covers anything shorter */

    /* The unit's state before the first period. */
    bool initially_on;
    int initial_periods; /* for how long it has been on, or off */
    double initial_mw;
    bool unramped; /* no ramp or start limit binds the first period */

    const UnitPeriod *by_period; /* in place of `costs`; NULL if all periods are alike */
} ThermalUnit;

/* Supply that needs no commitment: at least `least_mw`, and more in priced steps above that. */
typedef struct {
    double least_mw;
    BidSteps steps;
} OtherSupply;

typedef struct {
    int periods;
    double *demand_mw, *reserve_mw;
    OtherSupply *others;
    LIST(ThermalUnit) units;

    /* The remaining fields are optional, and are zero if not given. */
    double shortage_price,
        scarcity_price;    /* at which demand and reserve are left unmet; else far above any cost */
    double *likely_prices; /* of energy, by period */
    double turnover;       /* a cost that is smaller than this is judged as a share of this */
} Fleet;

static inline CostPoints unit_costs(const ThermalUnit *unit, int period)
{
    return unit->by_period ? unit->by_period[period].costs : unit->costs;
}

static inline double unit_most_mw(const ThermalUnit *unit, int period)
{
    CostPoints costs = unit_costs(unit, period);
    return unit->by_period ? costs.items[costs.count - 1].mw : unit->pmax;
}

/* Returns the cost against which an optimality gap is measured: the size of `cost`, but at least the fleet's
 * turnover. */
static inline double fleet_scale(const Fleet *fleet, double cost)
{
    return cost > fleet->turnover ? cost : -cost > fleet->turnover ? -cost : fleet->turnover;
}

double unit_running_cost(const ThermalUnit *unit, int period, double mw);
double unit_start_cost(const ThermalUnit *unit, int periods_off);

/* Returns the cost of a unit's schedule, including its starts. */
double unit_schedule_cost(const ThermalUnit *unit, int periods, const bool *on, const double *mw);
