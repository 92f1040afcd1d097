/* A fleet to commit hour by hour on a single bus: thermal units, renewables, demand and spinning reserve. */
#pragma once

#include "common/error.h"

typedef struct {
    double mw, cost; /* $/h */
} CostPoint;

typedef struct {
    int hours_off; /* from which it applies */
    double cost;
} StartCost;

typedef struct {
    const char *name;
    bool must_run;
    double pmin, pmax;
    double ramp_up_mw, ramp_down_mw; /* in an hour, of the output above pmin */
    double start_mw, stop_mw;        /* the most in its first hour on, and in its last */
    int min_up_hours, min_down_hours;
    LIST(CostPoint) costs;  /* convex, from pmin to pmax */
    LIST(StartCost) starts; /* by rising time off; the first also covers anything shorter */

    /* Before the first hour. */
    bool initially_on;
    int initial_hours; /* in that state */
    double initial_mw;
} ThermalUnit;

typedef struct {
    int hours;
    double *demand_mw, *reserve_mw;
    double *renewable_least_mw, *renewable_most_mw; /* of all renewables together, which cost nothing */
    LIST(ThermalUnit) units;
} Fleet;

double unit_running_cost(const ThermalUnit *unit, double mw);
double unit_start_cost(const ThermalUnit *unit, int hours_off);

/* The cost of a schedule, with its starts. */
double unit_schedule_cost(const ThermalUnit *unit, int hours, const bool *on, const double *mw);
