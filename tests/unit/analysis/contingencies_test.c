/* Contingency analysis on small networks whose flows can be worked out by hand. */
#include "backend/analysis/contingencies.h"
#include "tests/unit/test.h"

#define BRANCHES "branch,from,to,x,limit_mw,emergency_mw,in_service\n"
#define THREE_BUSES(east_mw) "bus,area,load_mw\nNORTH,CITY,0\nSOUTH,CITY,500\nEAST,CITY," #east_mw "\n"
#define TWINS BRANCHES "L1,NORTH,SOUTH,0.1,300,400\nL2,NORTH,SOUTH,0.1,300,\n"
#define UNITS_AT(b, c)                                                                                       \
    "resource,bus,sc,type,pmin,pmax\nA,NORTH,SC,thermal,0,400\nB," #b ",SC,thermal,0,300\nC," #c             \
    ",SC,thermal,0,200\n"

static ContingencyAnalysis analyse(Arena *arena, const Case *grid, const double *output_mw, Ratings ratings)
{
    Network network;
    Error error[1];
    double *demand_mw = NEW(arena, double, grid->buses.count);
    for (int b = 0; b < grid->buses.count; b++)
        demand_mw[b] = grid->buses.items[b].load_mw;
    ASSERT_OK(network_open(&network, arena, grid, error));
    ContingencyAnalysis analysis =
        contingencies_analyse(arena, &(GridState){&network, ratings, output_mw, demand_mw}, NULL);
    network_close(&network);
    return analysis;
}

/* Returns the violations in order, as "L2: L1 at 125%; ...". */
static const char *rated_list(Arena *arena, CaseText text, const double *output_mw, Ratings ratings)
{
    const Case *grid = test_case(arena, text);
    ContingencyAnalysis analysis = analyse(arena, grid, output_mw, ratings);
    Buffer list = {.arena = arena};
    EACH (const Violation, each, analysis.violations)
        buffer_join(&list, "; ",
                    arena_printf(arena, "%s: %s", contingency_name(grid, each->contingency),
                                 violation_text(arena, grid, each)));
    return buffer_text(&list);
}

static const char *list(Arena *arena, CaseText text, double a_mw, double b_mw, double c_mw)
{
    return rated_list(arena, text, (double[]){a_mw, b_mw, c_mw}, (Ratings){0});
}

TEST(the_twin_of_a_lost_line_takes_its_flow_against_its_emergency_limit_and_the_worst_is_first)
{
    ck_assert_str_eq(list(arena, (CaseText){.branches = TWINS}, 400, 100, 0),
                     "L1: L2 at 167%; L2: L1 at 125%");
    ck_assert_str_eq(list(arena, (CaseText){.branches = TWINS}, 300, 0, 200), "");
}

TEST(a_branch_with_no_limit_and_a_path_are_never_overloaded)
{
    CaseText text = {.branches = BRANCHES "L1,NORTH,SOUTH,0.1\nL2,NORTH,SOUTH,0.1\n",
                     .paths = "path,branch,limit_mw\nP,L1,260\n"};
    ck_assert_str_eq(list(arena, text, 400, 100, 0), "");
}

TEST(a_line_whose_twin_is_out_is_a_bridge)
{
    CaseText text = {.branches = BRANCHES "L1,NORTH,SOUTH,0.1\nL2,NORTH,SOUTH,0.1,,,no\n"};
    ck_assert_str_eq(list(arena, text, 400, 100, 0), "L1: SOUTH is cut off, 500 MW");
    ck_assert_int_eq(analyse(arena, test_case(arena, text), (double[]){400, 100, 0}, (Ratings){0}).studied,
                     3);
}

TEST(a_pocket_strands_only_the_load_that_its_own_units_do_not_cover)
{
    CaseText text = {.buses = THREE_BUSES(150),
                     .branches = BRANCHES "L1,NORTH,SOUTH,0.1\nL2,NORTH,SOUTH,0.1\nSPUR,SOUTH,EAST,0.1\n",
                     .resources = UNITS_AT(NORTH, EAST)};
    ck_assert_str_eq(list(arena, text, 400, 210, 40), "SPUR: EAST is cut off, 110 MW short");
    ck_assert_str_eq(list(arena, text, 400, 50, 200), "");
}

TEST(all_load_is_cut_off_when_the_larger_part_is_left_with_no_supply)
{
    CaseText text = {.buses = THREE_BUSES(100),
                     .branches = BRANCHES "L1,NORTH,SOUTH,0.1\nSPUR,SOUTH,EAST,0.1\n"};
    ck_assert_str_eq(list(arena, text, 400, 200, 0),
                     "L1: SOUTH and 1 more bus are cut off, 600 MW; SPUR: EAST is cut off, 100 MW");
}

/* NORTH has half of the load. Without C, its share of the 200 MW flows south: 100 MW more, 50 on each line.
 */
TEST(the_load_takes_up_the_output_of_a_unit_that_is_lost_or_cut_off)
{
    CaseText text = {.buses = "bus,area,load_mw\nNORTH,CITY,400\nSOUTH,CITY,400\nEAST,CITY,0\n",
                     .branches = BRANCHES "L1,NORTH,SOUTH,0.1,120\nL2,NORTH,SOUTH,0.1\nSPUR,SOUTH,EAST,0.1\n",
                     .resources = UNITS_AT(NORTH, EAST)};
    ck_assert_str_eq(list(arena, text, 300, 300, 200), "L2: L1 at 167%; SPUR: L1 at 125%; C: L1 at 125%");
}

/* Cut off with 10 MW of load, C backs down from 200 MW. It does not push its surplus over TAP. */
TEST(a_pocket_with_a_surplus_backs_its_units_down)
{
    CaseText text = {
        .buses = THREE_BUSES(0) "WEST,CITY,10\nFAR,CITY,0\n",
        .branches = BRANCHES
        "L1,NORTH,SOUTH,0.1\nL2,NORTH,FAR,0.1\nL3,FAR,SOUTH,0.1\nSPUR,SOUTH,EAST,0.1\nTAP,EAST,WEST,0.1,20\n",
        .resources = UNITS_AT(NORTH, EAST)};
    ck_assert_str_eq(list(arena, text, 310, 0, 200), "TAP: WEST is cut off, 10 MW");
}

TEST(a_listed_contingency_can_split_the_network)
{
    CaseText text = {.branches = BRANCHES "L1,NORTH,SOUTH,0.1\nL2,NORTH,SOUTH,0.1\n",
                     .contingencies = "contingency,branch\nTOWER,L1\nTOWER,L2\n"};
    ck_assert_str_eq(list(arena, text, 400, 0, 100), "TOWER: SOUTH is cut off, 400 MW short");
}

TEST(an_island_is_dark_without_its_only_unit_and_one_that_is_dark_loses_nothing)
{
    CaseText text = {.buses = THREE_BUSES(100) "WEST,CITY,0\n",
                     .branches = BRANCHES "L1,NORTH,SOUTH,0.1\nL2,NORTH,SOUTH,0.1\nSPUR,WEST,EAST,0.1\n",
                     .resources = UNITS_AT(NORTH, EAST)};
    ck_assert_str_eq(list(arena, text, 400, 100, 100), "C: EAST and 1 more bus are cut off, 100 MW");
    ck_assert_str_eq(list(arena, text, 400, 100, 0), "");
}

/* L1 carries 100 / 2.01 of each 100 MW. It gains 1.2 MW when WEAK is lost, and nearly doubles when L2 is. */
TEST(a_line_that_is_over_already_is_listed_only_for_a_loss_that_makes_it_much_worse)
{
    CaseText text = {.branches =
                         BRANCHES "L1,NORTH,SOUTH,0.1,200\nL2,NORTH,SOUTH,0.1\nWEAK,NORTH,SOUTH,10\n"};
    ck_assert_str_eq(list(arena, text, 400, 100, 0), "L2: L1 at 248%");
}

TEST(a_derate_lowers_the_emergency_limit_in_proportion_and_a_margin_does_not)
{
    CaseText text = {.branches = BRANCHES "L1,NORTH,SOUTH,0.1,400,500\nL2,NORTH,SOUTH,0.1\n"};
    Rating rating = {0, -320, 320, .derates = true};
    ck_assert_str_eq(rated_list(arena, text, (double[]){400, 100, 0}, (Ratings){&rating, 1}),
                     "L2: L1 at 125%");
    rating.derates = false;
    ck_assert_str_eq(rated_list(arena, text, (double[]){400, 100, 0}, (Ratings){&rating, 1}), "");
}

TEST(a_limit_that_is_set_after_one_contingency_holds_for_that_one_alone)
{
    CaseText text = {.branches = BRANCHES "L1,NORTH,SOUTH,0.1\nL2,NORTH,SOUTH,0.1\nL3,NORTH,SOUTH,0.1\n"};
    Rating rating = {0, -200, 200};
    ASSERT_OK(limit_named(test_case(arena, text), "L1", "L3", &rating.limit, error));
    ck_assert_str_eq(rated_list(arena, text, (double[]){400, 100, 0}, (Ratings){&rating, 1}),
                     "L3: L1 at 125%");
}

TEST(a_loss_that_leaves_reactances_that_cancel_is_reported_as_undetermined)
{
    const Case *grid =
        test_case(arena, (CaseText){.branches = BRANCHES
                                    "L1,NORTH,SOUTH,0.1,900\nL2,NORTH,SOUTH,-0.1\nL3,NORTH,SOUTH,0.3\n"});
    ContingencyAnalysis analysis = analyse(arena, grid, (double[]){400, 100, 0}, (Ratings){0});
    ck_assert_int_eq(analysis.undetermined.count, 1);
    ck_assert_str_eq(contingency_name(grid, analysis.undetermined.items[0]), "L3");
}

/* Results of released versions hold these numbers. */
TEST(the_limits_after_listed_contingencies_are_numbered_before_those_after_any_other)
{
    const Case *grid = test_case(arena, (CaseText){.branches = TWINS,
                                                   .paths = "path,branch,limit_mw\nP,L1,260\n",
                                                   .contingencies = "contingency,branch\nLOSE,L1\n"});
    const char *const afters[] = {"LOSE", "L1", "L2", "A"};
    for (int c = 0, number = 0; c < COUNT(afters); c++) {
        ASSERT_OK(limit_named(grid, "L2", afters[c], &number, error));
        ck_assert_int_eq(number, 4 + 2 * c);
        ck_assert_str_eq(limit_numbered(grid, number).after, afters[c]);
    }
}
