/* Tests the competitive path assessment and the mitigation of bids. */
#include "backend/market/mitigation.h"
#include "tests/unit/market/trial.h"

#define MITIGATED(day_ahead) SETTINGS MARKET(day_ahead, no, yes, no)
#define TWO_LOADS "bus,area,load_mw\nNORTH,CITY,100\nSOUTH,CITY,400\n"
#define POCKET(type) UNITS_WITH("deb", "thermal,0,300", type ",0,200,100")

TEST(steps_above_the_competitive_lmp_fall_to_the_default_energy_bid_and_no_lower)
{
    Trial *trial = trial_new(arena, (CaseText){0}, "14:00");
    Horizon horizon = {arena, .grid = trial->grid};
    Slot slot = {.offers = &(Offer){0, 300, 300, INFINITY, (BidStep[]){{100, 30}, {200, 48}, {300, 200}}, 3}};
    ck_assert(mitigation_apply(
        &horizon, &slot, (Mitigations){&(Mitigation){0, mitigation_price(&trial->grid->tariff, 40, 55)}, 1}));
    ck_assert(slot.offers->steps[0].price == 30 && slot.offers->steps[1].price == 48 &&
              slot.offers->steps[2].price == 55);
    ASSERT_NEAR(mitigation_price(&trial->grid->tariff, 70, 55), 70.001);
}

TEST(a_constraint_is_competitive_if_it_can_do_without_its_three_largest_sellers)
{
    Portfolio five[] = {{100, 0, 60}, {90}, {80}, {40}, {30}};
    ck_assert(mitigation_is_competitive(five, 5));
    five[0].dispatched_mw = 71;
    ck_assert(!mitigation_is_competitive(five, 5));
    /* A net buyer is never pivotal, so it joins the fringe. */
    five[0].net_buyer = true;
    ck_assert(mitigation_is_competitive(five, 5));
    /* In real time a seller can withhold only what it can ramp away. */
    Portfolio ramping[] = {{100, 70, 75}, {90, 10, 10}};
    ck_assert(!mitigation_is_competitive(ramping, 2));
    ramping[0].least_mw = 75;
    ck_assert(mitigation_is_competitive(ramping, 2));
}

TEST(a_path_is_competitive_until_it_fails_over_a_quarter_of_ten_congested_hours)
{
    Tariff tariff = tariff_defaults();
    ck_assert_int_eq(mitigation_designation(&tariff, 9, 0), PATH_COMPETITIVE);
    ck_assert_int_eq(mitigation_designation(&tariff, 10, 7), PATH_NON_COMPETITIVE);
    ck_assert_int_eq(mitigation_designation(&tariff, 12, 9), PATH_COMPETITIVE);
}

TEST(a_case_can_set_the_hours_and_the_share_by_which_a_path_is_designated)
{
    Tariff tariff = tariff_defaults();
    ASSERT_OK(tariff_set(&tariff, "designation_hours", 4, error));
    ASSERT_OK(tariff_set(&tariff, "designation_share", 0.5, error));
    ck_assert_int_eq(mitigation_designation(&tariff, 4, 1), PATH_NON_COMPETITIVE);
    ck_assert_int_eq(mitigation_designation(&tariff, 4, 2), PATH_COMPETITIVE);
}

TEST(the_only_seller_behind_a_limit_is_mitigated_in_every_market)
{
    Trial *trial = trial_new(arena,
                             (CaseText){MITIGATED(yes), .buses = TWO_LOADS, .branches = LIMITED(350),
                                        .resources = POCKET("thermal")},
                             "14:00");
    for (Market market = MARKET_DAM; market <= MARKET_RTD; market++) {
        Outcome outcome = trial_at(trial, market, "14:00");
        ASSERT_DISPATCH(outcome, 400, 50, 50, 100);
        ck_assert(outcome.mitigations.count == 1 && outcome.mitigations.items[0].resource == C &&
                  outcome.lmp[NORTH] == 50);
    }
    ASSERT_HAS(trial_report(trial, PROCESS_DAM_MPM).detail, "1 bid mitigated");
}

static Outcome rtd(Arena *arena, CaseText text)
{
    text.settings = MITIGATED(no);
    return trial_at(trial_new(arena, text, "14:00"), MARKET_RTD, "14:00");
}

TEST(a_seller_is_mitigated_where_all_the_load_lies_behind_the_limit_too)
{
    ASSERT_DISPATCH(rtd(arena, (CaseText){.branches = LIMITED(450), .resources = POCKET("thermal")}), 400, 50,
                    50, 100);
}

TEST(a_bid_is_never_mitigated_below_the_competitive_lmp)
{
    CaseText text = {.buses = TWO_LOADS,
                     .branches = LIMITED(350),
                     .resources = UNITS_WITH("deb", "thermal,0,300", "thermal,0,200,30")};
    ASSERT_DISPATCH(rtd(arena, text), 400, 50, 50, 50.001);
}

TEST(nothing_is_mitigated_without_congestion_or_for_demand_response_or_imports)
{
    ASSERT_DISPATCH(rtd(arena, (CaseText){.buses = LOAD(750), .resources = POCKET("thermal")}), 400, 300, 50,
                    150);
    ASSERT_DISPATCH(
        rtd(arena,
            (CaseText){.buses = TWO_LOADS, .branches = LIMITED(350), .resources = POCKET("demand-response")}),
        400, 50, 50, 150);
    ASSERT_DISPATCH(
        rtd(arena, (CaseText){.buses = TWO_LOADS, .branches = LIMITED(350), .resources = POCKET("import")}),
        400, 50, 50, 150);
}

TEST(a_pocket_with_enough_sellers_keeps_its_bids)
{
    CaseText text = {.buses = TWO_LOADS,
                     .branches = LIMITED(350),
                     .resources = POCKET("thermal") "D,SOUTH,SD,thermal,0,60,100\nE,SOUTH,SE,thermal,0,60,"
                                                    "100\nF,SOUTH,SF,thermal,0,55,100\n",
                     .bids =
                         "resource,mw,price\nA,400,20\nB,300,50\nC,200,150\nD,60,160\nE,60,170\nF,55,180\n"};
    ASSERT_DISPATCH(rtd(arena, text), 400, 50, 50, 150);
    text.branches = LIMITED(340);
    ASSERT_DISPATCH(rtd(arena, text), 400, 40, 60, 100);
}

TEST(a_mitigation_lasts_to_the_end_of_its_trading_hour)
{
    /* From 14:15 the line is free, and C is needed for the system. */
    CaseText text = {MITIGATED(no),
                     .areas = "area,kind,sc\nUP,udc,L\nDOWN,udc,L\n",
                     .buses = "bus,area,load_mw\nNORTH,UP,100\nSOUTH,DOWN,400\n",
                     .branches = LIMITED(350),
                     .resources = POCKET("thermal"),
                     .series = "time,series,value\n14:15,load:UP,450\n14:15,load:DOWN,300\n"};
    Trial *trial = trial_new(arena, text, "14:00");
    ck_assert_double_eq(trial_at(trial, MARKET_RTD, "14:55").system_price, 100);
    ck_assert_double_eq(trial_at(trial, MARKET_RTD, "15:00").system_price, 150);
}
