/* Starting and stopping units, from run to run. C is the unit in question throughout. */
#include "tests/unit/market/trial.h"

#define DAY_AHEAD SETTINGS MARKET(yes, no, no, no)
#define UNIT_C(columns, cells) UNITS_WITH(columns, "thermal,0,300", "thermal," cells)
#define LOADS(rows) "time,series,value\n" rows
#define PEAK(from, to) from ",load:CITY,800\n" to ",load:CITY,500\n"

/* A mark for each interval from one time to another: # where C is on. */
static const char *marks(Trial *trial, Market market, const char *from, const char *to)
{
    Buffer text = {.arena = trial->arena};
    trial_at(trial, market, to);
    EACH (const Outcome, outcome, trial->binding[market])
        if (window_holds(between(from, to), outcome->start))
            buffer_add(&text, outcome->states[C].status == UNIT_ON ? "#" : ".");
    return buffer_text(&text);
}

static const char *day_ahead(Arena *arena, CaseText text)
{
    text.settings = DAY_AHEAD;
    return marks(trial_new(arena, text, "00:00"), MARKET_DAM, "10:00", "20:00");
}

TEST(a_unit_is_on_only_while_it_is_needed_and_prices_come_from_the_dispatch_with_it_on)
{
    CaseText text = {DAY_AHEAD, .resources = UNIT_C("min_load_cost", "50,200,8000"),
                     .series = LOADS(PEAK("12:00", "14:00"))};
    Trial *trial = trial_new(arena, text, "00:00");
    ck_assert_str_eq(marks(trial, MARKET_DAM, "10:00", "20:00"), "..##......");
    ASSERT_DISPATCH(trial_at(trial, MARKET_DAM, "12:00"), 400, 300, 100, 150);
    ASSERT_DISPATCH(trial_at(trial, MARKET_DAM, "14:00"), 400, 100, 0, 50);
}

/* Each hour that C stays on at its minimum costs $8,000 and saves $2,500 of B's energy. */
TEST(a_unit_runs_through_a_gap_that_costs_less_than_a_start)
{
    CaseText text = {.resources = UNIT_C("min_load_cost,start_cost", "50,200,8000,10900"),
                     .series = LOADS(PEAK("12:00", "14:00") PEAK("16:00", "17:00"))};
    ck_assert_str_eq(day_ahead(arena, text), "..##..#...");
    text.resources = UNIT_C("min_load_cost,start_cost", "50,200,8000,11900");
    ck_assert_str_eq(day_ahead(arena, text), "..#####...");
}

TEST(a_start_costs_more_the_longer_the_unit_has_been_off)
{
    CaseText text = {.resources = UNIT_C("min_load_cost,start_cost,initial_mw", "50,200,8000,100,0"),
                     .series = LOADS(PEAK("12:00", "13:00") PEAK("16:00", "17:00")),
                     .starts = "resource,off_minutes,start_cost\nC,180,7000\n"};
    const char *on = day_ahead(arena, text);
    ck_assert_msg(strcmp(on, "..##..#...") == 0 || strcmp(on, "..#..##...") == 0, "%s", on);
}

TEST(minimum_up_and_down_times_and_daily_starts_hold_day_ahead)
{
    CaseText text = {.resources = UNIT_C("min_load_cost,min_up_minutes", "50,200,8000,240"),
                     .series = LOADS(PEAK("12:00", "13:00") PEAK("15:00", "16:00"))};
    ck_assert_str_eq(day_ahead(arena, text), "..####....");
    text.resources = UNIT_C("min_load_cost,min_down_minutes", "50,200,8000,121");
    ck_assert_str_eq(day_ahead(arena, text), "..####....");
    text.resources = UNIT_C("min_load_cost,min_down_minutes", "50,200,8000,120");
    ck_assert_str_eq(day_ahead(arena, text), "..#..#....");
    text.resources = UNIT_C("min_load_cost,daily_starts,initial_mw", "50,200,8000,1,0");
    ck_assert_str_eq(day_ahead(arena, text), "..####....");
}

TEST(minimum_up_time_carries_over_midnight_into_the_next_day_ahead_run)
{
    CaseText text = {SETTINGS "days = 2\n" MARKET(yes, no, no, no),
                     .resources = UNIT_C("min_load_cost,min_up_minutes", "50,200,8000,240"),
                     .series = LOADS(PEAK("2026-08-14 23:00", "2026-08-15 00:00"))};
    ck_assert_str_eq(marks(trial_new(arena, text, "00:00"), MARKET_DAM, "21:00", "2026-08-15 05:00"),
                     "..####..");
}

TEST(minimum_up_time_carries_from_run_to_run_in_real_time)
{
    Trial *trial =
        trial_new(arena,
                  (CaseText){.resources = UNIT_C("min_load_cost,min_up_minutes,initial_mw,initial_minutes",
                                                 "50,200,8000,180,50,30")},
                  "12:00");
    ck_assert_str_eq(marks(trial, MARKET_FMM, "14:00", "15:00"), "##..");
    ck_assert_str_eq(marks(trial, MARKET_RTD, "14:15", "14:45"), "###...");
}

TEST(minimum_down_time_holds_even_when_load_goes_unmet)
{
    CaseText text = {.resources = UNIT_C("min_load_cost,min_down_minutes,initial_mw,initial_minutes",
                                         "50,200,8000,120,0,15"),
                     .buses = LOAD(800)};
    Trial *trial = trial_new(arena, text, "12:00");
    ck_assert_str_eq(marks(trial, MARKET_RTD, "13:30", "14:00"), "...###");
    ck_assert_double_eq(trial_at(trial, MARKET_RTD, "13:40").shortage_mw, 100);
}

TEST(stuc_starts_a_slow_unit_in_time_for_a_peak_that_it_sees_coming)
{
    Trial *trial = trial_new(
        arena,
        (CaseText){.resources = UNIT_C("min_load_cost,start_minutes,initial_mw", "50,200,8000,180,0"),
                   .series = LOADS(PEAK("16:00", "17:00"))},
        "10:00");
    ck_assert_str_eq(marks(trial, MARKET_FMM, "15:30", "17:30"), "..####..");
    ASSERT_DISPATCH(trial_at(trial, MARKET_RTD, "16:00"), 400, 300, 100, 150);
}

TEST(a_unit_cannot_be_on_sooner_than_its_start_time_after_a_surprise)
{
    Trial *trial = trial_new(
        arena, (CaseText){.resources = UNIT_C("min_load_cost,start_minutes,initial_mw", "50,200,8000,60,0")},
        "13:00");
    trial_at(trial, MARKET_RTD, "14:00");
    trial_order(trial, (Override){OVERRIDE_OUTAGE, between("14:05", "18:00"), B});
    /* The next run is at 14:07:30, so the first quarter that it can start for is 15:15. */
    ck_assert_str_eq(marks(trial, MARKET_FMM, "14:30", "15:45"), "...##");
    ck_assert_double_eq(trial_at(trial, MARKET_RTD, "14:05").shortage_mw, 100);
}

TEST(an_instruction_starts_a_unit_in_rtd_without_waiting_for_fmm_and_its_minimum_run_follows)
{
    Trial *trial =
        trial_new(arena,
                  (CaseText){.resources = UNIT_C("min_load_cost,start_minutes,min_up_minutes,initial_mw",
                                                 "50,200,8000,10,60,0")},
                  "13:00");
    trial_at(trial, MARKET_RTD, "14:00");
    trial_order(trial, (Override){OVERRIDE_EXCEPTIONAL, between("14:00", "14:20"), C, 0, 150, INFINITY});
    ASSERT_DISPATCH(trial_at(trial, MARKET_RTD, "14:10"), 350, 0, 150, 20);
    ck_assert_str_eq(marks(trial, MARKET_RTD, "14:00", "15:30"), "..#############...");
}

TEST(a_unit_comes_on_at_its_minimum_and_ramps_down_to_it_before_it_stops)
{
    /* It moves 10 MW in five minutes, so the stop that the hourly market plans takes most of an hour to
     * reach. */
    CaseText text = {DAY_AHEAD,
                     .resources = UNIT_C("ramp_mw_per_min,min_load_cost,initial_mw", "50,200,2,8000,0"),
                     .series = LOADS(PEAK("12:00", "14:00"))};
    Trial *trial = trial_new(arena, text, "09:00");
    int starts = 0, stops = 0;
    trial_at(trial, MARKET_RTD, "16:00");
    for (const Outcome *now = trial->binding[MARKET_RTD].items + 1; now->start < at("16:00"); now++) {
        double before_mw = now[-1].mw[C], mw = now->mw[C];
        starts += before_mw == 0 && mw > 0;
        stops += before_mw > 0 && mw == 0;
        ck_assert_msg(before_mw == 0 || mw == 0 ? before_mw + mw == 0 || before_mw + mw == 50
                                                : fabs(mw - before_mw) <= 10.0001,
                      "%g to %g", before_mw, mw);
        ck_assert_msg(now->shortage_mw == 0 && now->surplus_mw == 0, "%s is %g short",
                      time_label(now->start).text, now->shortage_mw);
    }
    ck_assert(starts == 1 && stops == 1);
}

TEST(a_first_output_outside_the_limits_is_brought_within_them)
{
    Trial *above = trial_new(
        arena, (CaseText){DAY_AHEAD, .resources = UNIT_C("ramp_mw_per_min,initial_mw", "50,200,2,260")},
        "00:00");
    Trial *below = trial_new(
        arena, (CaseText){DAY_AHEAD, .resources = UNIT_C("ramp_mw_per_min,initial_mw", "50,200,2,15")},
        "00:00");
    ck_assert_double_eq(trial_at(above, MARKET_RTD, "00:00").mw[C], 200);
    ck_assert_double_eq(trial_at(below, MARKET_RTD, "00:00").mw[C], 25);
    ck_assert_double_eq(trial_at(below, MARKET_RTD, "00:15").mw[C], 50);
}

/* Being on costs $2,400 an hour and saves $50 on each of 50 MW, at any length of interval. */
TEST(costs_by_the_hour_weigh_the_same_in_every_market)
{
    for (int cost = 2400; cost <= 2600; cost += 200)
        for (int day = 0; day < 2; day++) {
            const char *resources = arena_printf(arena, UNIT_C("min_load_cost", "50,200,%d"), cost);
            Trial *trial =
                trial_new(arena, (CaseText){day ? DAY_AHEAD : NULL, .resources = resources}, "12:00");
            ASSERT_DISPATCH(trial_at(trial, day ? MARKET_DAM : MARKET_RTD, "13:00"), 400,
                            cost < 2500 ? 50 : 100, cost < 2500 ? 50 : 0, 50);
        }
}

TEST(a_unit_is_started_for_a_pocket_that_the_single_bus_search_cannot_see)
{
    CaseText text = {DAY_AHEAD, .branches = LIMITED(495),
                     .resources = UNIT_C("min_load_cost,start_cost", "50,200,8000,500")};
    Trial *trial = trial_new(arena, text, "12:00");
    ASSERT_DISPATCH(trial_at(trial, MARKET_DAM, "13:00"), 400, 50, 50, 50);
}

#define BLOCK_C                                                                                              \
    "resource,bus,sc,type,pmin,pmax,hourly_block\nA,NORTH,S,thermal,0,400\nB,NORTH,S,thermal,0,300\nC,"      \
    "SOUTH,S,import,0,200,yes\n"

TEST(hasp_schedules_a_block_flat_for_the_hour_and_it_cannot_set_the_price)
{
    CaseText text = {.resources = BLOCK_C,
                     .series = LOADS("14:00,load:CITY,720\n14:30,load:CITY,780\n15:00,load:CITY,500\n")};
    Trial *trial = trial_new(arena, text, "12:00");
    ASSERT_DISPATCH(trial_at(trial, MARKET_FMM, "13:45"), 400, 100, 0, 50);
    ASSERT_DISPATCH(trial_at(trial, MARKET_FMM, "14:00"), 400, 240, 80, 50);
    ck_assert_double_eq_tol(trial_at(trial, MARKET_FMM, "14:45").mw[C], 80, 1e-3);
    ck_assert_int_eq(trial_report(trial, PROCESS_HASP).span.from, at("15:00"));
    /* RTD moves it from ten minutes before the hour to ten after. */
    const char *times[] = {"13:45", "13:50", "13:55", "14:00", "14:05", "14:10"};
    for (int i = 0; i < COUNT(times); i++)
        ck_assert_double_eq_tol(trial_at(trial, MARKET_RTD, times[i]).mw[C], clamp(20 * i - 10, 0, 80), 1e-3);
}

TEST(a_block_is_not_changed_once_hasp_has_run_but_can_be_cut)
{
    Trial *trial = trial_new(arena, (CaseText){.buses = LOAD(780), .resources = BLOCK_C}, "13:00");
    trial_at(trial, MARKET_RTD, "13:15");
    trial_order(trial, (Override){OVERRIDE_FORECAST, between("14:00", "14:30"), .area = ALL_AREAS, .mw = 60});
    trial_order(trial, (Override){OVERRIDE_SHED, between("14:30", "15:00"), .mw = 750});
    ck_assert_double_eq_tol(trial_at(trial, MARKET_RTD, "14:15").shortage_mw, 60, 1e-3);
    ASSERT_DISPATCH(trial_at(trial, MARKET_FMM, "14:30"), 0, 0, 30, -150);
}

#define REGION(crossing) "resource,from_mw,to_mw,crossing_minutes\nB,80,160," crossing "\n"

TEST(a_unit_is_not_left_in_a_forbidden_region)
{
    ASSERT_DISPATCH(
        trial_at(trial_new(arena, (CaseText){.forbidden = REGION("")}, "14:00"), MARKET_RTD, "14:00"), 400,
        80, 20, 150);
    ASSERT_DISPATCH(
        trial_at(trial_new(arena, (CaseText){.buses = LOAD(550), .forbidden = REGION("")}, "14:00"),
                 MARKET_RTD, "14:00"),
        390, 160, 0, 20);
    /* With no other unit, stopping below would leave load unmet. */
    CaseText alone = {.bids = "resource,mw,price\nA,400,20\nB,300,50\n", .forbidden = REGION("")};
    ASSERT_DISPATCH(trial_at(trial_new(arena, alone, "14:00"), MARKET_RTD, "14:00"), 340, 160, 0, 20);
}

TEST(a_unit_crosses_at_the_regions_own_rate_and_does_not_turn_back)
{
    CaseText text = {.buses = LOAD(480), .series = LOADS("14:30,load:CITY,600\n"), .forbidden = REGION("20")};
    Trial *trial = trial_new(arena, text, "14:00");
    ck_assert_double_eq(trial_at(trial, MARKET_RTD, "14:25").mw[B], 80);
    ASSERT_DISPATCH(trial_at(trial, MARKET_RTD, "14:30"), 400, 100, 100, 150);
    trial_order(trial, (Override){OVERRIDE_SHED, WINDOW, .mw = 200});
    const char *times[] = {"14:35", "14:40", "14:45", "14:50"};
    for (int i = 0; i < COUNT(times); i++)
        ck_assert_double_eq(trial_at(trial, MARKET_RTD, times[i]).mw[B], i < 3 ? 120 + 20 * i : 140);
}
