/* Finds the islands of a power flow, chooses the reference bus of each, and says who takes its balance. */
#include "backend/powerflow/equations.h"

static int root_of(int *parent, int bus)
{
    while (parent[bus] != bus)
        bus = parent[bus] = parent[parent[bus]];
    return bus;
}

/* Numbers the islands in the order of their first buses. */
static void label_buses(Equations *equations)
{
    int *parent = NEW(equations->scratch, int, equations->bus_count);
    for (int b = 0; b < equations->bus_count; b++)
        parent[b] = b;
    EACH (const AcBranch, branch, equations->model->branches)
        if (branch->in_service) {
            int from = root_of(parent, branch->from), to = root_of(parent, branch->to);
            parent[from > to ? from : to] = from > to ? to : from;
        }
    for (int b = 0; b < equations->bus_count; b++) {
        int root = root_of(parent, b);
        equations->nodes[b].island = root == b ? equations->islands.count : equations->nodes[root].island;
        if (root == b)
            PUSH(equations->scratch, equations->islands, (Island){.reference = -1});
    }
}

/* The reference is the first bus that the model marks as one, or else that of the largest unit that holds a
 * voltage. */
static void choose_references(Equations *equations)
{
    const AcModel *model = equations->model;
    double *largest_mw = NEW(equations->scratch, double, equations->islands.count);
    EACH (const AcUnit, unit, model->units) {
        int island = equations->nodes[unit->bus].island;
        if (unit->on && unit->setpoint_pu > 0 && unit->max_mw > largest_mw[island]) {
            largest_mw[island] = unit->max_mw;
            equations->islands.items[island].reference = unit->bus;
        }
    }
    for (int b = equations->bus_count - 1; b >= 0; b--)
        if (model->buses.items[b].is_reference)
            equations->islands.items[equations->nodes[b].island].reference = b;
}

/* An island in which no unit has a share leaves its balance to the reference bus. */
static void share_balances(Equations *equations)
{
    double *total = NEW(equations->scratch, double, equations->islands.count);
    EACH (const AcUnit, unit, equations->model->units)
        if (unit->on) {
            equations->nodes[unit->bus].share += unit->share;
            total[equations->nodes[unit->bus].island] += unit->share;
        }
    for (Node *node = equations->nodes; node < equations->nodes + equations->bus_count; node++) {
        Island *island = &equations->islands.items[node->island];
        island->shares_balance = island->reference >= 0 && total[node->island] > 0;
        node->share = island->shares_balance ? node->share / total[node->island] : 0;
    }
}

void islands_find(Equations *equations, bool shares_balance)
{
    label_buses(equations);
    choose_references(equations);
    if (shares_balance)
        share_balances(equations);
    for (int b = 0; b < equations->bus_count; b++) {
        const AcBus *bus = &equations->model->buses.items[b];
        Node *node = &equations->nodes[b];
        const Island *island = &equations->islands.items[node->island];
        node->is_live = island->reference >= 0;
        node->angle_is_fixed = island->reference == b || (bus->is_reference && !island->shares_balance);
        if (!node->is_live)
            node->setpoint = 0;
        if (node->angle_is_fixed && node->setpoint == 0) { /* a reference bus with no unit that is on */
            node->setpoint = bus->pu > 0 ? bus->pu : 1;
            node->min_q = -INFINITY;
            node->max_q = INFINITY;
        }
    }
}
