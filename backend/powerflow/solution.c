/* Turns solved equations into what an operator reads: voltages, flows, losses and the output of each unit. */
#include "backend/powerflow/equations.h"

static void add_buses(Arena *arena, const Equations *equations, AcSolution *solution)
{
    solution->islands.items = NEW(arena, AcIsland, equations->islands.count);
    solution->islands.count = solution->islands.capacity = equations->islands.count;
    for (int i = 0; i < equations->islands.count; i++) {
        const Island *island = &equations->islands.items[i];
        solution->islands.items[i] = (AcIsland){
            island->reference, .balance_mw = island->reference >= 0 ? BASE_MVA * island->balance : 0};
    }
    for (int b = 0; b < equations->bus_count; b++) {
        const AcBus *bus = &equations->model->buses.items[b];
        const Node *node = &equations->nodes[b];
        AcIsland *island = &solution->islands.items[node->island];
        solution->pu[b] = equations->voltages.pu[b];
        solution->degrees[b] = remainder(equations->voltages.radians[b] * 180 / M_PI, 360);
        solution->mvar_state[b] = node->mvar_state;
        solution->island_of[b] = node->island;
        island->bus_count++;
        if (!node->is_live)
            island->unserved_mw += fmax(0, bus->load_mw + bus->current_mw + bus->shunt_mw);
    }
}

static void add_flows(const Equations *equations, AcSolution *solution)
{
    for (int l = 0; l < equations->model->branches.count; l++) {
        const AcBranch *branch = &equations->model->branches.items[l];
        if (!branch->in_service)
            continue;
        TwoPort port = equations_two_port(branch);
        double complex from = equations->phasor[branch->from], to = equations->phasor[branch->to];
        double complex at_from = BASE_MVA * from * conj(port.from_from * from + port.from_to * to);
        double complex at_to = BASE_MVA * to * conj(port.to_from * from + port.to_to * to);
        solution->flows[l] = (AcFlow){creal(at_from), cimag(at_from), creal(at_to), cimag(at_to)};
        solution->loss_mw += creal(at_from + at_to);
    }
}

static bool is_running(const Equations *equations, const AcUnit *unit)
{
    return unit->on && equations->nodes[unit->bus].is_live;
}

/* Returns a unit's weight in the balance that its bus takes. At a reference bus that is its size. */
static double balance_weight(const Equations *equations, const AcUnit *unit)
{
    const Node *node = &equations->nodes[unit->bus];
    if (equations->islands.items[node->island].shares_balance)
        return unit->share;
    return node->angle_is_fixed ? fmax(0, unit->max_mw) : 0;
}

static void add_unit_mw(const Equations *equations, AcSolution *solution)
{
    const AcModel *model = equations->model;
    double *weights = NEW(equations->scratch, double, equations->bus_count);
    EACH (const AcUnit, unit, model->units)
        weights[unit->bus] += is_running(equations, unit) ? balance_weight(equations, unit) : 0;
    for (int u = 0; u < model->units.count; u++) {
        const AcUnit *unit = &model->units.items[u];
        double part = weights[unit->bus] > 0 ? balance_weight(equations, unit) / weights[unit->bus] : 0;
        if (is_running(equations, unit))
            solution->unit_mw[u] = unit->mw + part * BASE_MVA * creal(equations_extra(equations, unit->bus));
    }
}

/* The units that hold a bus's voltage each stand at the same point of their Mvar range. An infinite limit
 * counts as `reach`, which is more than the bus can need. */
static void add_unit_mvar(const Equations *equations, AcSolution *solution)
{
    const AcModel *model = equations->model;
    struct Plant {
        double reach, least, range;
        int count;
    } *plants = NEW(equations->scratch, struct Plant, equations->bus_count);
    EACH (const AcUnit, unit, model->units)
        plants[unit->bus].reach += BASE_MVA * fabs(cimag(equations_extra(equations, unit->bus))) +
                                   (isfinite(unit->min_mvar) ? fabs(unit->min_mvar) : 0) +
                                   (isfinite(unit->max_mvar) ? fabs(unit->max_mvar) : 0);
    EACH (const AcUnit, unit, model->units)
        if (is_running(equations, unit) && unit->setpoint_pu > 0) {
            struct Plant *plant = &plants[unit->bus];
            plant->least += fmax(unit->min_mvar, -plant->reach);
            plant->range += fmin(unit->max_mvar, plant->reach) - fmax(unit->min_mvar, -plant->reach);
            plant->count++;
        }
    for (int u = 0; u < model->units.count; u++) {
        const AcUnit *unit = &model->units.items[u];
        struct Plant plant = plants[unit->bus];
        if (!is_running(equations, unit) || unit->setpoint_pu == 0) {
            solution->unit_mvar[u] = is_running(equations, unit) ? unit->mvar : 0;
            continue;
        }
        double least = fmax(unit->min_mvar, -plant.reach), range = fmin(unit->max_mvar, plant.reach) - least;
        double above_least = BASE_MVA * cimag(equations_extra(equations, unit->bus)) - plant.least;
        solution->unit_mvar[u] =
            least + above_least * (plant.range > 0 ? range / plant.range : 1.0 / plant.count);
    }
}

AcSolution solution_of(Arena *arena, const Equations *equations)
{
    const AcModel *model = equations->model;
    int buses = equations->bus_count;
    AcSolution solution = {NEW(arena, double, buses),
                           NEW(arena, double, buses),
                           NEW(arena, MvarState, buses),
                           NEW(arena, int, buses),
                           .flows = NEW(arena, AcFlow, model->branches.count),
                           .unit_mw = NEW(arena, double, model->units.count),
                           .unit_mvar = NEW(arena, double, model->units.count),
                           .iterations = equations->iterations};
    add_buses(arena, equations, &solution);
    add_flows(equations, &solution);
    add_unit_mw(equations, &solution);
    add_unit_mvar(equations, &solution);
    return solution;
}
