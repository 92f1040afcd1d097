/* Contingency analysis against solving each outage in full, on seeded random networks with parallel branches,
 * spurs, islands, phase shifters, series capacitors and branches that have no limit. */
#include "backend/analysis/contingencies.h"
#include "backend/analysis/loading.h"
#include "backend/analysis/post_contingency.h"
#include "tests/unit/test.h"

enum { BUSES = 12, BRANCHES = 16, UNITS = 5, LISTED = 3, TRIALS = 300 };

typedef struct {
    Case grid;
    double output_mw[UNITS], demand_mw[BUSES];
} Sample;

static Branch random_branch(uint64_t *seed, int l)
{
    int from = l < BUSES - 1 ? l + 1 : 1 + random_below(seed, BUSES - 1), to = random_below(seed, from);
    Branch branch = {"line", from, to, random_between(seed, 0.02, 0.2)};
    branch.x *= random_below(seed, 60) ? 1 : -0.3;
    branch.shift_degrees = random_below(seed, 12) ? 0 : 2;
    branch.in_service = random_below(seed, 15);
    branch.limit_mw = branch.emergency_mw = random_below(seed, 5) ? random_between(seed, 20, 300) : INFINITY;
    return branch;
}

static Sample random_sample(Arena *arena, uint64_t seed)
{
    Sample sample = {0};
    for (int b = 0; b < BUSES; b++) {
        sample.demand_mw[b] = random_below(&seed, 3) ? random_between(&seed, 10, 150) : 0;
        PUSH(arena, sample.grid.buses, (Bus){"bus", 0, sample.demand_mw[b]});
    }
    for (int l = 0; l < BRANCHES; l++)
        PUSH(arena, sample.grid.branches, random_branch(&seed, l));
    for (int r = 0; r < UNITS; r++) {
        sample.output_mw[r] = random_below(&seed, 6) ? random_between(&seed, -30, 330) : 0;
        PUSH(arena, sample.grid.resources,
             (Resource){"unit", .bus = random_below(&seed, BUSES), .pmax = 400});
    }
    for (int c = 0; c < LISTED; c++) {
        Contingency listed = {"listed"};
        for (int l = random_below(&seed, 8); l < BRANCHES; l += 1 + random_below(&seed, 9))
            PUSH(arena, listed.branches, l);
        PUSH(arena, sample.grid.contingencies, listed);
    }
    return sample;
}

typedef struct {
    double load_mw, supply_mw, pumping_mw;
    int buses, units;
} IslandSums;

static IslandSums sum_island(const Sample *sample, const Network *network, int bus)
{
    IslandSums sums = {.buses = network->island_size[network->island_of[bus]]};
    for (int b = 0; b < BUSES; b++)
        sums.load_mw += network->island_of[b] == network->island_of[bus] ? sample->demand_mw[b] : 0;
    for (int r = 0; r < UNITS; r++)
        if (network->island_of[sample->grid.resources.items[r].bus] == network->island_of[bus]) {
            sums.supply_mw += fmax(0, sample->output_mw[r]);
            sums.pumping_mw += fmax(0, -sample->output_mw[r]);
            sums.units++;
        }
    return sums;
}

static bool is_main(IslandSums was, IslandSums is)
{
    return is.buses == was.buses || (is.buses > was.buses / 2.0 && is.supply_mw > was.supply_mw / 2);
}

/* The sample without what a contingency loses, on a network that is factored anew. */
typedef struct {
    Sample sample;
    Network network;
    double *flow_mw;
} Solved;

static Solved *solve_without(Arena *arena, const Sample *whole, const Network *network, int contingency)
{
    Solved *solved = NEW(arena, Solved, 1);
    Sample *sample = &solved->sample;
    Error error[1];
    *sample = *whole;
    OWN(arena, sample->grid.branches);
    int unit = contingency_unit(&whole->grid, contingency);
    if (unit >= 0)
        sample->output_mw[unit] = 0;
    for (int k = 0; k < contingency_branch_count(&whole->grid, contingency); k++)
        sample->grid.branches.items[contingency_branch(&whole->grid, contingency, k)].in_service = false;
    sample->grid.contingencies.count = 0;
    ASSERT_OK(network_open(&solved->network, arena, &sample->grid, error));
    double running_mw[UNITS];
    for (int r = 0; r < UNITS; r++) {
        int bus = sample->grid.resources.items[r].bus;
        IslandSums is = sum_island(sample, &solved->network, bus);
        running_mw[r] = network_strands(&solved->network, r) ? 0 : sample->output_mw[r];
        if (running_mw[r] > 0 && !is_main(sum_island(whole, network, bus), is))
            running_mw[r] *= fmin(1, (is.load_mw + is.pumping_mw) / is.supply_mw);
    }
    solved->flow_mw = loading_flows(&solved->network, arena, running_mw, sample->demand_mw);
    network_close(&solved->network);
    return solved;
}

static const Violation *find_overload(const ContingencyAnalysis *analysis, int contingency, int branch)
{
    EACH (const Violation, each, analysis->violations)
        if (each->contingency == contingency && each->kind == VIOLATION_OVERLOAD &&
            each->overload.branch == branch)
            return each;
    return NULL;
}

/* Returns how many overloads the full solution has. */
static int compare_overloads(const ContingencyAnalysis *analysis, int contingency, const double *before_mw,
                             const Solved *after)
{
    int count = 0;
    for (int l = 0; l < BRANCHES; l++) {
        double limit_mw = after->sample.grid.branches.items[l].emergency_mw, mw = fabs(after->flow_mw[l]);
        bool was_over = fabs(before_mw[l]) > limit_mw + 0.55;
        bool expected = was_over ? mw > fabs(before_mw[l]) + 0.05 * limit_mw : mw > limit_mw + 0.55;
        const Violation *found = find_overload(analysis, contingency, l);
        if (expected != (found != NULL) ||
            (found && fabs(found->overload.flow_mw - after->flow_mw[l]) > 1e-6))
            ck_abort_msg("after contingency %d, branch %d carries %g of %g MW", contingency, l, mw, limit_mw);
        count += expected;
    }
    return count;
}

static double expected_stranded_mw(const Sample *sample, const Network *whole, const Solved *after)
{
    bool seen[BUSES] = {0};
    double mw = 0;
    for (int b = 0; b < BUSES; seen[after->network.island_of[b++]] = true) {
        IslandSums was = sum_island(sample, whole, b), is = sum_island(&after->sample, &after->network, b);
        bool is_cut_off = is.buses < was.buses ? !is_main(was, is) : was.units == 1 && is.supply_mw == 0;
        if (!seen[after->network.island_of[b]] && is_cut_off && was.supply_mw > 0 &&
            is.load_mw > is.supply_mw + 0.55)
            mw += is.load_mw - is.supply_mw;
    }
    return mw;
}

static double stranded_mw(const ContingencyAnalysis *analysis, int contingency)
{
    double mw = 0;
    EACH (const Violation, each, analysis->violations)
        mw +=
            each->contingency == contingency && each->kind == VIOLATION_ISLAND ? each->island.stranded_mw : 0;
    return mw;
}

/* The markets give no output to a unit that can reach no load. */
static GridState open_state(Arena *arena, Sample *sample, Network *network)
{
    Error error[1];
    ASSERT_OK(network_open(network, arena, &sample->grid, error));
    for (int r = 0; r < UNITS; r++)
        sample->output_mw[r] *= !network_strands(network, r);
    return (GridState){network, .output_mw = sample->output_mw, .demand_mw = sample->demand_mw};
}

TEST(screening_finds_exactly_the_violations_that_solving_each_outage_in_full_does)
{
    int overloads = 0, islands = 0;
    for (uint64_t trial = 1; trial <= TRIALS; trial++) {
        Sample sample = random_sample(arena, trial);
        Network network;
        GridState state = open_state(arena, &sample, &network);
        ContingencyAnalysis analysis = contingencies_analyse(arena, &state, NULL);
        const double *before_mw = loading_flows(&network, arena, sample.output_mw, sample.demand_mw);
        for (int c = 0; c < contingency_count(&sample.grid); c++) {
            const Solved *after = solve_without(arena, &sample, &network, c);
            overloads += compare_overloads(&analysis, c, before_mw, after);
            ASSERT_NEAR(stranded_mw(&analysis, c), expected_stranded_mw(&sample, &network, after));
            islands += stranded_mw(&analysis, c) > 0;
        }
        for (int i = 1; i < analysis.violations.count; i++)
            ck_assert(analysis.violations.items[i - 1].severity >
                      analysis.violations.items[i].severity - 1e-5);
        network_close(&network);
        arena_free(arena);
    }
    ck_assert(overloads > 5 * TRIALS && islands > TRIALS);
}

TEST(the_shift_factors_after_a_contingency_give_the_flow_that_one_more_mw_adds_in_the_full_solution)
{
    for (uint64_t trial = 1; trial <= TRIALS / 10; trial++) {
        Sample sample = random_sample(arena, trial);
        Network network;
        GridState state = open_state(arena, &sample, &network);
        Separator separator = separator_new(arena, &state);
        const double *before_mw = loading_flows(&network, arena, sample.output_mw, sample.demand_mw);
        Sample raised = sample;
        raised.output_mw[0] += 1e-4;
        for (int c = 0; c < contingency_of_unit(&sample.grid, 0) && sample.output_mw[0] > 0; c++) {
            PostContingency post = post_contingency(arena, &separator, before_mw, c);
            const Solved *before = solve_without(arena, &sample, &network, c),
                         *after = solve_without(arena, &raised, &network, c);
            for (int l = 0; l < BRANCHES; l++)
                ASSERT_NEAR(
                    post_contingency_branch_factors(arena, &post, l)[sample.grid.resources.items[0].bus],
                    (after->flow_mw[l] - before->flow_mw[l]) / 1e-4);
        }
        network_close(&network);
        arena_free(arena);
    }
}
