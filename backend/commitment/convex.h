/* Convex piecewise-linear functions of one variable, on a closed range. */
#pragma once

#include <stdbool.h>

typedef struct {
    double to, slope;
} Piece;

/* The caller gives `pieces` room: each hinge and each spread adds at most one. With none, it is one point. */
typedef struct {
    double from, value; /* its left end */
    Piece *pieces;
    int count;
} Convex;

void convex_copy(Convex *to, const Convex *from);

/* f(x) += constant + slope * x */
void convex_add_line(Convex *f, double constant, double slope);

/* f(x) += slope * max(0, x - at), for a slope that is not negative. */
void convex_add_hinge(Convex *f, double at, double slope);

/* f(x) becomes the least f(y) among the y from which x is at most `up` higher or `down` lower. */
void convex_spread(Convex *f, double up, double down);

/* Narrows the range. False if nothing is left. */
bool convex_clip(Convex *f, double from, double to);

/* The least value, and the lowest place that has it. */
double convex_minimum(const Convex *f, double *place);

/* Whether the two differ only by a constant. */
bool convex_same_shape(const Convex *a, const Convex *b);
