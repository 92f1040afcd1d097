/* Keeps units within their Mvar limits. After each solution, a bus whose units are beyond a limit is fixed at
 * that limit, and its voltage is set free. A bus at a limit whose voltage has crossed its set-point holds the
 * set-point again. That repeats until nothing changes. */
#include "backend/powerflow/equations.h"

/* A bus that has gone back to its set-point this often stays at its limit, so that the rounds must end. */
enum { MOST_RETURNS = 3 };

/* A limit or a set-point must be passed by this much, in per unit, before a bus is switched. */
#define MARGIN 1e-6

/* Returns how far the units that hold a bus's voltage are above their upper limit, or as a negative number
 * below their lower one. */
static double excess_at(const Equations *equations, int bus)
{
    const Node *node = &equations->nodes[bus];
    if (!node_holds_voltage(node) || !equations_limit_mvar_at(equations, bus))
        return 0;
    double q = cimag(equations_extra(equations, bus));
    double excess = fmax(0, q - node->max_q) + fmin(0, q - node->min_q);
    return fabs(excess) > MARGIN ? excess : 0;
}

/* Fixes at their limits the buses whose excess is at least `share` of the largest. Returns how many. */
static int switch_to_limits(Equations *equations, double share)
{
    double largest = 0;
    int switched = 0;
    for (int b = 0; b < equations->bus_count; b++)
        largest = fmax(largest, fabs(excess_at(equations, b)));
    for (int b = 0; b < equations->bus_count; b++) {
        double excess = excess_at(equations, b);
        if (excess != 0 && fabs(excess) >= share * largest) {
            equations->nodes[b].mvar_state = excess > 0 ? MVAR_AT_MAX : MVAR_AT_MIN;
            switched++;
        }
    }
    return switched;
}

/* `was` holds the nodes as they were solved, so that a bus that has only just been switched is left alone. */
static int return_to_setpoints(Equations *equations, const Node *was, int *returns)
{
    int returned = 0;
    for (int b = 0; b < equations->bus_count; b++) {
        Node *node = &equations->nodes[b];
        double above = equations->voltages.pu[b] - node->setpoint;
        if (was[b].mvar_state == MVAR_FREE || returns[b] == MOST_RETURNS ||
            (node->mvar_state == MVAR_AT_MAX ? above : -above) <= MARGIN)
            continue;
        node->mvar_state = MVAR_FREE;
        equations->voltages.pu[b] = node->setpoint;
        returns[b]++;
        returned++;
    }
    return returned;
}

/* Switching every bus at once is fastest, but can overshoot to a state with no solution. So a round that
 * fails is made again with only the worst buses, and damped. */
bool mvar_limits_enforce(Equations *equations)
{
    int *returns = NEW(equations->scratch, int, equations->bus_count);
    Node *was = RESERVE(equations->scratch, Node, equations->bus_count);
    for (;;) {
        Voltages solved = equations_copy_voltages(equations);
        for (int b = 0; b < equations->bus_count; b++)
            was[b] = equations->nodes[b];
        int changes = switch_to_limits(equations, 0);
        if (changes + return_to_setpoints(equations, was, returns) == 0)
            return true;
        if (newton_solve(equations, NEWTON_PLAIN))
            continue;
        for (int b = 0; b < equations->bus_count; b++)
            equations->nodes[b] = was[b];
        equations_set_voltages(equations, solved);
        equations_evaluate(equations);
        switch_to_limits(equations, 0.5);
        if (!newton_solve(equations, NEWTON_DAMPED))
            return false;
    }
}
