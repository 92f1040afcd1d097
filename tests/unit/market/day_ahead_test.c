/* The IFM, self-schedules and their priorities, RUC, and extremely long starts. */
#include "tests/unit/market/trial.h"

#define DAY_AHEAD SETTINGS MARKET(yes, no, no, no)
#define TWO_DAYS SETTINGS "days = 2\n" MARKET(yes, no, no, no)
#define BIDS "resource,mw,price,self_schedule,market,product\n"
#define DEMAND "area,mw,price,self_schedule\n"

static Outcome dam(Arena *arena, CaseText text)
{
    text.settings = text.settings ? text.settings : DAY_AHEAD;
    return trial_at(trial_new(arena, text, "00:00"), MARKET_DAM, "14:00");
}

TEST(with_no_demand_bid_the_day_ahead_forecast_is_self_scheduled)
{
    ASSERT_DISPATCH(dam(arena, (CaseText){0}), 400, 100, 0, 50);
    Trial *trial = trial_new(
        arena,
        (CaseText){DAY_AHEAD,
                   .series =
                       "time,series,value,market\n00:00,load:CITY,750,dam\n00:00,available:A,390,dam\n"},
        "14:00");
    ASSERT_DISPATCH(trial_at(trial, MARKET_DAM, "14:00"), 390, 300, 60, 150);
    ASSERT_DISPATCH(trial_at(trial, MARKET_RTD, "14:00"), 400, 100, 0, 50);
}

TEST(a_demand_bid_clears_as_far_as_it_is_worth_and_can_set_the_price)
{
    Outcome outcome =
        dam(arena, (CaseText){.demand = DEMAND "CITY,300,,yes\nCITY,600,90\nCITY,800,70\nCITY,900,10\n"});
    ASSERT_DISPATCH(outcome, 400, 300, 0, 70);
    ck_assert(outcome.area_mw[0] == 700 && outcome.load_mw == 700 && outcome.shortage_mw == 0);
}

TEST(self_scheduled_demand_that_cannot_be_met_is_cut_at_the_cap)
{
    Outcome outcome = dam(arena, (CaseText){.buses = LOAD(950)});
    ASSERT_DISPATCH(outcome, 400, 300, 200, 1000);
    ck_assert(outcome.area_mw[0] == 900 && outcome.shortage_mw == 50);
}

TEST(demand_is_cut_before_a_limit_is_relaxed_day_ahead)
{
    /* Cutting costs $1,800 and relaxing $5,000 (31.4). */
    Outcome outcome = dam(arena, (CaseText){.branches = LIMITED(250)});
    ASSERT_DISPATCH(outcome, 250, 0, 200, 1000);
    ck_assert(outcome.shortage_mw == 50 && outcome.lmp[NORTH] == 20);
}

TEST(a_self_schedule_takes_any_price)
{
    ASSERT_DISPATCH(dam(arena, (CaseText){.bids = BIDS "A,400,20\nB,300,50\nC,150,,yes\nC,200,150\n"}), 350,
                    0, 150, 20);
}

TEST(self_schedules_are_cut_in_order_of_priority_and_the_price_is_the_floor)
{
    const char *firmest_first[] = {"rmr", "tor", "etc", "must-take", "yes"};
    for (int i = 0; i + 1 < COUNT(firmest_first); i++)
        for (Market market = MARKET_DAM; market <= MARKET_RTD; market++) {
            const char *bids = arena_printf(arena, BIDS "A,400,,%s\nB,300,,%s\nC,200,-150\n",
                                            firmest_first[i + 1], firmest_first[i]);
            Outcome outcome =
                trial_at(trial_new(arena, (CaseText){DAY_AHEAD, .bids = bids}, "14:00"), market, "14:00");
            ASSERT_DISPATCH(outcome, 200, 300, 0, -150);
            ck_assert_double_eq(outcome.cut_mw, 200);
        }
}

TEST(a_limit_is_relaxed_before_a_transmission_right_is_cut_and_after_must_take_is)
{
    const char *buses = "bus,area,load_mw\nNORTH,CITY,0\nSOUTH,CITY,400\n";
    ck_assert_double_eq(dam(arena, (CaseText){.buses = buses,
                                              .branches = LIMITED(300),
                                              .bids = BIDS "A,400,,must-take\nC,200,150\n"})
                            .mw[A],
                        300);
    ck_assert_double_eq(
        dam(arena,
            (CaseText){.buses = buses, .branches = LIMITED(300), .bids = BIDS "A,400,,tor\nC,200,150\n"})
            .mw[A],
        400);
}

#define EXPORTS                                                                                              \
    "resource,bus,sc,type,pmin,pmax\nA,NORTH,S,thermal,0,400\nB,NORTH,S,export,-100,0\nC,NORTH,S,export,-"   \
    "100,0\n"

TEST(an_export_is_cut_before_a_priority_export_and_that_before_load)
{
    CaseText text = {DAY_AHEAD, .buses = LOAD(350), .resources = EXPORTS,
                     .bids = BIDS "A,400,20\nB,0,,priority-export\nC,0,,yes\n"};
    Outcome outcome = trial_at(trial_new(arena, text, "14:00"), MARKET_RTD, "14:00");
    ASSERT_DISPATCH(outcome, 400, -50, 0, 1000);
    ck_assert_double_eq(outcome.shortage_mw, 0);
    text.buses = LOAD(250);
    ASSERT_DISPATCH(dam(arena, text), 400, -100, -50, 1000);
}

#define WITH_DEB(deb) UNITS_WITH("deb", "thermal,0,300", "thermal,0,200," #deb)

TEST(a_bid_above_the_soft_cap_counts_up_to_its_default_energy_bid_and_the_hard_cap)
{
    CaseText text = {
        .buses = LOAD(750), .resources = WITH_DEB(60), .bids = BIDS "A,400,20\nB,300,50\nC,200,1500\n"};
    ASSERT_DISPATCH(dam(arena, text), 400, 300, 50, 1000);
    text.resources = WITH_DEB(1300);
    ASSERT_DISPATCH(dam(arena, text), 400, 300, 50, 1300);
    text = (CaseText){
        .buses = LOAD(750), .resources = WITH_DEB(2400), .bids = BIDS "A,400,20\nB,300,50\nC,200,2500\n"};
    ASSERT_DISPATCH(dam(arena, text), 400, 300, 50, 2000);
}

TEST(under_the_hard_cap_a_shortage_and_every_penalty_double)
{
    CaseText text = {DAY_AHEAD, .buses = LOAD(950), .resources = WITH_DEB(1900),
                     .bids = BIDS "A,400,20\nB,300,50\nC,200,1900\n"};
    Outcome outcome = dam(arena, text);
    ASSERT_DISPATCH(outcome, 400, 300, 200, 2000);
    ck_assert_double_eq(outcome.bid_cap, 2000);
    text.buses = LOAD(500);
    text.branches = LIMITED(100);
    ASSERT_DISPATCH(trial_at(trial_new(arena, text, "14:00"), MARKET_RTD, "14:00"), 300, 0, 200, 20 + 3000);
}

TEST(instructions_outages_and_removed_bids_bind_the_day_ahead)
{
    const Override orders[] = {{OVERRIDE_EXCEPTIONAL, WINDOW, C, 0, 150, INFINITY},
                               {OVERRIDE_OUTAGE, WINDOW, B},
                               {OVERRIDE_NO_BID, WINDOW, B}};
    for (int i = 0; i < COUNT(orders); i++) {
        Trial *trial = trial_new(arena, (CaseText){DAY_AHEAD}, "00:00");
        trial_order(trial, orders[i]);
        ASSERT_DISPATCH(trial_at(trial, MARKET_DAM, "14:00"), i ? 400 : 350, 0, i ? 100 : 150, i ? 150 : 20);
        ASSERT_DISPATCH(trial_at(trial, MARKET_DAM, "15:00"), 400, 100, 0, 50);
    }
}

TEST(a_day_ahead_schedule_with_no_real_time_bid_is_covered_by_one)
{
    CaseText text = {DAY_AHEAD, .resources = UNITS_WITH("deb", "thermal,0,300,55", "thermal,0,200"),
                     .bids = BIDS "A,400,20\nB,300,50,,dam\nC,200,150\n",
                     .series = "time,series,value,market\n00:00,load:CITY,500,dam\n00:00,load:CITY,450\n"};
    ASSERT_DISPATCH(trial_at(trial_new(arena, text, "14:00"), MARKET_RTD, "14:00"), 400, 50, 0, 55);
    text.resources = NULL;
    ASSERT_DISPATCH(trial_at(trial_new(arena, text, "14:00"), MARKET_RTD, "14:00"), 350, 100, 0, 20);
}

TEST(ruc_buys_the_gap_to_the_forecast_by_availability_bids)
{
    Outcome outcome = dam(
        arena, (CaseText){.bids = BIDS "A,400,20\nB,300,50\nC,200,150\nB,60,8,,dam,ruc\nC,200,12,,dam,ruc\n",
                          .demand = DEMAND "CITY,400,,yes\n"});
    ck_assert(outcome.ruc_target_mw == 500 && outcome.mw[B] == 0);
    ck_assert(outcome_ruc_award(&outcome, B).mw == 60 && outcome_ruc_award(&outcome, C).mw == 40);
    ck_assert_double_eq(outcome_ruc_award(&outcome, B).price, 12);
}

TEST(resource_adequacy_capacity_counts_at_no_price_and_the_operator_can_raise_the_target)
{
    Trial *trial = trial_new(
        arena, (CaseText){DAY_AHEAD, .bids = BIDS "A,400,20\nB,300,50\nC,200,150\nB,200,8,,dam,ruc\n"},
        "00:00");
    trial_order(trial, (Override){OVERRIDE_FORECAST, WINDOW, .area = ALL_AREAS, .mw = 120});
    Outcome outcome = trial_at(trial, MARKET_DAM, "14:00");
    ASSERT_DISPATCH(outcome, 400, 100, 0, 50);
    ck_assert(outcome.ruc_target_mw == 620 && outcome_ruc_award(&outcome, C).mw == 120 &&
              outcome_ruc_award(&outcome, C).price == 0);
    ck_assert_int_eq(trial_at(trial, MARKET_DAM, "15:00").ruc_awards.count, 0);
}

TEST(ruc_reports_what_it_cannot_meet)
{
    Trial *trial = trial_new(
        arena, (CaseText){DAY_AHEAD, .buses = LOAD(930), .demand = DEMAND "CITY,400,,yes\n"}, "00:00");
    ck_assert_double_eq(trial_at(trial, MARKET_DAM, "14:00").ruc_short_mw, 30);
    ck_assert_int_eq(trial_report(trial, PROCESS_RUC).status, STEP_RELAXED);
}

#define SLOW_C(minutes)                                                                                      \
    UNITS_WITH("min_load_cost,start_minutes,initial_mw", "thermal,0,300",                                    \
               "thermal,40,200,7000," #minutes ",0")

TEST(a_ruc_start_binds_a_unit_that_real_time_could_not_start)
{
    CaseText text = {DAY_AHEAD, .resources = SLOW_C(600), .demand = DEMAND "CITY,500,,yes\n",
                     .series = "time,series,value,market\n00:00,load:CITY,500,dam\n14:00,load:CITY,760,"
                               "dam\n15:00,load:CITY,500,dam\n"};
    Trial *trial = trial_new(arena, text, "12:00");
    Outcome hour = trial_at(trial, MARKET_DAM, "14:00");
    ck_assert(hour.states[C].status == UNIT_RUC && hour.mw[C] == 0 && outcome_ruc_award(&hour, C).mw == 60);
    ASSERT_DISPATCH(trial_at(trial, MARKET_RTD, "13:55"), 400, 100, 0, 50);
    ASSERT_DISPATCH(trial_at(trial, MARKET_RTD, "14:00"), 400, 60, 40, 50);
    text.resources = SLOW_C(30);
    ASSERT_DISPATCH(trial_at(trial_new(arena, text, "12:00"), MARKET_RTD, "14:00"), 400, 100, 0, 50);
}

TEST(an_extremely_long_start_is_ordered_two_days_ahead_and_binds)
{
    /* C needs 40 hours. The second day's own market runs 25 hours before the peak. */
    CaseText text = {
        TWO_DAYS, .resources = SLOW_C(2400),
        .series = "time,series,value\n2026-08-15 14:00,load:CITY,760\n2026-08-15 15:00,load:CITY,500\n"};
    Trial *trial = trial_new(arena, text, "00:00");
    ASSERT_DISPATCH(trial_at(trial, MARKET_DAM, "2026-08-15 14:00"), 400, 300, 60, 150);
    ASSERT_HAS(trial_report(trial, PROCESS_ELC).detail, "1 of 1");
    text.settings = TWO_DAYS "[tariff]\nextremely_long_start_minutes = 3000\n";
    ck_assert_double_eq(trial_at(trial_new(arena, text, "00:00"), MARKET_DAM, "2026-08-15 14:00").shortage_mw,
                        60);
}

TEST(an_aborted_day_has_no_schedules_and_real_time_goes_on)
{
    Trial *trial = trial_new(arena, (CaseText){DAY_AHEAD}, "14:00");
    trial_order(trial, (Override){OVERRIDE_ABORT, between("00:00", "2026-08-15 00:00")});
    ck_assert_int_eq(trial_at(trial, MARKET_DAM, "14:00").basis, BASIS_NONE);
    ck_assert_int_eq(trial_report(trial, PROCESS_IFM).status, STEP_ABORTED);
    ASSERT_DISPATCH(trial_at(trial, MARKET_RTD, "14:00"), 400, 100, 0, 50);
}

TEST(the_days_that_clocks_change_have_23_and_25_hours)
{
    const char *days[] = {"2026-03-08", "2026-11-01"};
    for (int i = 0; i < COUNT(days); i++) {
        Trial *trial = trial_new(
            arena,
            (CaseText){arena_printf(arena, "[case]\nfirst_day = %s\n" MARKET(yes, no, no, no), days[i])},
            arena_printf(arena, "%s 00:00", days[i]));
        ASSERT_DISPATCH(trial_at(trial, MARKET_RTD, arena_printf(arena, "%s 23:55", days[i])), 400, 100, 0,
                        50);
        ck_assert_int_eq(trial->binding[MARKET_DAM].count, i ? 25 : 23);
        ck_assert_int_eq(trial->binding[MARKET_RTD].count, i ? 300 : 276);
    }
}
