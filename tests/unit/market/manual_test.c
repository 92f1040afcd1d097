/* Contingency, disturbance and manual dispatch. A carries all the load until the order. */
#include "tests/unit/market/trial.h"

#define UNITS(ramp)                                                                                          \
    "resource,bus,sc,type,pmin,pmax,ramp_mw_per_min\nA,NORTH,S,thermal,0,400\nR1,NORTH,S,thermal,0,"         \
    "200," ramp "\nR2,SOUTH,S,thermal,0,150\nN1,SOUTH,S,thermal,0,100\n"

enum { R1 = B, R2 = C, N1 = D };

static Trial *with_reserve(Arena *arena, const char *resources)
{
    CaseText text = {SETTINGS MARKET(no, yes, no, no), .buses = LOAD(400), .resources = resources,
                     .regions = "region,product,min_mw\nsystem,spin,350\nsystem,non-spin,0\n",
                     .bids = "resource,mw,price,product\nA,400,20\nR1,200,90\nR2,150,120\nN1,100,50\nR1,200,"
                             "1,spin\nR2,150,1,spin\n"};
    Trial *trial = trial_new(arena, text, "14:00");
    trial_at(trial, MARKET_RTD, "14:25");
    trial_order(trial, (Override){OVERRIDE_OUTAGE, between("14:30", "16:00"), A});
    return trial;
}

static void assert_moved(Outcome outcome, Basis basis, const double mw[3], double price)
{
    ck_assert_int_eq(outcome.basis, basis);
    for (int i = 0; i < 3; i++)
        ASSERT_NEAR(outcome.mw[B + i], mw[i]);
    ck_assert(outcome.lmp[NORTH] == price && outcome.lmp[SOUTH] == price);
}

TEST(disturbance_dispatch_takes_reserve_first_and_the_dearest_bid_sets_one_price)
{
    Trial *trial = with_reserve(arena, UNITS(""));
    trial_order(trial, (Override){OVERRIDE_DISTURBANCE, between("14:30", "14:40"), ALL_RESOURCES, .mw = 400});
    assert_moved(trial_at(trial, MARKET_RTD, "14:30"), BASIS_DISTURBANCE, (double[]){200, 150, 50}, 120);
    assert_moved(trial_at(trial, MARKET_RTD, "14:35"), BASIS_DISTURBANCE, (double[]){200, 150, 50}, 120);
    ck_assert_double_eq(trial_at(trial, MARKET_RTD, "14:35").shortage_mw, 0);
    ck_assert_int_eq(trial_at(trial, MARKET_RTD, "14:40").basis, BASIS_CLEARED);
}

TEST(contingency_dispatch_uses_reserve_at_its_own_bids_over_ten_minutes)
{
    Trial *trial = with_reserve(arena, UNITS("20"));
    trial_order(trial, (Override){OVERRIDE_CONTINGENCY, between("14:30", "14:40"), ALL_RESOURCES});
    assert_moved(trial_at(trial, MARKET_RTD, "14:30"), BASIS_CONTINGENCY, (double[]){100, 100, 100}, 120);
    ASSERT_NEAR(trial_at(trial, MARKET_RTD, "14:30").shortage_mw, 100);
    assert_moved(trial_at(trial, MARKET_RTD, "14:35"), BASIS_CONTINGENCY, (double[]){200, 100, 100}, 120);
    ASSERT_NEAR(trial_at(trial, MARKET_RTD, "14:35").reserve_mw, 50);
}

TEST(contingency_dispatch_can_activate_one_resource_alone)
{
    Trial *trial = with_reserve(arena, UNITS(""));
    trial_order(trial, (Override){OVERRIDE_CONTINGENCY, between("14:30", "14:40"), R2});
    assert_moved(trial_at(trial, MARKET_RTD, "14:30"), BASIS_CONTINGENCY, (double[]){0, 150, 100}, 1000);
}

TEST(reserve_that_a_contingency_dispatch_has_loaded_is_not_taken_back_while_load_needs_it)
{
    Trial *trial = with_reserve(arena, UNITS(""));
    trial_order(trial, (Override){OVERRIDE_CONTINGENCY, between("14:30", "14:40"), ALL_RESOURCES});
    ck_assert_double_eq(trial_at(trial, MARKET_RTD, "14:40").shortage_mw, 0);
    ck_assert_double_eq(trial_at(trial, MARKET_RTD, "14:55").shortage_mw, 0);
}

TEST(contingency_dispatch_starts_a_unit_that_holds_non_spin)
{
    CaseText text = {SETTINGS MARKET(no, yes, no, no),
                     .resources = UNITS_WITH("min_load_cost,start_minutes,initial_mw", "thermal,0,300",
                                             "thermal,50,200,8000,5,0"),
                     .bids = "resource,mw,price,product\nA,400,20\nB,300,50\nC,200,150\nC,200,1,non-spin\n",
                     .regions = "region,product,min_mw\nsystem,spin,0\nsystem,non-spin,200\n"};
    Trial *trial = trial_new(arena, text, "14:00");
    ck_assert_int_eq(trial_at(trial, MARKET_RTD, "14:25").states[C].status, UNIT_OFF);
    trial_order(trial, (Override){OVERRIDE_OUTAGE, between("14:30", "16:00"), B});
    trial_order(trial, (Override){OVERRIDE_CONTINGENCY, between("14:30", "14:40"), ALL_RESOURCES});
    ASSERT_DISPATCH(trial_at(trial, MARKET_RTD, "14:35"), 400, 0, 100, 150);
    ASSERT_NEAR(trial_at(trial, MARKET_RTD, "14:45").mw[C], 100);
}

static Outcome manual(Arena *arena, double load_mw, double mw, int resource)
{
    CaseText text = {.buses = arena_printf(arena, "bus,area,load_mw\nNORTH,CITY,0\nSOUTH,CITY,%g\n", load_mw),
                     .resources = UNITS(""),
                     .bids = "resource,mw,price\nA,400,20\nR1,50,30\nR2,50,50\nN1,50,70\n"};
    Trial *trial = trial_new(arena, text, "14:25");
    trial_at(trial, MARKET_RTD, "14:25");
    trial_order(trial, (Override){OVERRIDE_MANUAL, between("14:30", "14:35"), resource, .mw = mw});
    return trial_at(trial, MARKET_RTD, "14:30");
}

TEST(manual_dispatch_goes_up_or_down_the_merit_order_at_one_price)
{
    assert_moved(manual(arena, 400, 120, ALL_RESOURCES), BASIS_MANUAL, (double[]){50, 50, 20}, 70);
    assert_moved(manual(arena, 520, -80, ALL_RESOURCES), BASIS_MANUAL, (double[]){40, 0, 0}, 30);
    assert_moved(manual(arena, 400, 30, R2), BASIS_MANUAL, (double[]){0, 30, 0}, 50);
    ASSERT_NEAR(manual(arena, 400, 120, ALL_RESOURCES).surplus_mw, 120);
}
