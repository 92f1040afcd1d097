#include "tests/bench/full_model.h"

#include <coin/Clp_C_Interface.h>

#define UNBOUNDED 1e30

typedef struct {
    Arena arena;
    LIST(double) lower, upper, cost, row_lower, row_upper, values;
    LIST(int) starts, rows;
} Matrix;

static void add_row(Matrix *matrix, double lower, double upper)
{
    PUSH(&matrix->arena, matrix->row_lower, fmax(lower, -UNBOUNDED));
    PUSH(&matrix->arena, matrix->row_upper, fmin(upper, UNBOUNDED));
}

static void add_column(Matrix *matrix, double lower, double upper, double cost)
{
    PUSH(&matrix->arena, matrix->starts, matrix->rows.count);
    PUSH(&matrix->arena, matrix->lower, fmax(lower, -UNBOUNDED));
    PUSH(&matrix->arena, matrix->upper, fmin(upper, UNBOUNDED));
    PUSH(&matrix->arena, matrix->cost, cost);
}

static void add_entry(Matrix *matrix, int row, double value)
{
    PUSH(&matrix->arena, matrix->rows, row);
    PUSH(&matrix->arena, matrix->values, value);
}

/* An interval's first row of each kind. */
typedef struct {
    int bus, branch, ramp, count;
} Rows;

static Rows rows_of(const DispatchProblem *problem, int t)
{
    const Case *grid = problem->network->grid;
    int count = grid->buses.count + grid->branches.count + grid->resources.count, first = t * count;
    return (Rows){first, first + grid->buses.count, first + grid->buses.count + grid->branches.count, count};
}

static void add_rows(Matrix *matrix, const DispatchProblem *problem, int t)
{
    const Case *grid = problem->network->grid;
    const Offer *offers = problem->intervals[t].offers;
    double *needed_mw = arena_copy(&matrix->arena, problem->intervals[t].demand_mw, (size_t)grid->buses.count,
                                   sizeof(double));
    for (int r = 0; r < grid->resources.count; r++)
        needed_mw[grid->resources.items[r].bus] -= offers[r].low_mw;
    for (int b = 0; b < grid->buses.count; b++)
        add_row(matrix, needed_mw[b], needed_mw[b]);
    EACH (const Branch, branch, grid->branches) {
        double shift = -BASE_MVA * branch->shift_degrees * M_PI / 180;
        add_row(matrix, branch->in_service ? shift : -INFINITY, branch->in_service ? shift : INFINITY);
    }
    for (int r = 0; r < grid->resources.count; r++) {
        bool follows = t > 0 || problem->initial_mw;
        double ramp = follows ? grid->resources.items[r].ramp_mw_per_min * problem->minutes : INFINITY;
        double before = t > 0     ? problem->intervals[t - 1].offers[r].low_mw
                        : follows ? problem->initial_mw[r]
                                  : 0;
        add_row(matrix, before - offers[r].low_mw - ramp, before - offers[r].low_mw + ramp);
    }
}

static void add_steps(Matrix *matrix, const DispatchProblem *problem, int t)
{
    const Case *grid = problem->network->grid;
    Rows rows = rows_of(problem, t);
    for (int r = 0; r < grid->resources.count; r++) {
        const Offer *offer = &problem->intervals[t].offers[r];
        double bottom = offer->low_mw;
        for (int s = 0; s < offer->step_count; s++) {
            double top = clamp(offer->steps[s].mw, bottom, offer->high_mw);
            add_column(matrix, 0, top - bottom, offer->steps[s].price);
            add_entry(matrix, rows.bus + grid->resources.items[r].bus, 1);
            add_entry(matrix, rows.ramp + r, 1);
            if (t + 1 < problem->interval_count)
                add_entry(matrix, rows.ramp + rows.count + r, -1);
            bottom = top;
        }
    }
}

/* x * flow - (angle from - angle to) = -shift. A flow has up to three parts: within its limit and beyond it.
 */
static void add_network(Matrix *matrix, const DispatchProblem *problem, int t, bool relaxes)
{
    const Case *grid = problem->network->grid;
    Rows rows = rows_of(problem, t);
    double penalty = problem->penalties.flow_limit;
    typedef LIST(int) Ends;
    Ends *ends = NEW(&matrix->arena, Ends, grid->buses.count);
    for (int l = 0; l < grid->branches.count; l++) {
        const Branch *branch = &grid->branches.items[l];
        double parts[][3] = {
            {-branch->limit_mw, branch->limit_mw, 0}, {0, INFINITY, penalty}, {-INFINITY, 0, -penalty}};
        for (int part = 0; branch->in_service && part < (relaxes ? 3 : 1); part++) {
            add_column(matrix, parts[part][0], parts[part][1], parts[part][2]);
            add_entry(matrix, rows.bus + branch->from, -1);
            add_entry(matrix, rows.bus + branch->to, 1);
            add_entry(matrix, rows.branch + l, branch->x);
        }
        PUSH(&matrix->arena, ends[branch->from], l);
        PUSH(&matrix->arena, ends[branch->to], l);
    }
    for (int b = 1; b < grid->buses.count; b++) {
        add_column(matrix, -INFINITY, INFINITY, 0);
        EACH (const int, l, ends[b])
            add_entry(matrix, rows.branch + *l, grid->branches.items[*l].from == b ? -1 : 1);
    }
}

static void add_shortage_and_surplus(Matrix *matrix, const DispatchProblem *problem, int t)
{
    const double *demand_mw = problem->intervals[t].demand_mw;
    int buses = problem->network->grid->buses.count;
    double load_mw = 0;
    for (int b = 0; b < buses; b++)
        load_mw += fmax(0, demand_mw[b]);
    for (int sign = -1; sign <= 1; sign += 2) {
        add_column(matrix, 0, INFINITY, problem->penalties.balance);
        for (int b = 0; b < buses; b++)
            add_entry(matrix, rows_of(problem, t).bus + b, sign * fmax(0, demand_mw[b]) / load_mw);
    }
}

double full_model_cost(const DispatchProblem *problem, bool relaxes)
{
    Matrix matrix = {0};
    for (int t = 0; t < problem->interval_count; t++) {
        add_rows(&matrix, problem, t);
        add_steps(&matrix, problem, t);
        add_network(&matrix, problem, t, relaxes);
        if (relaxes)
            add_shortage_and_surplus(&matrix, problem, t);
    }
    PUSH(&matrix.arena, matrix.starts, matrix.rows.count);
    Clp_Simplex *model = Clp_newModel();
    Clp_setLogLevel(model, 0);
    Clp_loadProblem(model, matrix.cost.count, matrix.row_lower.count, matrix.starts.items, matrix.rows.items,
                    matrix.values.items, matrix.lower.items, matrix.upper.items, matrix.cost.items,
                    matrix.row_lower.items, matrix.row_upper.items);
    Clp_initialSolve(model);
    double cost = Clp_isProvenOptimal(model) ? Clp_objectiveValue(model) : NAN;
    Clp_deleteModel(model);
    arena_free(&matrix.arena);
    return cost;
}
