/* Newton's method on the power flow equations. The unknowns of a step are the change of each angle, and the
 * change of each voltage as a share of itself. With T = V_i * conj(Y_ij * V_j), and S_i the sum of T over j,
 *
 *     dS_i / d angle_j   = -jT,  plus jS_i on the diagonal
 *     dS_i / d voltage_j =   T,  plus  S_i on the diagonal
 *
 * A shared balance is one more unknown in each island. Its column would be dense, so it stays out of the
 * matrix: a second right-hand side gives the step for one more unit of balance, and the MW equation of the
 * reference bus says how much of that step to add. */
#include "backend/powerflow/equations.h"

enum { MOST_PLAIN_ITERATIONS = 20, MOST_SETBACKS = 3, MOST_DAMPED_ITERATIONS = 50, MOST_HALVINGS = 10 };

/* A damped step changes no voltage by more than this share. */
#define LONGEST_VOLTAGE_STEP 0.25

static bool has_converged(const Equations *equations)
{
    for (int b = 0; b < equations->bus_count; b++) {
        double tolerance = equations->nodes[b].tolerance;
        if (!(fabs(creal(equations->mismatch[b])) < tolerance &&
              fabs(cimag(equations->mismatch[b])) < tolerance))
            return false;
    }
    return true;
}

static void fill_rows(const Equations *equations, int bus)
{
    const Pattern *pattern = &equations->jacobian->pattern;
    Slopes *mw = jacobian_row(equations->jacobian, bus, ROW_MW),
           *mvar = jacobian_row(equations->jacobian, bus, ROW_MVAR);
    for (int i = 0, entry = pattern->start[bus]; entry < pattern->start[bus + 1]; i++, entry++) {
        double complex term = equations->phasor[bus] *
                              conj(equations->admittance[entry] * equations->phasor[pattern->column[entry]]);
        mw[i] = (Slopes){cimag(term), creal(term)};
        mvar[i] = (Slopes){-creal(term), cimag(term)};
    }
    double complex outflow = equations->outflow[bus];
    double complex by_voltage = outflow + equations->nodes[bus].current_load * equations->voltages.pu[bus];
    mw->by_angle -= cimag(outflow);
    mvar->by_angle += creal(outflow);
    mw->by_voltage += creal(by_voltage);
    mvar->by_voltage += cimag(by_voltage);
}

/* Returns the change of a bus's MW that a step would cause. The bus's rows must be as fill_rows left them. */
static double mw_change(const Equations *equations, int bus, const Slopes *step)
{
    const Pattern *pattern = &equations->jacobian->pattern;
    const Slopes *slopes = jacobian_row(equations->jacobian, bus, ROW_MW);
    double change = 0;
    for (int entry = pattern->start[bus]; entry < pattern->start[bus + 1]; entry++, slopes++)
        change += slopes->by_angle * step[pattern->column[entry]].by_angle +
                  slopes->by_voltage * step[pattern->column[entry]].by_voltage;
    return change;
}

/* Adds to `step` as much of the step `per_balance` as meets the MW equation of each reference bus. */
static void add_balance_steps(const Equations *equations, Slopes *step, const Slopes *per_balance)
{
    double *amounts = NEW(equations->scratch, double, equations->islands.count);
    for (int i = 0; i < equations->islands.count; i++) {
        int bus = equations->islands.items[i].reference;
        if (!equations->islands.items[i].shares_balance)
            continue;
        fill_rows(equations, bus);
        amounts[i] = (creal(equations->mismatch[bus]) + mw_change(equations, bus, step)) /
                     (equations->nodes[bus].share - mw_change(equations, bus, per_balance));
    }
    for (int b = 0; b < equations->bus_count; b++) {
        step[b].by_angle += amounts[equations->nodes[b].island] * per_balance[b].by_angle;
        step[b].by_voltage += amounts[equations->nodes[b].island] * per_balance[b].by_voltage;
    }
}

/* Finds the full step from the voltages that were last evaluated. `step` has room for two. */
static bool find_step(Equations *equations, bool pivots_freely, Slopes *step)
{
    Slopes *per_balance = step + equations->bus_count;
    bool shares = false;
    equations->iterations++;
    for (int b = 0; b < equations->bus_count; b++) {
        const Node *node = &equations->nodes[b];
        fill_rows(equations, b);
        step[b] = (Slopes){-creal(equations->mismatch[b]), -cimag(equations->mismatch[b])};
        per_balance[b] = (Slopes){node->share};
        shares |= node->share > 0;
        if (!node->is_live || node->angle_is_fixed) {
            jacobian_pin(equations->jacobian, b, ROW_MW);
            step[b].by_angle = per_balance[b].by_angle = 0;
        }
        if (!node->is_live || node_holds_voltage(node))
            jacobian_pin(equations->jacobian, b, ROW_MVAR);
    }
    if (!jacobian_solve(equations->jacobian, pivots_freely, (double *)step, shares ? 2 : 1))
        return false;
    if (shares)
        add_balance_steps(equations, step, per_balance);
    return true;
}

/* Moves the voltages to `from` plus a part of the step. Returns the sum of the squared mismatches there, or
 * NAN if a voltage has fallen to zero. */
static double take_step(Equations *equations, Voltages from, const Slopes *step, double part)
{
    for (int b = 0; b < equations->bus_count; b++) {
        if (!(part * step[b].by_voltage > -1))
            return NAN;
        equations->voltages.pu[b] = from.pu[b] * (1 + part * step[b].by_voltage);
        equations->voltages.radians[b] = from.radians[b] + part * step[b].by_angle;
    }
    return equations_evaluate(equations);
}

static bool solve_plain(Equations *equations, Slopes *step)
{
    double squares = equations_evaluate(equations);
    for (int i = 0, setbacks = 0; !has_converged(equations); i++) {
        if (i == MOST_PLAIN_ITERATIONS || setbacks > MOST_SETBACKS || !find_step(equations, false, step))
            return false;
        double before = squares;
        squares = take_step(equations, equations->voltages, step, 1);
        if (!isfinite(squares))
            return false;
        setbacks += squares >= before;
    }
    return true;
}

/* Takes the longest of the step, its half, its quarter and so on that lowers the mismatch. If none does, it
 * leaves the voltages where they were and returns false. */
static bool take_damped_step(Equations *equations, const Slopes *step, double *squares)
{
    Voltages from = equations_copy_voltages(equations);
    double longest = LONGEST_VOLTAGE_STEP;
    for (int b = 0; b < equations->bus_count; b++)
        longest = fmax(longest, fabs(step[b].by_voltage));
    for (int halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
        double after = take_step(equations, from, step, ldexp(LONGEST_VOLTAGE_STEP / longest, -halvings));
        if (after < *squares) {
            *squares = after;
            return true;
        }
    }
    equations_set_voltages(equations, from);
    equations_evaluate(equations);
    return false;
}

static bool solve_damped(Equations *equations, Slopes *step)
{
    double squares = equations_evaluate(equations);
    for (int i = 0; !has_converged(equations); i++)
        if (i == MOST_DAMPED_ITERATIONS || !find_step(equations, true, step) ||
            !take_damped_step(equations, step, &squares))
            return false;
    return true;
}

bool newton_solve(Equations *equations, NewtonMethod method)
{
    Slopes *step = RESERVE(equations->scratch, Slopes, 2 * equations->bus_count);
    return (method == NEWTON_PLAIN ? solve_plain : solve_damped)(equations, step);
}
