/* The markets under a contingency that the operator enforces (27.5.6). */
#include "backend/grid/limits.h"
#include "tests/unit/market/trial.h"

#define TWINS                                                                                                \
    "branch,from,to,x,limit_mw,emergency_mw\nL1,NORTH,SOUTH,0.1,300,375\nL2,NORTH,SOUTH,0.1,300,375\n"

static Trial *enforcing(Arena *arena, CaseText text, const char *name)
{
    Trial *trial = trial_new(arena, text, "13:50");
    Override override = {OVERRIDE_ENFORCED, WINDOW};
    Error error[1];
    ASSERT_OK(contingency_named(trial->grid, name, &override.contingency, error));
    trial_order(trial, override);
    return trial;
}

TEST(the_twin_of_an_enforced_branch_is_kept_to_its_emergency_limit_for_as_long_as_the_order_lasts)
{
    Trial *trial = enforcing(arena, (CaseText){.branches = TWINS}, "L2");
    ASSERT_DISPATCH(trial_at(trial, MARKET_RTD, "13:55"), 400, 100, 0, 50);
    Outcome outcome = trial_at(trial, MARKET_RTD, "14:00");
    ASSERT_DISPATCH(outcome, 375, 0, 125, 150);
    ck_assert_int_eq(outcome.constraints.count, 1);
    ck_assert_str_eq(limit_description(arena, trial->grid, outcome.constraints.items[0].limit),
                     "L1 (NORTH to SOUTH) after L2");
    ASSERT_NEAR(outcome.constraints.items[0].shadow_price, 130);
    ASSERT_DISPATCH(trial_at(trial, MARKET_RTD, "15:00"), 400, 100, 0, 50);
}

TEST(an_enforced_contingency_keeps_to_a_derate_and_lets_a_released_branch_go)
{
    Trial *trial = enforcing(arena, (CaseText){.branches = TWINS}, "L2");
    trial_order(trial, (Override){OVERRIDE_LIMIT, between("14:00", "14:30"), .min_mw = -280, .max_mw = 280,
                                  .derates = true});
    trial_order(trial, (Override){OVERRIDE_LIMIT, between("14:30", "15:00"), .min_mw = -INFINITY,
                                  .max_mw = INFINITY});
    ASSERT_DISPATCH(trial_at(trial, MARKET_RTD, "14:00"), 350, 0, 150, 150);
    ASSERT_DISPATCH(trial_at(trial, MARKET_RTD, "14:30"), 400, 100, 0, 50);
}

TEST(a_contingency_that_would_split_the_network_binds_nothing)
{
    ASSERT_DISPATCH(trial_at(enforcing(arena, (CaseText){0}, "LINE1"), MARKET_RTD, "14:00"), 400, 100, 0, 50);
}

/* Each bus has 400 MW of load. B and C are in the south, where B is the cheapest. Without B the line carries
 * 400 - C - B / 2, because the north's load takes up half of B. That may be 200 MW, so with B at its 300 MW,
 * C must give 50. A MW of C in place of A relieves 1 MW for $130. A MW of B relieves only half a MW. */
static CaseText south_leans_on_b(const char *bids)
{
    return (CaseText){ENERGY_ONLY, .buses = "bus,area,load_mw\nNORTH,CITY,400\nSOUTH,CITY,400\n",
                      .branches = LIMITED(200),
                      .resources = "resource,bus,sc,type,pmin,pmax\nA,NORTH,SA,thermal,0,900\n"
                                   "B,SOUTH,SB,thermal,0,300\nC,SOUTH,SC,thermal,0,200\n",
                      .bids = bids};
}

TEST(other_units_are_raised_so_that_the_loss_of_an_enforced_unit_overloads_nothing)
{
    Trial *trial =
        enforcing(arena, south_leans_on_b("resource,mw,price\nA,900,20\nB,300,10\nC,200,150\n"), "B");
    ASSERT_DISPATCH(trial_at(trial, MARKET_RTD, "13:55"), 500, 300, 0, 20);
    ASSERT_DISPATCH(trial_at(trial, MARKET_RTD, "14:00"), 450, 300, 50, 150);
    ASSERT_DISPATCH(trial_at(trial, MARKET_RTD, "15:00"), 500, 300, 0, 20);
}

/* B is worth $20 + $130 / 2 = $85, so its step at $80 clears and that at $100 does not, though its bus is at
 * $150. */
TEST(an_enforced_unit_gets_no_credit_for_relieving_the_limit_after_its_own_loss)
{
    Trial *trial = enforcing(
        arena, south_leans_on_b("resource,mw,price\nA,900,20\nB,100,10\nB,200,80\nB,300,100\nC,200,150\n"),
        "B");
    ASSERT_DISPATCH(trial_at(trial, MARKET_RTD, "14:00"), 500, 200, 100, 150);
}

TEST(a_limit_that_is_set_after_the_loss_of_a_unit_binds_by_itself)
{
    Trial *trial =
        trial_new(arena, south_leans_on_b("resource,mw,price\nA,900,20\nB,300,10\nC,200,150\n"), "13:50");
    Override override = {OVERRIDE_LIMIT, WINDOW, .min_mw = -180, .max_mw = 180};
    ASSERT_OK(limit_named(trial->grid, "LINE1", "B", &override.limit, error));
    trial_order(trial, override);
    ASSERT_DISPATCH(trial_at(trial, MARKET_RTD, "14:00"), 430, 300, 70, 150);
}
