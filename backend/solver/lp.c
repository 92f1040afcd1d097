/* The only file that calls CLP. It runs the simplex method from the caller's basis, and starts again without
 * that basis if no optimum is found. */
#include "backend/solver/lp.h"

#include <coin/Clp_C_Interface.h>

enum { CLP_BASIC = 1, CLP_AT_UPPER = 2, CLP_AT_LOWER = 3, CLP_STATUS_BITS = 7 };

/* The dual simplex bounds a column that has no bound by this at first. Its own choice takes more pivots. */
#define USUAL_LARGEST_VALUE 1e5

/* Work, not time, bounds a solve, so that a replay does the same. */
enum { ITERATIONS_PER_VARIABLE = 200 };

void lp_expect(Lp *lp, int columns)
{
    enum { ENTRIES_PER_COLUMN = 5 };
    lp->columns.items = RESERVE(lp->arena, LpVariable, lp->columns.capacity = columns);
    lp->starts.items = RESERVE(lp->arena, int, lp->starts.capacity = columns);
    lp->entry_rows.items = RESERVE(lp->arena, int, lp->entry_rows.capacity = ENTRIES_PER_COLUMN * columns);
    lp->entry_values.items =
        RESERVE(lp->arena, double, lp->entry_values.capacity = ENTRIES_PER_COLUMN * columns);
}

int lp_add_row(Lp *lp, LpVariable row)
{
    PUSH(lp->arena, lp->rows, row);
    return lp->rows.count - 1;
}

int lp_add_column(Lp *lp, LpVariable column)
{
    PUSH(lp->arena, lp->columns, column);
    PUSH(lp->arena, lp->starts, lp->entry_rows.count);
    return lp->columns.count - 1;
}

void lp_add_entry(Lp *lp, int row, double value)
{
    PUSH(lp->arena, lp->entry_rows, row);
    PUSH(lp->arena, lp->entry_values, value);
}

/* Columns first, then rows, as CLP numbers them. */
static LpVariable *variable_at(const Lp *lp, int place)
{
    return place < lp->columns.count ? &lp->columns.items[place] : &lp->rows.items[place - lp->columns.count];
}

static Clp_Simplex *load(Lp *lp, bool with_basis)
{
    static const unsigned char codes[] = {
        [LP_AT_LOWER] = CLP_AT_LOWER, [LP_AT_UPPER] = CLP_AT_UPPER, [LP_BASIC] = CLP_BASIC};
    int columns = lp->columns.count, count = columns + lp->rows.count;
    double *lower = RESERVE(lp->arena, double, count), *upper = RESERVE(lp->arena, double, count);
    double *cost = RESERVE(lp->arena, double, count);
    unsigned char *status = RESERVE(lp->arena, unsigned char, count);
    for (int i = 0; i < count; i++) {
        const LpVariable *variable = variable_at(lp, i);
        lower[i] = variable->lower;
        upper[i] = variable->upper;
        cost[i] = variable->cost;
        status[i] = codes[variable->status];
    }
    Clp_Simplex *model = Clp_newModel();
    Clp_setLogLevel(model, 0);
    Clp_loadProblem(model, columns, lp->rows.count, lp->starts.items, lp->entry_rows.items,
                    lp->entry_values.items, lower, upper, cost, lower + columns, upper + columns);
    Clp_setMaximumIterations(model, 1000 + ITERATIONS_PER_VARIABLE * count);
    if (with_basis)
        Clp_copyinStatus(model, status);
    return model;
}

static void read_solution(Lp *lp, Clp_Simplex *model)
{
    const unsigned char *status = Clp_statusArray(model);
    const double *values = Clp_getColSolution(model), *activities = Clp_getRowActivity(model);
    const double *duals = Clp_getRowPrice(model);
    for (int i = 0, columns = lp->columns.count; i < columns + lp->rows.count; i++) {
        LpVariable *variable = variable_at(lp, i);
        variable->value = i < columns ? values[i] : activities[i - columns];
        variable->dual = i < columns ? 0 : duals[i - columns];
        if ((status[i] & CLP_STATUS_BITS) == CLP_BASIC)
            variable->status = LP_BASIC;
        else
            variable->status =
                2 * variable->value > variable->lower + variable->upper ? LP_AT_UPPER : LP_AT_LOWER;
    }
}

bool lp_solve(Lp *lp, Error *error)
{
    PUSH(lp->arena, lp->starts, lp->entry_rows.count);
    Clp_Simplex *model = load(lp, true);
    Clp_scaling(model, 0); /* the coefficients are ones, shift factors or MW */
    Clp_setDualBound(model, USUAL_LARGEST_VALUE);
    if (lp->primal)
        Clp_primal(model, 0);
    else
        Clp_dual(model, 0);
    if (!Clp_isProvenOptimal(model)) {
        Clp_deleteModel(model);
        model = load(lp, false);
        Clp_primal(model, 0);
    }
    int status = Clp_status(model);
    if (status == 0)
        read_solution(lp, model);
    Clp_deleteModel(model);
    return status == 0 || FAIL(error, "the solver found no optimum (CLP status %d)", status);
}
