/* A MATPOWER cost function as a bid. */
#pragma once

#include "backend/grid/case.h"

typedef struct {
    bool piecewise;
    const double *terms; /* pairs of MW and $/h, or coefficients from the highest power down */
    int count;           /* of pairs or coefficients */
} CostCurve;

/* Sets the resource's bid from pmin to pmax, and its cost at pmin.
 * A piecewise curve keeps its corners. A curved polynomial becomes ten equal steps at their chords' slopes.
 */
bool cost_curve_bid(Arena *arena, CostCurve curve, Resource *resource, Error *error);
