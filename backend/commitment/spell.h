/* One unit's best output through a spell: hours that it is on in a row.
 *
 * With a the output above pmin, an hour is worth   cost(a) - energy price * (pmin + a) - reserve price *
 * spare, where spare is what more it could give: up to pmax, its ramp from the hour before, and its start or
 * stop limit. That is convex in this hour's and the last hour's output, so the best worth so far is a convex
 * function of a, which is carried from hour to hour exactly. */
#pragma once

#include "backend/commitment/convex.h"
#include "backend/grid/fleet.h"

typedef struct {
    const double *energy, *reserve; /* by hour, in $/MWh */
} Prices;

/* What a unit does in each hour. */
typedef struct {
    bool *on;
    double *mw, *spare_mw;
} Schedule;

/* Scratch for any unit of a fleet, which is then set in `unit`. */
typedef struct {
    int hours;
    const ThermalUnit *unit;
    Prices prices;
    Convex now, closing, *kept;
    double *places;
    double
        *worth; /* [first * hours + last]: of that spell, without its start; INFINITY if it cannot be run */
} Spells;

Spells spells_new(Arena *arena, const Fleet *fleet);

/* Fills in `worth` for the spells from each hour that `reach` is above, ending before `reach[first]`.
 * A spell from hour 0 of a unit that is on carries on from before. One that ends early stops. */
void spells_value(Spells *spells, const int *reach);

/* Writes the hours of one spell into a schedule. */
void spells_dispatch(Spells *spells, int first, int last, const Schedule *schedule);
