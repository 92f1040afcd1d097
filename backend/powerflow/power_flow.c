/* Makes the attempts at a power flow, from the cheapest to the most patient, and says where it failed. */
#include "backend/powerflow/power_flow.h"

#include "backend/powerflow/equations.h"
#include "common/number.h"

/* The equations also have roots on the lower half of the nose curve, where no grid runs. A root with a
 * voltage below this is believed only if damped steps from a DC start lead to it. */
#define DOUBTFUL_PU 0.5

struct PowerFlow {
    Jacobian jacobian;
};

PowerFlow *power_flow_open(Arena *arena, const AcModel *model)
{
    PowerFlow *flow = NEW(arena, PowerFlow, 1);
    flow->jacobian = jacobian_open(arena, model);
    return flow;
}

void power_flow_close(PowerFlow *flow)
{
    jacobian_close(&flow->jacobian);
}

/* Returns the live bus with the lowest voltage, or -1 if every bus is dark. */
static int lowest_bus(const Equations *equations)
{
    const double *pu = equations->voltages.pu;
    int lowest = -1;
    for (int b = 0; b < equations->bus_count; b++)
        if (equations->nodes[b].is_live && (lowest < 0 || pu[b] < pu[lowest]))
            lowest = b;
    return lowest;
}

static bool is_believable(const Equations *equations)
{
    int lowest = lowest_bus(equations);
    return lowest < 0 || equations->voltages.pu[lowest] >= DOUBTFUL_PU;
}

/* Starts each bus at the Mvar limit that it was at, if it still has that limit. */
static void recall_mvar_states(Equations *equations, const AcSolution *earlier)
{
    for (int b = 0; b < equations->bus_count; b++) {
        Node *node = &equations->nodes[b];
        MvarState state = earlier->mvar_state[b];
        if (equations_limit_mvar_at(equations, b) &&
            isfinite(state == MVAR_AT_MIN ? node->min_q : node->max_q))
            node->mvar_state = state;
    }
}

static bool solve_from_known(Equations *equations, AcOptions options)
{
    if (options.start && options.mvar_limits)
        recall_mvar_states(equations, options.start);
    return start_from_known(equations, options.start) && newton_solve(equations, NEWTON_PLAIN) &&
           is_believable(equations) && (!options.mvar_limits || mvar_limits_enforce(equations)) &&
           is_believable(equations);
}

static bool solve_from_dc(Equations *equations, AcOptions options)
{
    for (int b = 0; b < equations->bus_count; b++)
        equations->nodes[b].mvar_state = MVAR_FREE;
    start_from_dc(equations);
    Voltages start = equations_copy_voltages(equations);
    if (!newton_solve(equations, NEWTON_PLAIN) || !is_believable(equations)) {
        equations_set_voltages(equations, start);
        if (!newton_solve(equations, NEWTON_DAMPED))
            return false;
    }
    return !options.mvar_limits || mvar_limits_enforce(equations);
}

/* The last attempt was damped, so the voltages are those of the least mismatch that was found. */
static bool fail_where_weakest(const Equations *equations, Error *error)
{
    const AcBus *buses = equations->model->buses.items;
    int lowest = lowest_bus(equations), worst = lowest, limited = 0;
    for (int b = 0; b < equations->bus_count; b++) {
        worst = cabs(equations->mismatch[b]) > cabs(equations->mismatch[worst]) ? b : worst;
        limited += equations->nodes[b].mvar_state != MVAR_FREE;
    }
    double complex mismatch = BASE_MVA * equations->mismatch[worst];
    return FAIL(
        error,
        "the AC power flow has no solution%s; at the nearest point that was found, the largest mismatch "
        "is %s MW and %s Mvar at bus %s, and the lowest voltage is %s pu at bus %s",
        limited ? " within the Mvar limits" : "", number_mw(fabs(creal(mismatch))).text,
        number_mw(fabs(cimag(mismatch))).text, buses[worst].name,
        number_plain(equations->voltages.pu[lowest], 2, 2).text, buses[lowest].name);
}

bool power_flow_solve(PowerFlow *flow, Arena *arena, const AcModel *model, AcOptions options,
                      AcSolution *solution, Error *error)
{
    Arena scratch = {0};
    Equations equations = equations_new(&scratch, &flow->jacobian, model, options.shares_balance);
    bool ok = solve_from_known(&equations, options) || solve_from_dc(&equations, options) ||
              fail_where_weakest(&equations, error);
    if (ok)
        *solution = solution_of(arena, &equations);
    arena_free(&scratch);
    return ok;
}
