/* Derates, re-rates and the operator's limits, as the runs take them. */
#include "tests/unit/market/trial.h"

#define DAY_AHEAD SETTINGS MARKET(yes, no, no, no)

TEST(a_derate_and_an_adjusted_limit_bind_only_their_own_hours_of_the_day_ahead)
{
    Trial *trial = trial_new(arena, (CaseText){DAY_AHEAD}, "00:00");
    trial_order(trial, (Override){OVERRIDE_DERATE, WINDOW, A, .min_mw = -INFINITY, .max_mw = 150});
    trial_order(trial, (Override){OVERRIDE_LIMIT, between("16:00", "17:00"), .min_mw = -450, .max_mw = 450});
    ASSERT_DISPATCH(trial_at(trial, MARKET_DAM, "13:00"), 400, 100, 0, 50);
    ASSERT_DISPATCH(trial_at(trial, MARKET_DAM, "14:00"), 150, 300, 50, 150);
    ASSERT_DISPATCH(trial_at(trial, MARKET_DAM, "15:00"), 400, 100, 0, 50);
    ASSERT_DISPATCH(trial_at(trial, MARKET_DAM, "16:00"), 400, 50, 50, 150);
    ASSERT_DISPATCH(trial_at(trial, MARKET_DAM, "17:00"), 400, 100, 0, 50);
}

TEST(a_released_branch_is_free_after_a_contingency_too)
{
    CaseText text = {.branches =
                         "branch,from,to,x,limit_mw\nL1,NORTH,SOUTH,0.1,350\nL2,NORTH,SOUTH,0.1,350\n",
                     .contingencies = "contingency,branch\nLOSE,L2\n"};
    Trial *trial = trial_new(arena, text, "13:50");
    trial_order(trial, (Override){OVERRIDE_LIMIT, WINDOW, .min_mw = -INFINITY, .max_mw = INFINITY});
    ASSERT_DISPATCH(trial_at(trial, MARKET_RTD, "13:55"), 350, 0, 150, 150);
    ASSERT_DISPATCH(trial_at(trial, MARKET_RTD, "14:00"), 400, 100, 0, 50);
    ASSERT_DISPATCH(trial_at(trial, MARKET_RTD, "15:00"), 350, 0, 150, 150);
}

/* Without B, 200 MW come from C for $30,000. Re-rated to 185 MW at a default energy bid of $50, B costs
 * $11,250 and 15 MW at its bid; at $300 it would cost $32,500. */
TEST(a_rerated_minimum_is_kept_and_its_cost_decides_the_commitment)
{
    const char *units[] = {UNITS_WITH("min_load_cost,deb", "thermal,100,300,7000,50", "thermal,0,200"),
                           UNITS_WITH("min_load_cost,deb", "thermal,100,300,7000,300", "thermal,0,200")};
    for (int dear = 0; dear < 2; dear++) {
        Trial *trial =
            trial_new(arena, (CaseText){DAY_AHEAD, .buses = LOAD(600), .resources = units[dear]}, "00:00");
        trial_order(trial, (Override){OVERRIDE_DERATE, WINDOW, B, .min_mw = 185, .max_mw = INFINITY});
        ck_assert_double_eq(trial_at(trial, MARKET_DAM, "13:00").mw[B], 200);
        ck_assert_double_eq(trial_at(trial, MARKET_DAM, "14:00").mw[B], dear ? 0 : 200);
    }
    Trial *trial = trial_new(arena, (CaseText){.resources = units[0]}, "13:55");
    trial_order(trial, (Override){OVERRIDE_DERATE, WINDOW, B, .min_mw = 185, .max_mw = INFINITY});
    ASSERT_DISPATCH(trial_at(trial, MARKET_RTD, "14:00"), 315, 185, 0, 20);
}

TEST(a_bid_that_is_removed_from_advisory_intervals_stays_in_the_binding_one)
{
    Trial *trial = trial_new(arena, (CaseText){0}, "14:00");
    trial_order(trial, (Override){OVERRIDE_NO_BID, WINDOW, B, .advisory = true});
    Run run = trial_run(trial, MARKET_RTD, at("14:00"));
    ASSERT_DISPATCH(run.items[0], 400, 100, 0, 50);
    ASSERT_DISPATCH(run.items[1], 400, 0, 100, 150);
}

TEST(discrete_demand_response_gives_all_and_a_marginal_one_sets_the_price)
{
    const char *units[] = {UNITS_WITH("discrete", "thermal,0,300", "rdrr,0,200,no"),
                           UNITS_WITH("discrete", "thermal,0,300", "rdrr,0,200,yes")};
    for (int discrete = 0; discrete < 2; discrete++) {
        CaseText text = {.buses = LOAD(740),
                         .resources = units[discrete],
                         .bids = "resource,mw,price\nA,400,20\nB,300,50\nC,200,950\n"};
        Trial *trial = trial_new(arena, text, "14:00");
        trial_order(trial, (Override){OVERRIDE_RDRR_RELEASED, WINDOW, .area = ALL_AREAS});
        ASSERT_DISPATCH(trial_at(trial, MARKET_RTD, "14:00"), 400, discrete ? 140 : 300, discrete ? 200 : 40,
                        discrete ? 50 : 950);
    }
}

TEST(a_unit_with_little_energy_left_holds_only_the_reserve_that_it_could_keep_up)
{
    CaseText text = {SETTINGS MARKET(no, yes, no, no),
                     .resources = UNITS_WITH("daily_mwh", "thermal,0,100", "hydro,0,200,20"),
                     .bids = "resource,mw,price\nA,400,20\nB,100,50\nC,200,150\n"};
    Trial *trial = trial_new(arena, text, "14:00");
    Award award = awards_find(trial_at(trial, MARKET_FMM, "14:00").awards, C);
    ck_assert_double_le(award.mw[SERVICE_REG_UP] + award_operating_mw(&award), 40);
    ck_assert_double_gt(award.mw[SERVICE_REG_UP] + award_operating_mw(&award), 0);
}

TEST(an_instruction_cannot_draw_on_a_days_energy_that_is_spent)
{
    Trial *trial = trial_new(
        arena, (CaseText){.resources = UNITS_WITH("daily_mwh", "thermal,0,300", "hydro,0,200,15")}, "14:00");
    trial_order(trial, (Override){OVERRIDE_EXCEPTIONAL, WINDOW, C, .min_mw = 120, .max_mw = INFINITY});
    ck_assert(trial_at(trial, MARKET_RTD, "14:00").mw[C] == 120 &&
              trial_at(trial, MARKET_RTD, "14:05").mw[C] == 60);
    ck_assert_double_eq(trial_at(trial, MARKET_RTD, "14:10").mw[C], 0);
}
