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

/* Returns the output that a resource starts from: its last, moved towards its offered range at its ramp. */
double merit_start_mw(const Horizon *horizon, int resource);

/* Returns the steps that resources can reach in the horizon's first interval, in the order of dispatch. */
MeritOrder merit_order(const Horizon *horizon, MeritRule rule);

/* Shortens `order` to its first `mw`, or leaves it whole if it has less. Returns the marginal price: that of
 * the dearest step that is kept, or of the cheapest when energy is reduced. Returns NAN if no step is
 * kept. */
double merit_take(MeritOrder *order, double mw, int direction);

/* Returns the rule for a disturbance or manual dispatch that the operator ordered. */
MeritRule merit_rule(const Override *order);

/* Returns the most MW that could be moved by the dispatch that the input's last override orders. */
double merit_available_mw(Arena *arena, const RunInput *input);

/* Returns the merit order for the RTD interval of this input. */
MeritOrder merit_now(Arena *arena, const RunInput *input, int direction);
