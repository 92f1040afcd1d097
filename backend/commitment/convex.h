/* Convex piecewise-linear functions of one variable, on a closed range. */
#pragma once

#include <stdbool.h>

typedef struct {
    double to, slope;
} Piece;

/* The caller allocates `pieces`: each convex_add_hinge and convex_spread adds at most one. A function with no
 * pieces is a single point. */
typedef struct {
    double from, value; /* the left end of the range, and the value there */
    Piece *pieces;
    int count;
} Convex;

void convex_copy(Convex *to, const Convex *from);

/* f(x) += constant + slope * x */
void convex_add_line(Convex *f, double constant, double slope);

/* f(x) += slope * max(0, x - at), for a slope that is not negative. */
void convex_add_hinge(Convex *f, double at, double slope);

/* Applies a ramp limit: f(x) becomes the least f(y) for y from x - up to x + down. */
void convex_spread(Convex *f, double up, double down);

/* Narrows the function's range to [from, to]. Returns false if nothing is left. */
bool convex_clip(Convex *f, double from, double to);

/* Returns the function's least value, and sets `place` to the lowest x that has it. */
double convex_minimum(const Convex *f, double *place);

/* Whether the two functions differ only by a constant. */
bool convex_same_shape(const Convex *a, const Convex *b);
