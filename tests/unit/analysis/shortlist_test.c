/* The shortlist of contingencies on a chain NORTH - SOUTH - EAST - FAR, whose flows follow from the outputs.
 */
#include "backend/analysis/shortlist.h"
#include "backend/grid/contingency.h"
#include "tests/unit/test.h"

/* 100 MW move from A in the north to C in the south. That changes the flow of L1 alone, which is beside L2.
 */
static const char *chosen(Arena *arena, int most)
{
    const Case *grid = test_case(
        arena,
        (CaseText){.buses = "bus,area,load_mw\nNORTH,CITY,0\nSOUTH,CITY,400\nEAST,CITY,50\nFAR,CITY,50\n",
                   .branches = "branch,from,to,x,limit_mw\nL3,EAST,FAR,0.1,1000\n"
                               "L1,NORTH,SOUTH,0.1,1000\nL2,SOUTH,EAST,0.1,1000\n",
                   .contingencies = "contingency,branch\nLISTED,L3\n"});
    const double demand_mw[] = {0, 400, 50, 50};
    Buffer names = {.arena = arena};
    Network network;
    Error error[1];
    ASSERT_OK(network_open(&network, arena, grid, error));
    GridState before = {&network, {0}, (double[]){400, 100, 0}, demand_mw}, after = before;
    after.output_mw = (double[]){300, 100, 100};
    Shortlist shortlist = shortlist_contingencies(arena, &before, &after, most);
    network_close(&network);
    for (int c = 0; shortlist.is_chosen && c < contingency_count(grid); c++)
        if (shortlist.is_chosen[c])
            buffer_join(&names, " ", contingency_name(grid, c));
    return shortlist.is_chosen ? buffer_text(&names) : "all";
}

TEST(the_listed_come_first_then_what_moves_and_then_its_neighbours)
{
    ck_assert_str_eq(chosen(arena, 0), "LISTED");
    ck_assert_str_eq(chosen(arena, 3), "LISTED L1 A C");
    ck_assert_str_eq(chosen(arena, 4), "LISTED L1 L2 A C");
    ck_assert_str_eq(chosen(arena, 6), "all");
}
