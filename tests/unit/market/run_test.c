/* Tests the timeline of market runs, and the dispatch and prices of small cases. */
#include "backend/market/timeline.h"
#include "tests/unit/market/trial.h"

#define UNITS(b, c) UNITS_WITH("ramp_mw_per_min,rmr_condition", b, c)

/* RTD at 14:30, with one override or none, and no run before it. */
static Outcome rtd(Arena *arena, CaseText text, Override *override)
{
    Trial *trial = trial_new(arena, text, "14:30");
    if (override)
        trial_order(trial, *override);
    return trial_run(trial, MARKET_RTD, at("14:30")).items[0];
}

TEST(the_marginal_bid_sets_the_price)
{
    ASSERT_DISPATCH(rtd(arena, (CaseText){0}, NULL), 400, 100, 0, 50);
}

TEST(at_the_top_of_a_step_the_price_is_that_of_the_next_mw)
{
    ASSERT_DISPATCH(rtd(arena, (CaseText){.buses = LOAD(400)}, NULL), 400, 0, 0, 50);
}

TEST(a_removed_bid_is_passed_over)
{
    ASSERT_DISPATCH(rtd(arena, (CaseText){0}, &(Override){OVERRIDE_NO_BID, WINDOW, B}), 400, 0, 100, 150);
}

TEST(a_unit_held_by_an_instruction_cannot_set_the_price)
{
    ASSERT_DISPATCH(rtd(arena, (CaseText){0}, &(Override){OVERRIDE_EXCEPTIONAL, WINDOW, C, 0, 150, INFINITY}),
                    350, 0, 150, 20);
    ASSERT_DISPATCH(
        rtd(arena, (CaseText){0}, &(Override){OVERRIDE_EXCEPTIONAL, WINDOW, A, 0, -INFINITY, 300}), 300, 200,
        0, 50);
    ASSERT_DISPATCH(rtd(arena, (CaseText){0}, &(Override){OVERRIDE_EXCEPTIONAL, WINDOW, B, 0, 60, 60}), 400,
                    60, 40, 150);
}

TEST(congestion_is_measured_against_the_load)
{
    Outcome outcome = rtd(arena, (CaseText){.branches = LIMITED(450)}, NULL);
    ASSERT_DISPATCH(outcome, 400, 50, 50, 150);
    ck_assert_double_eq(outcome.lmp[NORTH], 50);
    ck_assert_double_eq(outcome.energy[NORTH], 150);
    ck_assert_double_eq(outcome_congestion(&outcome, NORTH), -100);
    ck_assert_int_eq(outcome.constraints.count, 1);
    ck_assert_double_eq(outcome.constraints.items[0].shadow_price, 100);
    ck_assert_double_eq(outcome.constraints.items[0].flow_mw, 450);
}

#define RESISTING "branch,from,to,x,r,limit_mw\nLINE1,NORTH,SOUTH,0.1,0.002,"

TEST(losses_are_supplied_and_priced_at_the_margin)
{
    /* The line carries the load and its losses: 505.1 MW, which lose 0.002 * 505.1^2 / 100 = 5.1 MW. The next
     * MW loses twice that share, 2.02%. */
    Outcome outcome = rtd(arena, (CaseText){.branches = RESISTING "\n"}, NULL);
    ck_assert_double_eq_tol(outcome_loss_mw(&outcome), 5.1, 0.01);
    ck_assert_double_eq(outcome.lmp[NORTH], 50);
    ck_assert_double_eq_tol(outcome.lmp[SOUTH], 50 / (1 - 0.0202), 0.005);
    ASSERT_NEAR(outcome.loss[NORTH], 50 - outcome.lmp[SOUTH]);
    ASSERT_NEAR(outcome_congestion(&outcome, NORTH), 0);
    ASSERT_DISPATCH(
        rtd(arena, (CaseText){SETTINGS "[market]\nlosses = no\n", .branches = RESISTING "\n"}, NULL), 400,
        100, 0, 50);
}

TEST(losses_follow_a_sudden_change)
{
    for (int load_mw = 0; load_mw <= 400; load_mw += 100) {
        Trial *trial = trial_new(arena, (CaseText){.branches = RESISTING "\n"}, "14:25");
        trial_at(trial, MARKET_RTD, "14:25");
        trial_order(trial, (Override){OVERRIDE_SHED, WINDOW, .mw = 500 - load_mw});
        Outcome outcome = trial_at(trial, MARKET_RTD, "14:30");
        ck_assert_double_eq_tol(outcome_loss_mw(&outcome),
                                0.002 * outcome.supply_mw * outcome.supply_mw / 100, 0.1);
        ck_assert_double_eq(outcome.surplus_mw, 0);
    }
}

TEST(losses_and_congestion_share_a_difference_in_price)
{
    Outcome outcome = rtd(arena, (CaseText){.branches = RESISTING "450\n"}, NULL);
    ASSERT_DISPATCH(outcome, 400, 50, 50 + 4.05, 150);
    ASSERT_NEAR(outcome.loss[NORTH], -0.018 * 150);
    ASSERT_NEAR(outcome_congestion(&outcome, NORTH), 50 - 150 + 0.018 * 150);
}

#define TWO_LINES                                                                                            \
    "branch,from,to,x,limit_mw,emergency_mw\nONE,NORTH,SOUTH,0.1,400,450\nTWO,SOUTH,NORTH,0.3,400,480\n"

TEST(a_path_limits_its_branches_together_in_each_direction)
{
    CaseText text = {.branches = TWO_LINES,
                     .paths = "path,branch,weight,limit_mw,reverse_limit_mw\nP,ONE,,430,0\nP,TWO,-1\n"};
    Outcome outcome = rtd(arena, text, NULL);
    ASSERT_DISPATCH(outcome, 400, 30, 70, 150);
    ck_assert_double_eq(outcome.constraints.items[0].shadow_price, 100);
    text.paths = "path,branch,weight,limit_mw,reverse_limit_mw\nP,ONE,-1,0\nP,TWO,1,,380\n";
    outcome = rtd(arena, text, NULL);
    ASSERT_DISPATCH(outcome, 380, 0, 120, 150);
    ck_assert(outcome.constraints.items[0].flow_mw == -380 && outcome.constraints.items[0].limit_mw == 380);
}

TEST(the_line_that_is_left_after_a_contingency_keeps_to_its_emergency_limit)
{
    ASSERT_DISPATCH(rtd(arena, (CaseText){.branches = TWO_LINES}, NULL), 400, 100, 0, 50);
    ASSERT_DISPATCH(
        rtd(arena, (CaseText){.branches = TWO_LINES, .contingencies = "contingency,branch\nC1,ONE\n"}, NULL),
        400, 80, 20, 150);
    Outcome outcome =
        rtd(arena,
            (CaseText){.branches = TWO_LINES,
                       .contingencies = "contingency,branch\nC1,ONE\nC2,TWO\nBOTH,ONE\nBOTH,TWO\n"},
            NULL);
    ASSERT_DISPATCH(outcome, 400, 50, 50, 150);
    ck_assert_double_eq(outcome.lmp[NORTH], 50);
    ck_assert_int_eq(outcome.constraints.count, 1);
}

TEST(a_lap_price_is_weighted_by_load)
{
    Outcome outcome = rtd(
        arena,
        (CaseText){.buses = "bus,area,load_mw\nNORTH,CITY,100\nSOUTH,CITY,400\n", .branches = LIMITED(350)},
        NULL);
    ck_assert_double_eq(outcome.lmp[LAP], 0.2 * 50 + 0.8 * 150);
    ck_assert_double_eq(outcome.energy[SOUTH], outcome.lmp[LAP]);
}

TEST(a_limit_that_cannot_be_met_is_relaxed_at_1500_dollars)
{
    Outcome outcome = rtd(arena, (CaseText){.branches = LIMITED(100)}, NULL);
    ASSERT_DISPATCH(outcome, 300, 0, 200, 20 + 1500);
    ck_assert(constraint_is_relaxed(outcome.constraints.items));
    ASSERT_DISPATCH(
        rtd(arena, (CaseText){SETTINGS "[tariff]\nrtm_transmission_penalty = 60\n", .branches = LIMITED(100)},
            NULL),
        400, 100, 0, 50 + 60);
}

TEST(a_shortage_prices_at_the_cap_and_a_surplus_at_the_floor)
{
    Outcome shortage = rtd(arena, (CaseText){.buses = LOAD(950)}, NULL);
    Outcome surplus = rtd(
        arena, (CaseText){.buses = LOAD(80), .resources = UNITS("thermal,100,300", "thermal,0,200")}, NULL);
    ASSERT_DISPATCH(shortage, 400, 300, 200, 1000);
    ck_assert_double_eq(shortage.shortage_mw, 50);
    ASSERT_DISPATCH(surplus, 0, 100, 0, -150);
    ck_assert_double_eq(surplus.surplus_mw, 20);
}

TEST(a_bid_above_the_cap_is_taken_at_the_cap)
{
    ASSERT_DISPATCH(rtd(arena, (CaseText){.bids = "resource,mw,price\nA,400,20\nC,200,1500\n"}, NULL), 400, 0,
                    100, 1000);
}

TEST(each_island_has_its_own_price)
{
    Outcome outcome = rtd(arena,
                          (CaseText){.buses = "bus,area,load_mw\nNORTH,CITY,100\nSOUTH,CITY,50\n",
                                     .branches = "branch,from,to,x\n"},
                          NULL);
    ASSERT_DISPATCH(outcome, 100, 0, 50, 150);
    ck_assert_double_eq(outcome.lmp[NORTH], 20);
}

TEST(a_disconnected_node_takes_the_price_of_the_closest_connected_one)
{
    Outcome outcome = rtd(
        arena,
        (CaseText){
            .buses = LOAD(500) "SPUR,CITY,7\nLOST,CITY,0\n",
            .branches =
                "branch,from,to,x,limit_mw,in_service\nLINE1,NORTH,SOUTH,0.1,450\nOPEN,NORTH,SPUR,0.1,,no\n"},
        NULL);
    ASSERT_DISPATCH(outcome, 400, 50, 50, 150);
    ck_assert_double_eq(outcome.lmp[THIRD_BUS], 50);
    ck_assert_double_eq(outcome.lmp[THIRD_BUS + 1], 150);
    ck_assert_double_eq(outcome.shortage_mw, 7);
}

TEST(of_equal_limits_in_series_the_last_listed_carries_the_shadow_price)
{
    const char *orders[] = {"UP,NORTH,MID,0.1,450\nDOWN,MID,SOUTH,0.1,450\n",
                            "DOWN,MID,SOUTH,0.1,450\nUP,NORTH,MID,0.1,450\n"};
    for (int i = 0; i < COUNT(orders); i++) {
        const char *branches = arena_printf(arena, "branch,from,to,x,limit_mw\n%s", orders[i]);
        Outcome outcome =
            rtd(arena, (CaseText){.buses = LOAD(500) "MID,CITY,0\n", .branches = branches}, NULL);
        ASSERT_DISPATCH(outcome, 400, 50, 50, 150);
        ck_assert_double_eq(outcome.lmp[THIRD_BUS], i == 0 ? 50 : 150);
    }
}

TEST(limits_are_in_series_across_a_mesh_too)
{
    const char *mesh = "M1,MID,FAR,0.1\nM2,MID,FAR,0.3\n", *up = "UP,NORTH,MID,0.1,450\n",
               *down = "DOWN,FAR,SOUTH,0.1,450\n";
    for (int i = 0; i < 2; i++) {
        const char *branches =
            arena_printf(arena, "branch,from,to,x,limit_mw\n%s%s%s", i ? down : up, mesh, i ? up : down);
        Outcome outcome =
            rtd(arena, (CaseText){.buses = LOAD(500) "MID,CITY,0\nFAR,CITY,0\n", .branches = branches}, NULL);
        ck_assert_double_eq(outcome.lmp[THIRD_BUS + 1], i == 0 ? 50 : 150);
    }
}

TEST(a_condition_2_unit_bids_only_while_it_is_dispatched)
{
    CaseText text = {.resources = UNITS("thermal,0,300,,2", "thermal,0,200")};
    ASSERT_DISPATCH(rtd(arena, text, NULL), 400, 0, 100, 150);
    ASSERT_DISPATCH(rtd(arena, text, &(Override){OVERRIDE_RMR, WINDOW, B, 0, 200, INFINITY}), 300, 200, 0,
                    20);
}

TEST(reliability_demand_response_waits_to_be_released)
{
    CaseText text = {.buses = LOAD(750), .resources = UNITS("thermal,0,300", "rdrr,0,200")};
    ASSERT_DISPATCH(rtd(arena, text, NULL), 400, 300, 0, 1000);
    ASSERT_DISPATCH(rtd(arena, text, &(Override){OVERRIDE_RDRR_RELEASED, WINDOW, .area = ALL_AREAS}), 400,
                    300, 50, 150);
}

TEST(shed_and_adjustments_change_demand)
{
    ASSERT_DISPATCH(rtd(arena, (CaseText){0}, &(Override){OVERRIDE_SHED, WINDOW, .mw = 150}), 350, 0, 0, 20);
    ASSERT_DISPATCH(
        rtd(arena, (CaseText){0}, &(Override){OVERRIDE_FORECAST, WINDOW, .area = ALL_AREAS, .mw = 250}), 400,
        300, 50, 150);
    ck_assert_double_eq(rtd(arena, (CaseText){0}, &(Override){OVERRIDE_SHED, WINDOW, .mw = 900}).shed_mw,
                        500);
}

TEST(a_slow_unit_starts_early_for_load_that_is_coming)
{
    /* B must go from 100 MW to 250 at 14:45, at 50 MW an interval. */
    Trial *trial = trial_new(arena,
                             (CaseText){.resources = UNITS("thermal,0,300,10", "thermal,0,200"),
                                        .series = "time,series,value\n14:45,load:CITY,650\n"},
                             "14:30");
    Run run = trial_run(trial, MARKET_RTD, at("14:30"));
    ASSERT_DISPATCH(run.items[1], 350, 150, 0, 20);
    ASSERT_DISPATCH(run.items[2], 300, 200, 0, 20);
    ck_assert_double_eq(run.items[3].mw[B], 250);
}

static Outcome rtd_after(Arena *arena, CaseText text, double b_mw, Override *override)
{
    Trial *trial = trial_new(arena, text, "14:30");
    Outcome before = outcome_new(arena, trial->grid, at("14:25"));
    before.mw[B] = b_mw;
    trial->history = history_with(&trial->history, TRACK_RTD, (Run){&before, 1});
    if (override)
        trial_order(trial, *override);
    return trial_run(trial, MARKET_RTD, at("14:30")).items[0];
}

TEST(the_ramp_holds_from_one_run_to_the_next)
{
    CaseText text = {.resources = UNITS("thermal,0,300,4", "thermal,0,200")};
    ASSERT_DISPATCH(rtd_after(arena, text, 10, NULL), 400, 30, 70, 150);
    ASSERT_DISPATCH(rtd_after(arena, text, 100, &(Override){OVERRIDE_EXCEPTIONAL, WINDOW, B, 0, 300, 300}),
                    380, 120, 0, 20);
}

TEST(a_derate_overrides_the_ramp)
{
    CaseText text = {.resources = UNITS("thermal,50,300,1", "thermal,0,200"),
                     .series = "time,series,value\n14:30,available:B,0\n"};
    ASSERT_DISPATCH(rtd_after(arena, text, 300, NULL), 400, 0, 100, 150);
}

TEST(fmm_clears_the_mean_of_its_fifteen_minutes)
{
    Trial *trial =
        trial_new(arena, (CaseText){.series = "time,series,value\n14:40,load:CITY,800\n"}, "14:30");
    ASSERT_DISPATCH(trial_at(trial, MARKET_FMM, "14:30"), 400, 200, 0, 50);
}

TEST(runs_follow_the_tariffs_timeline)
{
    Tariff tariff = tariff_defaults();
    ck_assert_int_eq(market_publication(&tariff, MARKET_FMM, at("15:00")), at("14:37:30"));
    ck_assert_int_eq(market_publication(&tariff, MARKET_RTD, at("15:00")), at("14:57:30"));
    ck_assert_int_eq(market_horizon(MARKET_FMM, at("14:30")), 6);
    ck_assert_int_eq(market_horizon(MARKET_FMM, at("15:15")), 3);
    ck_assert_int_eq(market_horizon(MARKET_RTD, at("14:00")), 24);
    ck_assert_int_eq(market_horizon(MARKET_RTD, at("14:55")), 13);
}

static Outcome fall_back(Trial *trial, Market market, const char *time)
{
    Publication publication = {0};
    run_fallback(&(RunInput){&(Network){trial->grid}, market, at(time), .history = &trial->history},
                 &publication);
    Outcome outcome = outcome_copy(trial->arena, trial->grid, publication.run.items);
    ck_assert_int_eq(outcome.start, at(time));
    ck_assert_int_eq(publication.binding_count, market == MARKET_DAM ? 24 : 1);
    publication_free(&publication);
    return outcome;
}

TEST(a_failed_fmm_run_reverts_to_the_advisory_result_and_rtd_to_the_last)
{
    Trial *trial =
        trial_new(arena, (CaseText){.series = "time,series,value\n14:35,load:CITY,800\n"}, "14:30");
    ck_assert_int_eq(fall_back(trial, MARKET_RTD, "14:30").basis, BASIS_NONE);
    trial_run(trial, MARKET_FMM, at("14:30"));
    trial_run(trial, MARKET_RTD, at("14:30"));
    Outcome fmm = fall_back(trial, MARKET_FMM, "14:45"), carried = fall_back(trial, MARKET_RTD, "14:35");
    ASSERT_DISPATCH(fmm, 400, 300, 100, 150);
    ck_assert_int_eq(fmm.basis, BASIS_ADVISORY);
    ASSERT_DISPATCH(carried, 400, 100, 0, 50);
    ck_assert_int_eq(carried.basis, BASIS_CARRIED);
    ck_assert_int_eq(fall_back(trial, MARKET_DAM, "00:00").basis, BASIS_NONE);
}
