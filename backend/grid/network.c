/* The DC power flow: finds the islands, factors the susceptance matrix with KLU, and solves for flows and
 * sensitivities. */
#include "backend/grid/network.h"

#include <math.h>
#include <string.h>
#include <suitesparse/klu.h>

#include "backend/grid/graph.h"
#include "backend/grid/lodf.h"

/* KLU takes this many right-hand sides through its factors in one pass, for little more than one costs. */
enum { SOLVED_AT_ONCE = 4 };

/* B * angle = injection, where B is the susceptance matrix with each reference bus's row and column replaced
 * by those of the identity. B is symmetric, so one factoring serves flows and sensitivities alike. */
typedef struct Factors {
    klu_common common;
    klu_symbolic *symbolic;
    klu_numeric *numeric;
    int *reference; /* by island */
    double *angles; /* scratch, by right-hand side and bus */
    struct Line {
        int from, to;
        double susceptance; /* 0 if it is out of service */
        double r;
    } * lines;
} Factors;

/* Breadth first from the queued buses: each bus whose label is -1 takes that of the bus it is reached from.
 */
static void spread_labels(const Case *grid, Adjacency at, bool over_open_branches, int *labels, int *queue,
                          int queued)
{
    for (int head = 0; head < queued; head++)
        for (int bus = queue[head], i = at.start[bus]; i < at.start[bus + 1]; i++) {
            const Branch *branch = &grid->branches.items[at.branch[i]];
            int other = branch->from + branch->to - bus;
            if (labels[other] < 0 && (branch->in_service || over_open_branches)) {
                labels[other] = labels[bus];
                queue[queued++] = other;
            }
        }
}

static void find_islands(Network *network, Arena *arena, Adjacency at, int *queue)
{
    const Case *grid = network->grid;
    int buses = grid->buses.count, queued = 0;
    network->island_of = memset(NEW(arena, int, buses), -1, (size_t)buses * sizeof(int));
    network->factors->reference = NEW(arena, int, buses);
    for (int b = 0; b < buses; b++)
        if (network->island_of[b] < 0) {
            network->factors->reference[network->island_count] = queue[0] = b;
            network->island_of[b] = network->island_count++;
            spread_labels(grid, at, false, network->island_of, queue, 1);
        }
    network->island_size = NEW(arena, int, network->island_count);
    for (int b = 0; b < buses; b++)
        network->island_size[network->island_of[b]]++;
    network->supplied = NEW(arena, bool, network->island_count);
    network->loaded = NEW(arena, bool, network->island_count);
    for (int b = 0; b < network->grid->buses.count; b++)
        network->loaded[network->island_of[b]] |= network->grid->buses.items[b].load_mw > 0;
    EACH (const Resource, resource, grid->resources)
        network->supplied[network->island_of[resource->bus]] |= resource->pmax > 0;

    /* Tariff 27.1.1: a disconnected node is priced as the closest connected one. */
    network->priced_as = NEW(arena, int, buses);
    for (int b = 0; b < buses; b++) {
        network->priced_as[b] = network->supplied[network->island_of[b]] ? b : -1;
        if (network->priced_as[b] >= 0)
            queue[queued++] = b;
    }
    spread_labels(grid, at, true, network->priced_as, queue, queued);
}

static bool is_reference(const Network *network, int bus)
{
    return network->factors->reference[network->island_of[bus]] == bus;
}

static bool factor(const Network *network, Arena *scratch, Adjacency at)
{
    Factors *factors = network->factors;
    int buses = network->grid->buses.count, room = buses + at.start[buses], count = 0;
    int *starts = NEW(scratch, int, buses + 1), *rows = NEW(scratch, int, room);
    int *place = memset(NEW(scratch, int, buses), -1, (size_t)buses * sizeof(int));
    double *values = NEW(scratch, double, room);
    for (int b = 0; b < buses; starts[++b] = count) {
        int diagonal = count++;
        rows[diagonal] = b;
        values[diagonal] = is_reference(network, b);
        for (int i = at.start[b]; i < at.start[b + 1] && !is_reference(network, b); i++) {
            struct Line line = factors->lines[at.branch[i]];
            int other = line.from + line.to - b;
            if (other == b || line.susceptance == 0)
                continue;
            values[diagonal] += line.susceptance;
            if (is_reference(network, other))
                continue;
            if (place[other] < diagonal) /* else a parallel branch made the entry */
                rows[place[other] = count++] = other;
            values[place[other]] -= line.susceptance;
        }
    }
    klu_defaults(&factors->common);
    factors->common.btf = false;
    factors->symbolic = klu_analyze(buses, starts, rows, &factors->common);
    if (factors->symbolic)
        factors->numeric = klu_factor(starts, rows, values, factors->symbolic, &factors->common);
    return factors->numeric && factors->common.status == KLU_OK;
}

static void solve(const Network *network, double *by_bus, int sides)
{
    Factors *factors = network->factors;
    int buses = network->grid->buses.count;
    for (int side = 0; side < sides; side++)
        for (int i = 0; i < network->island_count; i++)
            by_bus[side * buses + factors->reference[i]] = 0;
    klu_solve(factors->symbolic, factors->numeric, buses, sides, by_bus, &factors->common);
}

BlockSolver *network_block_solver(const Network *network, Arena *arena)
{
    Factors *factors = network->factors;
    return block_solver_new(arena, factors->symbolic, factors->numeric, factors->reference,
                            network->island_count);
}

/* A shifter takes shift / x off its own flow, which is the same as a pair of injections at its ends. */
static void find_shifter_flows(const Network *network, Arena *scratch)
{
    const Case *grid = network->grid;
    double *injection_mw = NEW(scratch, double, grid->buses.count);
    double *own_mw = NEW(scratch, double, grid->branches.count);
    for (int l = 0; l < grid->branches.count; l++) {
        struct Line line = network->factors->lines[l];
        own_mw[l] = BASE_MVA * grid->branches.items[l].shift_degrees * M_PI / 180 * line.susceptance;
        injection_mw[line.from] += own_mw[l];
        injection_mw[line.to] -= own_mw[l];
    }
    network_flows(network, injection_mw, network->shifter_mw);
    for (int l = 0; l < grid->branches.count; l++)
        network->shifter_mw[l] -= own_mw[l];
}

bool network_open(Network *network, Arena *arena, const Case *grid, Error *error)
{
    Arena scratch = {0};
    Factors *factors = NEW(arena, Factors, 1);
    *network = (Network){.grid = grid,
                         .shifter_mw = NEW(arena, double, grid->branches.count),
                         .factors = factors,
                         .kept = NEW(arena, KeptFactors, 1)};
    factors->angles = NEW(arena, double, SOLVED_AT_ONCE * grid->buses.count);
    factors->lines = NEW(arena, struct Line, grid->branches.count);
    for (int l = 0; l < grid->branches.count; l++) {
        const Branch *branch = &grid->branches.items[l];
        factors->lines[l] =
            (struct Line){branch->from, branch->to, branch->in_service ? 1 / branch->x : 0, branch->r};
    }
    Adjacency at = graph_adjacency(&scratch, grid);
    find_islands(network, arena, at, NEW(&scratch, int, grid->buses.count));
    bool factored = factor(network, &scratch, at);
    if (factored) {
        find_shifter_flows(network, &scratch);
        lodf_find(network, arena);
    }
    arena_free(&scratch);
    if (factored)
        return true;
    int bus = min_int(max_int(0, factors->common.singular_col), grid->buses.count - 1);
    network_close(network);
    return FAIL(error, "the branches' reactances cancel out near bus %s, so the flows cannot be found",
                grid->buses.items[bus].name);
}

void network_note(const Network *network, Notes *notes)
{
    if (network->island_count > 1)
        notes_add(notes, "the network falls into %d islands; each balances by itself", network->island_count);
    for (int c = 0; c < network->grid->contingencies.count; c++)
        if (!network->lodf[c])
            notes_add(notes, "the contingency %s would split the network, so it is not enforced",
                      network->grid->contingencies.items[c].name);
}

void network_close(Network *network)
{
    if (!network->factors)
        return;
    klu_free_numeric(&network->factors->numeric, &network->factors->common);
    klu_free_symbolic(&network->factors->symbolic, &network->factors->common);
    arena_free(&network->kept->arena);
    network->factors = NULL;
}

void network_flows(const Network *network, const double *injection_mw, double *flow_mw)
{
    double *angles = network->factors->angles;
    memcpy(angles, injection_mw, (size_t)network->grid->buses.count * sizeof *angles);
    solve(network, angles, 1);
    for (int l = 0; l < network->grid->branches.count; l++) {
        struct Line line = network->factors->lines[l];
        flow_mw[l] = (angles[line.from] - angles[line.to]) * line.susceptance;
    }
}

static void balance_on_load(const Network *network, const LoadFlow *load_flow, double *balanced_mw)
{
    int buses = network->grid->buses.count;
    double *excess_mw = load_flow->excess_mw;
    memset(excess_mw, 0, (size_t)network->island_count * sizeof *excess_mw);
    for (int b = 0; b < buses;) {
        int island = network->island_of[b];
        double sum_mw = 0;
        for (; b < buses && network->island_of[b] == island; b++)
            sum_mw += load_flow->injection_mw[b];
        excess_mw[island] += sum_mw;
    }
    for (int b = 0; b < buses; b++)
        balanced_mw[b] = load_flow->injection_mw[b] - excess_mw[network->island_of[b]] * load_flow->share[b];
}

static void find_flows(const Network *network, const double *angles, double *flow_mw)
{
    for (int l = 0; l < network->grid->branches.count; l++) {
        struct Line line = network->factors->lines[l];
        flow_mw[l] = (angles[line.from] - angles[line.to]) * line.susceptance + network->shifter_mw[l];
    }
}

void network_flows_to_load(const Network *network, const LoadFlow *load_flows, int count)
{
    ptrdiff_t buses = network->grid->buses.count;
    for (int first = 0; first < count; first += SOLVED_AT_ONCE) {
        int together = min_int(count - first, SOLVED_AT_ONCE);
        for (int i = 0; i < together; i++)
            balance_on_load(network, &load_flows[first + i], network->factors->angles + i * buses);
        solve(network, network->factors->angles, together);
        for (int i = 0; i < together; i++)
            find_flows(network, network->factors->angles + i * buses, load_flows[first + i].flow_mw);
    }
}

void network_add_losses(const Network *network, const double *flow_mw, double *by_island)
{
    const struct Line *lines = network->factors->lines;
    for (int l = 0, count = network->grid->branches.count; l < count;) {
        int island = network->island_of[lines[l].from];
        double sum_mw = 0;
        for (; l < count && network->island_of[lines[l].from] == island; l++)
            sum_mw += lines[l].r * flow_mw[l] * flow_mw[l];
        by_island[island] += sum_mw / BASE_MVA;
    }
}

void network_sensitivity(const Network *network, const FlowTerm *terms, int count, double *by_bus)
{
    memset(by_bus, 0, (size_t)network->grid->buses.count * sizeof *by_bus);
    for (int i = 0; i < count; i++) {
        struct Line line = network->factors->lines[terms[i].branch];
        by_bus[line.from] += terms[i].weight * line.susceptance;
        by_bus[line.to] -= terms[i].weight * line.susceptance;
    }
    if (count)
        solve(network, by_bus, 1);
}
