/* Dispatch by merit order, which ignores the network (34.5.2.2, 34.5.3). */
#pragma once

#include "backend/market/horizon.h"

/* Energy that one resource can add, or give up, at one price. */
typedef struct {
    int resource;
    double mw, price;
    bool reserve; /* it lies within an award of spin or non-spin */
} MeritStep;

typedef LIST(MeritStep) MeritOrder;

typedef struct {
    int direction;      /* 1 for more energy and -1 for less */
    int resource;       /* one, or ALL_RESOURCES */
    bool reserve_first; /* as in a disturbance */
} MeritRule;

/* Where a resource starts from: its last output, as far as it can still give it. */
double merit_start_mw(const Horizon *horizon, int resource);

/* What the resources can do within the first interval of the horizon, in the order that they are called. */
MeritOrder merit_order(const Horizon *horizon, MeritRule rule);

/* Cuts the order down to `mw`, or leaves it whole if it has less. Returns the price: that of the dearest step
 * that is left, or for less energy the cheapest; NAN if there is none. */
double merit_take(MeritOrder *order, double mw, int direction);

/* The rule of a disturbance or manual dispatch. */
MeritRule merit_rule(const Override *order);

/* What the dispatch that the input's last override orders could move at most. */
double merit_available_mw(Arena *arena, const RunInput *input);

/* The order as it stands for the RTD run of this input. */
MeritOrder merit_now(Arena *arena, const RunInput *input, int direction);
