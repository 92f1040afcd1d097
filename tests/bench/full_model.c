/* Builds a dispatch problem as one LP over bus angles, and solves it with stock CLP. */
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
    int bus, branch, ramp, headroom, footroom, reach, requirement, count;
} Rows;

static Rows rows_of(const DispatchProblem *problem, int t)
{
    const Case *grid = problem->network->grid;
    int requirements = problem->intervals[0].requirements.count,
        holders = requirements ? grid->resources.count : 0;
    int count = grid->buses.count + grid->branches.count + grid->resources.count + 3 * holders + requirements;
    Rows rows = {t * count, .count = count};
    rows.branch = rows.bus + grid->buses.count;
    rows.ramp = rows.branch + grid->branches.count;
    rows.headroom = rows.ramp + grid->resources.count;
    rows.footroom = rows.headroom + holders;
    rows.reach = rows.footroom + holders;
    rows.requirement = rows.reach + holders;
    return rows;
}

/* The budgets' rows come after those of every interval. */
static int budget_row(const DispatchProblem *problem, const Budget *budget)
{
    return rows_of(problem, problem->interval_count).bus + (int)(budget - problem->budgets.items);
}

/* Each resource has a service offer, in their order. */
static void add_service_rows(Matrix *matrix, const DispatchInput *input)
{
    EACH (const ServiceOffer, offer, input->service_offers)
        add_row(matrix, -INFINITY, offer->top_mw - input->offers[offer->resource].low_mw);
    EACH (const ServiceOffer, offer, input->service_offers)
        add_row(matrix, offer->bottom_mw - input->offers[offer->resource].low_mw, INFINITY);
    EACH (const ServiceOffer, offer, input->service_offers)
        add_row(matrix, -INFINITY, offer->reach_mw);
    EACH (const Requirement, requirement, input->requirements)
        add_row(matrix, requirement->least_mw, requirement->most_mw);
}

/* In MW for one interval, above the offers' lower ends. */
static void add_budget_rows(Matrix *matrix, const DispatchProblem *problem)
{
    EACH (const Budget, budget, problem->budgets) {
        double low_mw = 0, efficiency = problem->network->grid->resources.items[budget->resource].efficiency;
        for (int t = budget->first; t <= budget->last; t++) {
            double mw = problem->intervals[t].offers[budget->resource].low_mw;
            low_mw += mw < 0 ? efficiency * mw : mw;
        }
        add_row(matrix, budget->least_mwh * 60 / problem->minutes - low_mw,
                budget->most_mwh * 60 / problem->minutes - low_mw);
        for (int sign = -1; sign <= 1; sign += 2) {
            add_column(matrix, 0, INFINITY, budget->penalty);
            add_entry(matrix, budget_row(problem, budget), sign);
        }
    }
}

static void add_award(Matrix *matrix, const DispatchProblem *problem, int t, int r, Service service)
{
    const Case *grid = problem->network->grid;
    const DispatchInput *input = &problem->intervals[t];
    Rows rows = rows_of(problem, t);
    add_entry(matrix, (service == SERVICE_REG_DOWN ? rows.footroom : rows.headroom) + r,
              service == SERVICE_REG_DOWN ? -1 : 1);
    if (service <= SERVICE_NON_SPIN)
        add_entry(matrix, rows.reach + r, 1);
    for (int i = 0; i < input->requirements.count; i++) {
        const Requirement *requirement = &input->requirements.items[i];
        if (service_meets(service, requirement->service) &&
            grid->regions.items[requirement->region].has_area[case_area_of(grid, r)])
            add_entry(matrix, rows.requirement + i, 1);
    }
    EACH (const Budget, budget, problem->budgets)
        if (budget->resource == r && budget->last == t && service <= SERVICE_NON_SPIN &&
            budget->reserve_hours > 0)
            add_entry(matrix, budget_row(problem, budget), budget->reserve_hours * 60 / problem->minutes);
}

static void add_services(Matrix *matrix, const DispatchProblem *problem, int t)
{
    const DispatchInput *input = &problem->intervals[t];
    EACH (const ServiceOffer, offer, input->service_offers)
        for (Service service = 0; service < SERVICE_COUNT; service++)
            EACH (const BidStep, step, offer->steps[service]) {
                add_column(matrix, 0, step->mw - (step > offer->steps[service].items ? step[-1].mw : 0),
                           step->price);
                add_award(matrix, problem, t, offer->resource, service);
            }
    for (int i = 0; i < input->requirements.count; i++) {
        BidSteps steps = input->requirements.items[i].scarcity;
        EACH (const BidStep, step, steps) {
            add_column(matrix, 0, step->mw - (step > steps.items ? step[-1].mw : 0), step->price);
            add_entry(matrix, rows_of(problem, t).requirement + i, 1);
        }
    }
}

static void add_reductions(Matrix *matrix, const DispatchProblem *problem, int t)
{
    const Case *grid = problem->network->grid;
    for (int a = 0; problem->intervals[t].reductions && a < grid->areas.count; a++) {
        const Offer *offer = &problem->intervals[t].reductions[a];
        for (int s = 0; s < offer->step_count; s++) {
            add_column(matrix, 0, offer->steps[s].mw - (s ? offer->steps[s - 1].mw : 0),
                       offer->steps[s].price);
            for (int b = 0; b < grid->buses.count; b++)
                if (grid->buses.items[b].area == a)
                    add_entry(matrix, rows_of(problem, t).bus + b,
                              grid->buses.items[b].load_mw / grid->areas.items[a].load_mw);
        }
    }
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
        double ramp = follows ? offers[r].ramp_mw : INFINITY;
        double before = t > 0     ? problem->intervals[t - 1].offers[r].low_mw
                        : follows ? problem->initial_mw[r]
                                  : 0;
        add_row(matrix, before - offers[r].low_mw - ramp, before - offers[r].low_mw + ramp);
    }
    add_service_rows(matrix, &problem->intervals[t]);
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
            if (rows.footroom > rows.headroom) {
                add_entry(matrix, rows.headroom + r, 1);
                add_entry(matrix, rows.footroom + r, 1);
            }
            EACH (const Budget, budget, problem->budgets)
                if (budget->resource == r && budget->first <= t && t <= budget->last)
                    add_entry(matrix, budget_row(problem, budget),
                              top <= 0 ? grid->resources.items[r].efficiency : 1);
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
    double penalty = problem->intervals[t].penalties.flow_limit;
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
        add_column(matrix, 0, INFINITY, problem->intervals[t].penalties.balance);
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
        add_services(&matrix, problem, t);
        add_reductions(&matrix, problem, t);
        if (relaxes)
            add_shortage_and_surplus(&matrix, problem, t);
    }
    add_budget_rows(&matrix, problem);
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
