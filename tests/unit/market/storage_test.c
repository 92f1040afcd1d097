/* Stores and daily limits. C is the resource that has them. */
#include "tests/unit/market/trial.h"

#define DAY_AHEAD SETTINGS MARKET(yes, no, no, no)
#define BATTERY(cells)                                                                                       \
    UNITS_WITH("storage_mwh,initial_mwh,efficiency", "thermal,0,300", "storage,-100,100," cells)
#define BIDS(c) "resource,mw,price,product\nA,400,20\nB,300,50\n" c
#define CHEAP_NIGHT "time,series,value\n00:00,load:CITY,250\n06:00,load:CITY,500\n"

static double total_mwh(const Trial *trial, Market market, int sign)
{
    double mwh = 0;
    EACH (const Outcome, outcome, trial->binding[market])
        mwh += fmax(0, sign * outcome->mw[C]) / (market == MARKET_DAM ? 1 : 12);
    return mwh;
}

TEST(a_battery_fills_when_energy_is_cheap_and_gives_back_less_than_it_took)
{
    Trial *trial = trial_new(arena,
                             (CaseText){DAY_AHEAD, .resources = BATTERY("200,0,0.8"),
                                        .bids = BIDS("C,100,0\n"), .series = CHEAP_NIGHT},
                             "00:00");
    ck_assert_double_eq(trial_at(trial, MARKET_DAM, "05:00").states[C].stored_mwh, 200);
    ASSERT_NEAR(total_mwh(trial, MARKET_DAM, -1), 250);
    ASSERT_NEAR(total_mwh(trial, MARKET_DAM, 1), 200);
}

TEST(a_battery_stays_idle_where_its_losses_would_eat_the_gain)
{
    Trial *trial = trial_new(arena,
                             (CaseText){DAY_AHEAD, .resources = BATTERY("200,0,0.39"),
                                        .bids = BIDS("C,100,0\n"), .series = CHEAP_NIGHT},
                             "00:00");
    trial_at(trial, MARKET_DAM, "00:00");
    ASSERT_NEAR(total_mwh(trial, MARKET_DAM, -1), 0);
}

TEST(a_battery_runs_empty_in_real_time_and_then_gives_nothing)
{
    Trial *trial = trial_new(
        arena, (CaseText){.resources = BATTERY("200,75,0.8"), .bids = BIDS("C,0,0\nC,100,30\n")}, "14:00");
    Outcome last = trial_at(trial, MARKET_RTD, "18:00");
    ck_assert_double_eq_tol(total_mwh(trial, MARKET_RTD, 1), 75, 0.01);
    ck_assert(last.states[C].stored_mwh < 0.01 && last.mw[C] < 0.01);
}

TEST(a_full_battery_does_not_burn_energy_at_a_negative_price)
{
    Trial *trial = trial_new(arena,
                             (CaseText){DAY_AHEAD, .buses = LOAD(300), .resources = BATTERY("200,200,0.8"),
                                        .bids = "resource,mw,price\nA,400,-100\nC,100,0\n"},
                             "00:00");
    double stored_mwh = 200;
    trial_at(trial, MARKET_DAM, "00:00");
    EACH (const Outcome, hour, trial->binding[MARKET_DAM]) {
        stored_mwh -= hour->mw[C] * (hour->mw[C] < 0 ? 0.8 : 1);
        ck_assert(stored_mwh < 200.01 && stored_mwh > -0.01);
    }
}

TEST(real_time_saves_the_charge_that_the_day_ahead_schedule_needs)
{
    CaseText text = {DAY_AHEAD, .resources = BATTERY("200,100,0.8"), .bids = BIDS("C,0,-100\nC,100,30\n"),
                     .series = "time,series,value\n19:00,load:CITY,800\n20:00,load:CITY,500\n"};
    Trial *trial = trial_new(arena, text, "12:00");
    ck_assert_double_eq_tol(trial_at(trial, MARKET_DAM, "19:00").mw[C], 100, 1e-3);
    ck_assert_double_eq_tol(trial_at(trial, MARKET_RTD, "16:00").states[C].stored_mwh, 100, 1e-2);
    ck_assert_double_lt(trial_at(trial, MARKET_RTD, "19:50").shortage_mw, 0.01);
}

TEST(a_battery_holds_only_the_reserve_that_it_could_keep_up_for_half_an_hour)
{
    CaseText text = {SETTINGS MARKET(no, yes, no, no), .resources = BATTERY("200,20,0.8"),
                     .bids = BIDS("C,0,-150\nC,100,900\nC,100,1,spin\nB,200,9,spin\n"),
                     .regions = "region,product,min_mw\nsystem,spin,100\nsystem,non-spin,0\n"};
    ck_assert_double_eq(awards_find(trial_at(trial_new(arena, text, "14:00"), MARKET_FMM, "14:00").awards, C)
                            .mw[SERVICE_SPIN],
                        40);
}

TEST(an_instruction_cannot_draw_on_an_empty_battery)
{
    Trial *trial = trial_new(
        arena, (CaseText){.resources = BATTERY("200,10,0.8"), .bids = BIDS("C,0,-150\nC,100,900\n")},
        "14:00");
    trial_order(trial, (Override){OVERRIDE_EXCEPTIONAL, WINDOW, C, 0, 100, 100});
    ck_assert_double_eq(trial_at(trial, MARKET_RTD, "14:00").mw[C], 100);
    ck_assert_double_eq_tol(trial_at(trial, MARKET_RTD, "14:05").mw[C], 20, 0.01);
    ck_assert_double_eq_tol(trial_at(trial, MARKET_RTD, "14:10").mw[C], 0, 0.01);
}

TEST(a_pump_runs_at_its_full_load_or_not_at_all)
{
    /* Only 70 MW of A are spare, which is nearer to pumping than to standing still. */
    CaseText text = {.buses = LOAD(330),
                     .resources = UNITS_WITH("storage_mwh", "thermal,0,300", "pumped-storage,-100,100,9000"),
                     .bids = BIDS("C,0,45\nC,100,90\n"),
                     .forbidden = "resource,from_mw,to_mw\nC,-100,0\n"};
    ASSERT_DISPATCH(trial_at(trial_new(arena, text, "14:00"), MARKET_RTD, "14:00"), 400, 30, -100, 50);
}

TEST(hydro_spends_its_days_energy_where_it_is_worth_most_and_starts_afresh_each_day)
{
    CaseText text = {
        SETTINGS "days = 2\n" MARKET(yes, no, no, no),
        .resources = UNITS_WITH("daily_mwh", "thermal,0,300", "hydro,0,200,250"), .bids = BIDS("C,200,5\n"),
        .series = "time,series,value\n00:00,load:CITY,300\n18:00,load:CITY,600\n20:00,load:CITY,300\n"};
    Trial *trial = trial_new(arena, text, "00:00");
    trial_at(trial, MARKET_RTD, "23:55");
    ASSERT_NEAR(trial_at(trial, MARKET_DAM, "18:00").mw[C] + trial_at(trial, MARKET_DAM, "19:00").mw[C], 250);
    ASSERT_NEAR(total_mwh(trial, MARKET_DAM, 1), 2 * 250);
    ck_assert_double_eq_tol(total_mwh(trial, MARKET_RTD, 1), 250, 0.02);
    ck_assert_double_lt(trial_at(trial, MARKET_RTD, "15:00").states[C].used_mwh, 0.02);
    ck_assert_double_eq(trial_at(trial, MARKET_RTD, "2026-08-15 00:00").states[C].used_mwh, 0);
}
