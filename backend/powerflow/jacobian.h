/* The sparse matrix of a power flow, factored by KLU. Bus b has rows 2b and 2b + 1, for its MW and its Mvar,
 * and the same columns, for its angle and its voltage. There is a 2 by 2 block for each entry of the
 * admittance matrix, with every branch counted whether or not it is in service. So neither an outage nor a
 * unit that reaches a Mvar limit changes the pattern, and it is analysed only once. */
#pragma once

#include "backend/grid/ac_model.h"

/* The entries of the admittance matrix. Those in the row of bus b are start[b] up to start[b + 1], and the
 * first of them is the diagonal. */
typedef struct {
    int bus_count;
    int *start;
    int *column;       /* by entry */
    int *off_diagonal; /* two for each branch: its entry in the row of its `from` end, and of its `to` end */
} Pattern;

/* The two values that one entry has in one row. */
typedef struct {
    double by_angle, by_voltage;
} Slopes;

typedef struct {
    Pattern pattern;
    Slopes *values;
    struct JacobianFactors *factors;
} Jacobian;

Jacobian jacobian_open(Arena *arena, const AcModel *model);
void jacobian_close(Jacobian *jacobian);

typedef enum { ROW_MW, ROW_MVAR } JacobianRow;

/* Returns one of a bus's rows. It has an item for each of the bus's entries, in their order. */
static inline Slopes *jacobian_row(const Jacobian *jacobian, int bus, JacobianRow row)
{
    const int *start = jacobian->pattern.start;
    return jacobian->values + start[bus] + start[bus + (row == ROW_MVAR)];
}

/* Makes a row that of the identity, so that its unknown equals its right-hand side. */
void jacobian_pin(const Jacobian *jacobian, int bus, JacobianRow row);

/* Factors the values and solves in place, for `sides` right-hand sides that lie end to end. Pivots are on the
 * diagonal, which is fast, unless `pivots_freely` is set. Returns false if a pivot is zero. */
bool jacobian_solve(const Jacobian *jacobian, bool pivots_freely, double *right, int sides);
