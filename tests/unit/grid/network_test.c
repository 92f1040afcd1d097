/* Tests DC power flow, the flows after a contingency, and the series of a case. */
#include "backend/grid/limits.h"
#include "backend/grid/lodf.h"
#include "tests/unit/test.h"

#define THREE_BUSES "bus,area,load_mw\nNORTH,CITY,0\nSOUTH,CITY,500\nEAST,CITY,0\n"

static Network open_triangle(Arena *arena, Error *error, const char *last_branch)
{
    const char *branches = arena_printf(arena,
                                        "branch,from,to,x,shift_degrees,in_service\n"
                                        "NS,NORTH,SOUTH,0.1\nNE,NORTH,EAST,0.1\n%s\n",
                                        last_branch);
    Network network;
    ASSERT_OK(network_open(&network, arena,
                           test_case(arena, (CaseText){.buses = THREE_BUSES, .branches = branches}), error));
    return network;
}

TEST(flow_divides_against_reactance)
{
    Network network = open_triangle(arena, error, "ES,EAST,SOUTH,0.1");
    double flow_mw[3], factors[3];
    network_flows(&network, (double[]){300, -300, 0}, flow_mw);
    network_sensitivity(&network, &(FlowTerm){0, 1}, 1, factors);
    ASSERT_NEAR(flow_mw[0], 200);
    ASSERT_NEAR(flow_mw[2], 100);
    ASSERT_NEAR(factors[0] - factors[1], 2.0 / 3);
    network_close(&network);
}

TEST(a_phase_shifter_drives_a_loop_flow)
{
    /* 0.03 radians over a loop of 0.3 per unit is 0.1 per unit, against the shifter's direction. */
    Network network = open_triangle(arena, error, "ES,EAST,SOUTH,0.1,1.7188733853924696");
    ASSERT_NEAR(network.shifter_mw[2], -10);
    ASSERT_NEAR(network.shifter_mw[0], 10);
    network_close(&network);
}

enum { BUSES = 8, BRANCHES = 14 };

static void find_flows(const Network *network, const double *injection_mw, double *flow_mw)
{
    network_flows(network, injection_mw, flow_mw);
    for (int l = 0; l < BRANCHES; l++)
        flow_mw[l] += network->shifter_mw[l];
}

TEST(flows_after_a_contingency_are_those_of_the_network_without_its_branches)
{
    int splits = 0;
    for (uint64_t trial = 1; trial <= 300; trial++) {
        uint64_t seed = trial;
        Case grid = {.buses = {NEW(arena, Bus, BUSES), BUSES}};
        Contingency lost = {"lost"};
        Network whole, without;
        double injection_mw[BUSES], before_mw[BRANCHES], expected_mw[BRANCHES], after_mw[BRANCHES];
        for (int l = 0; l < BRANCHES; l++) {
            int from = 1 + l % (BUSES - 1);
            injection_mw[l % BUSES] = random_between(&seed, -100, 100);
            PUSH(arena, grid.branches,
                 (Branch){"line", from, random_below(&seed, from), random_between(&seed, 0.01, 0.2), l % 5,
                          .in_service = l != 9});
            if (random_below(&seed, 4) == 0)
                PUSH(arena, lost.branches, l);
        }
        PUSH(arena, grid.contingencies, lost);
        ASSERT_OK(network_open(&whole, arena, &grid, error));
        find_flows(&whole, injection_mw, before_mw);
        EACH (const int, l, lost.branches)
            grid.branches.items[*l].in_service = false;
        ASSERT_OK(network_open(&without, arena, &grid, error));
        find_flows(&without, injection_mw, expected_mw);
        ck_assert_int_eq(!whole.lodf[0], without.island_count > 1);
        splits += without.island_count > 1;
        for (int l = 0; l < BRANCHES && whole.lodf[0]; l++) {
            lodf_apply(&grid, 0, whole.lodf[0], before_mw, after_mw);
            ASSERT_NEAR(after_mw[l], expected_mw[l]);
            ASSERT_NEAR(flow_of(lodf_limit_terms(&whole, arena, limit_after(&grid, 0, l)), before_mw),
                        expected_mw[l]);
        }
        network_close(&whole);
        network_close(&without);
    }
    ck_assert(splits > 10 && splits < 200);
}

TEST(reactances_that_cancel_are_refused)
{
    Network network;
    Case *grid =
        test_case(arena, (CaseText){.branches = "branch,from,to,x\nL,NORTH,SOUTH,0.1\nM,NORTH,SOUTH,-0.1\n"});
    ASSERT_FAILS(network_open(&network, arena, grid, error), "cancel out");
}

TEST(a_series_holds_each_value_until_the_next)
{
    Series series = {(Point[]){{100, 10}, {200, 40}}, 2};
    ck_assert_double_eq(series_mean(&series, (Window){0, 100}, 7), 7);
    ck_assert_double_eq(series_mean(&series, (Window){100, 400}, 7), 30);
    ck_assert_double_eq(series_mean(&series, (Window){900, 901}, 7), 40);
}
