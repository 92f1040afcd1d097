/* A linear program: built row by row and column by column, then solved once from a given basis. */
#pragma once

#include "common/error.h"

typedef enum { LP_AT_LOWER, LP_AT_UPPER, LP_BASIC } LpStatus;

/* A column's value, or a row's activity, with its bounds. */
typedef struct {
    double lower, upper;
    double cost;     /* of a column */
    LpStatus status; /* a guess going in, the optimal one coming out */
    double value;    /* out */
    double dual;     /* out, for a row: what raising its bounds by one adds to the cost */
} LpVariable;

/* A linear program to minimise. Initialise it as `{.arena = arena}`. */
typedef struct {
    Arena *arena;
    LIST(LpVariable) rows, columns;
    LIST(int) starts, entry_rows;
    LIST(double) entry_values;
    bool primal; /* use the primal simplex: the starting basis is primal feasible, as after adding columns */
} Lp;

/* Makes room for about this many columns before any is added, to save moving them. */
void lp_expect(Lp *lp, int columns);

/* Each returns the index of the new row or column. */
int lp_add_row(Lp *lp, LpVariable row);
int lp_add_column(Lp *lp, LpVariable column);

/* A coefficient of the column that was added last. */
void lp_add_entry(Lp *lp, int row, double value);

bool lp_solve(Lp *lp, Error *error);
