/* The voltages that Newton's method starts from: known ones, or those of a DC power flow. */
#include <string.h>

#include "backend/powerflow/equations.h"

/* A surplus of up to this share of an island's load is taken to be there for the losses. */
#define MOST_LOSS_SHARE 0.05

static double radians(double degrees)
{
    return degrees * M_PI / 180;
}

/* Each island is turned so that its reference bus has the model's angle. */
bool start_from_known(Equations *equations, const AcSolution *earlier)
{
    const AcBus *buses = equations->model->buses.items;
    for (int b = 0; b < equations->bus_count; b++) {
        const Node *node = &equations->nodes[b];
        int reference = equations->islands.items[node->island].reference;
        double pu = earlier ? earlier->pu[b] : buses[b].pu, degrees = buses[b].degrees;
        if (!node->is_live)
            continue;
        if (!(pu > 0))
            return false;
        if (earlier && !node->angle_is_fixed)
            degrees = earlier->degrees[b] + (buses[reference].degrees - earlier->degrees[reference]);
        equations->voltages.pu[b] = node_holds_voltage(node) ? node->setpoint : pu;
        equations->voltages.radians[b] = radians(degrees);
    }
    return true;
}

/* Sets the MW that each bus injects in a network without losses. The losses are put on the loads, because a
 * reference bus that had to take them all could be far from its true angle. */
static void set_injections(const Equations *equations, Slopes *right)
{
    struct Totals {
        double surplus, load;
    } *totals = NEW(equations->scratch, struct Totals, equations->islands.count);
    for (int b = 0; b < equations->bus_count; b++) {
        const Node *node = &equations->nodes[b];
        right[b].by_angle = creal(node->injection - node->current_load) -
                            equations->model->buses.items[b].shunt_mw / BASE_MVA;
        totals[node->island].surplus += right[b].by_angle;
        totals[node->island].load += fmax(0, -right[b].by_angle);
    }
    for (int b = 0; b < equations->bus_count; b++) {
        const Node *node = &equations->nodes[b];
        struct Totals total = totals[node->island];
        double loss = fmax(0, fmin(total.surplus, MOST_LOSS_SHARE * total.load));
        if (loss > 0 && right[b].by_angle < 0)
            right[b].by_angle *= 1 + loss / total.load;
        right[b].by_angle -= node->share * (total.surplus - loss);
    }
}

/* Adds one end of a branch. Its MW are susceptance * (own angle - other angle - shift), and with no load its
 * voltage would be `ratio` times that of the other end. */
static void add_end(const Equations *equations, int end, Slopes *right)
{
    const Pattern *pattern = &equations->jacobian->pattern;
    const AcBranch *branch = &equations->model->branches.items[end / 2];
    bool is_from = end % 2 == 0;
    int bus = is_from ? branch->from : branch->to, other = pattern->off_diagonal[end] - pattern->start[bus];
    double strength = 1 / hypot(branch->r, branch->x);
    double susceptance = copysign(strength, branch->x) / branch->tap;
    double ratio = is_from ? branch->tap : 1 / branch->tap;
    Slopes *mw = jacobian_row(equations->jacobian, bus, ROW_MW),
           *mvar = jacobian_row(equations->jacobian, bus, ROW_MVAR);
    mw[0].by_angle += susceptance;
    mw[other].by_angle -= susceptance;
    right[bus].by_angle += susceptance * radians(is_from ? branch->shift_degrees : -branch->shift_degrees);
    mvar[0].by_voltage += strength;
    mvar[other].by_voltage -= strength * ratio;
}

/* Two linear systems are solved as one. The angles are those of a DC power flow. Each voltage that is not
 * held is the mean of its neighbours', weighted by admittance, so that no short branch starts with a great
 * flow of Mvar. If that cannot be solved, the start is flat. */
void start_from_dc(Equations *equations)
{
    const Jacobian *jacobian = equations->jacobian;
    Slopes *right = NEW(equations->scratch, Slopes, equations->bus_count);
    memset(jacobian->values, 0, 2 * (size_t)jacobian->pattern.start[equations->bus_count] * sizeof(Slopes));
    set_injections(equations, right);
    for (int end = 0; end < 2 * equations->model->branches.count; end++)
        if (equations->model->branches.items[end / 2].in_service)
            add_end(equations, end, right);
    for (int b = 0; b < equations->bus_count; b++) {
        const Node *node = &equations->nodes[b];
        if (!node->is_live || node->angle_is_fixed) {
            jacobian_pin(jacobian, b, ROW_MW);
            right[b].by_angle = node->is_live ? radians(equations->model->buses.items[b].degrees) : 0;
        }
        if (!node->is_live || node->setpoint > 0) {
            jacobian_pin(jacobian, b, ROW_MVAR);
            right[b].by_voltage = node->setpoint;
        }
    }
    bool solved = jacobian_solve(jacobian, true, (double *)right, 1);
    for (int b = 0; b < equations->bus_count; b++) {
        const Node *node = &equations->nodes[b];
        int reference = equations->islands.items[node->island].reference;
        if (!node->is_live)
            continue;
        const AcBus *level_with = &equations->model->buses.items[node->angle_is_fixed ? b : reference];
        double pu = solved && right[b].by_voltage > 0 ? right[b].by_voltage : 1;
        equations->voltages.pu[b] = node->setpoint > 0 ? node->setpoint : pu;
        equations->voltages.radians[b] = solved ? right[b].by_angle : radians(level_with->degrees);
    }
}
