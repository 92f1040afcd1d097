/* Builds the admittance matrix and the injections of a power flow, and evaluates its mismatches. At each bus
 *
 *     V * conj(sum of Y * V) + current load * |V| = injection + share * balance
 *
 * The real part is dropped where a reference bus takes the balance, and the imaginary part where the voltage
 * is held. */
#include "backend/powerflow/equations.h"

#include <float.h>
#include <string.h>

/* One watt. A bus tie has so large an admittance that rounding alone leaves more, which is allowed for. */
#define TOLERANCE 1e-8
#define ROUNDING (16 * DBL_EPSILON)

TwoPort equations_two_port(const AcBranch *branch)
{
    double complex series = (branch->r - I * branch->x) / (branch->r * branch->r + branch->x * branch->x);
    double complex own = series + I * branch->b / 2;
    double complex turn = branch->shift_degrees == 0 ? 1 : cexp(I * branch->shift_degrees * M_PI / 180);
    return (TwoPort){own / (branch->tap * branch->tap) + branch->at_from.g + I * branch->at_from.b,
                     -series * turn / branch->tap, -series * conj(turn) / branch->tap,
                     own + branch->at_to.g + I * branch->at_to.b};
}

static void add_branches(Equations *equations)
{
    const Pattern *pattern = &equations->jacobian->pattern;
    const int *off_diagonal = pattern->off_diagonal;
    EACH (const AcBranch, branch, equations->model->branches) {
        TwoPort port = branch->in_service ? equations_two_port(branch) : (TwoPort){0};
        equations->admittance[pattern->start[branch->from]] += port.from_from;
        equations->admittance[*off_diagonal++] += port.from_to;
        equations->admittance[*off_diagonal++] += port.to_from;
        equations->admittance[pattern->start[branch->to]] += port.to_to;
    }
}

/* Where the units of a bus have different set-points, the last one's counts, as in MATPOWER. */
static void add_units(Equations *equations)
{
    EACH (const AcUnit, unit, equations->model->units) {
        Node *node = &equations->nodes[unit->bus];
        if (!unit->on)
            continue;
        node->injection += (unit->mw + I * (unit->setpoint_pu > 0 ? 0 : unit->mvar)) / BASE_MVA;
        if (unit->setpoint_pu > 0) {
            node->setpoint = unit->setpoint_pu;
            node->min_q += unit->min_mvar / BASE_MVA;
            node->max_q += unit->max_mvar / BASE_MVA;
        }
    }
}

static void add_buses(Equations *equations)
{
    for (int b = 0; b < equations->bus_count; b++) {
        const AcBus *bus = &equations->model->buses.items[b];
        double complex *own = &equations->admittance[equations->jacobian->pattern.start[b]];
        Node *node = &equations->nodes[b];
        *own += (bus->shunt_mw + I * bus->shunt_mvar) / BASE_MVA;
        node->injection -= (bus->load_mw + I * bus->load_mvar) / BASE_MVA;
        node->current_load = (bus->current_mw + I * bus->current_mvar) / BASE_MVA;
        node->tolerance = TOLERANCE + ROUNDING * (fabs(creal(*own)) + fabs(cimag(*own)));
    }
}

Equations equations_new(Arena *scratch, const Jacobian *jacobian, const AcModel *model, bool shares_balance)
{
    int buses = model->buses.count;
    Equations equations = {scratch,
                           model,
                           jacobian,
                           buses,
                           NEW(scratch, double complex, jacobian->pattern.start[buses]),
                           NEW(scratch, Node, buses),
                           .voltages = {NEW(scratch, double, buses), NEW(scratch, double, buses)},
                           .phasor = NEW(scratch, double complex, buses),
                           .outflow = NEW(scratch, double complex, buses),
                           .mismatch = NEW(scratch, double complex, buses)};
    add_branches(&equations);
    add_units(&equations);
    add_buses(&equations);
    islands_find(&equations, shares_balance);
    return equations;
}

Voltages equations_copy_voltages(const Equations *equations)
{
    return (Voltages){COPY(equations->scratch, equations->voltages.pu, equations->bus_count),
                      COPY(equations->scratch, equations->voltages.radians, equations->bus_count)};
}

void equations_set_voltages(Equations *equations, Voltages voltages)
{
    size_t size = (size_t)equations->bus_count * sizeof(double);
    memcpy(equations->voltages.pu, voltages.pu, size);
    memcpy(equations->voltages.radians, voltages.radians, size);
}

double complex equations_extra(const Equations *equations, int bus)
{
    const Node *node = &equations->nodes[bus];
    return equations->outflow[bus] + node->current_load * equations->voltages.pu[bus] - node->injection;
}

static void find_outflows(Equations *equations)
{
    const Pattern *pattern = &equations->jacobian->pattern;
    Voltages voltages = equations->voltages;
    for (int b = 0; b < equations->bus_count; b++)
        equations->phasor[b] = voltages.pu[b] * (cos(voltages.radians[b]) + I * sin(voltages.radians[b]));
    for (int b = 0; b < equations->bus_count; b++) {
        double complex current = 0;
        for (int entry = pattern->start[b]; entry < pattern->start[b + 1]; entry++)
            current += equations->admittance[entry] * equations->phasor[pattern->column[entry]];
        equations->outflow[b] = equations->phasor[b] * conj(current);
    }
}

static double complex mismatch_at(const Equations *equations, int bus)
{
    const Node *node = &equations->nodes[bus];
    const Island *island = &equations->islands.items[node->island];
    const double limits[] = {[MVAR_FREE] = 0, [MVAR_AT_MIN] = node->min_q, [MVAR_AT_MAX] = node->max_q};
    double complex extra = equations_extra(equations, bus);
    double p =
        node->angle_is_fixed && !island->shares_balance ? 0 : creal(extra) - node->share * island->balance;
    double q = node_holds_voltage(node) ? 0 : cimag(extra) - limits[node->mvar_state];
    return node->is_live ? p + I * q : 0;
}

/* An island's balance is no part of the state: it is whatever makes the island's MW mismatches add up to
 * zero. */
double equations_evaluate(Equations *equations)
{
    double squares = 0;
    find_outflows(equations);
    EACH (Island, island, equations->islands)
        island->balance = 0;
    for (int b = 0; b < equations->bus_count; b++)
        equations->islands.items[equations->nodes[b].island].balance += creal(equations_extra(equations, b));
    for (int b = 0; b < equations->bus_count; b++) {
        double complex mismatch = equations->mismatch[b] = mismatch_at(equations, b);
        squares += creal(mismatch) * creal(mismatch) + cimag(mismatch) * cimag(mismatch);
    }
    return squares;
}
