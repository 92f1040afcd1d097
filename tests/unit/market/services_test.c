/* Ancillary services and flexible ramp on the three-units case. Its largest unit gives 400 MW, so 200 MW of
 * spin and 200 MW of non-spin are required. */
#include "backend/market/requirements.h"
#include "tests/unit/market/trial.h"

#define RESERVES SETTINGS MARKET(no, yes, no, no)
#define BIDS(more) "resource,mw,price,product,self_schedule,market\nA,400,20\nB,300,50\nC,200,150\n" more
#define ONLY_SPIN(mw) "region,product,min_mw\nsystem,spin," #mw "\nsystem,non-spin,0\n"

static Outcome fmm(Arena *arena, CaseText text)
{
    text.settings = text.settings ? text.settings : RESERVES;
    return trial_at(trial_new(arena, text, "14:30"), MARKET_FMM, "14:30");
}

static double award_of(Outcome outcome, int resource, Service service)
{
    return awards_find(outcome.awards, resource).mw[service];
}

static double price_of(Arena *arena, Outcome outcome, Service service)
{
    return outcome_service_price(&outcome, test_case(arena, (CaseText){0}), 0, service);
}

TEST(contingency_reserve_is_the_larger_of_the_biggest_unit_and_shares_of_load_and_generation)
{
    Tariff tariff = tariff_defaults();
    ASSERT_NEAR(requirement_contingency_mw(&tariff, 40000, 30000, 1150), 1200 + 900);
    ASSERT_NEAR(requirement_contingency_mw(&tariff, 500, 500, 400), 400);
    ck_assert_double_eq(fmm(arena, (CaseText){0}).required_mw, 400);
    ck_assert_double_eq(fmm(arena, (CaseText){.buses = LOAD(300)}).required_mw, 300);
}

TEST(the_cheapest_offers_are_awarded_and_the_last_sets_the_price)
{
    Outcome outcome =
        fmm(arena, (CaseText){.bids = BIDS("B,100,3,spin\nC,200,7,spin\n"), .regions = ONLY_SPIN(150)});
    ASSERT_DISPATCH(outcome, 400, 100, 0, 50);
    ck_assert(award_of(outcome, B, SERVICE_SPIN) == 100 && award_of(outcome, C, SERVICE_SPIN) == 50);
    ck_assert_double_eq(price_of(arena, outcome, SERVICE_SPIN), 7);
    ck_assert(outcome.reserve_mw == 150 && outcome.required_mw == 150);
}

TEST(the_price_of_a_service_covers_the_energy_that_is_given_up)
{
    Outcome outcome = fmm(arena, (CaseText){.bids = BIDS("A,100,5,spin\n"), .regions = ONLY_SPIN(60)});
    ASSERT_DISPATCH(outcome, 340, 160, 0, 50);
    ck_assert_double_eq(price_of(arena, outcome, SERVICE_SPIN), 5 + 50 - 20);
}

TEST(an_award_is_no_more_than_ten_minutes_of_ramp)
{
    Outcome outcome =
        fmm(arena, (CaseText){.resources = UNITS_WITH("ramp_mw_per_min", "thermal,0,300,4", "thermal,0,200"),
                              .bids = BIDS("B,100,3,spin\nB,100,1,non-spin\nC,200,7,spin\n"),
                              .regions = "region,product,min_mw\nsystem,spin,50\nsystem,non-spin,50\n"});
    ck_assert_double_eq(award_of(outcome, B, SERVICE_SPIN) + award_of(outcome, B, SERVICE_NON_SPIN), 40);
    ck_assert_double_eq(award_of(outcome, C, SERVICE_SPIN), 60);
}

TEST(a_better_service_stands_in_when_it_is_cheaper_and_is_never_priced_lower)
{
    const char *regions = "region,product,min_mw\nsystem,reg-up,10\nsystem,spin,50\nsystem,non-spin,50\n";
    Outcome outcome = fmm(arena, (CaseText){.bids = BIDS("B,200,2,spin\nC,200,6,non-spin\nC,50,9,reg-up\n"),
                                            .regions = regions});
    ck_assert(award_of(outcome, B, SERVICE_SPIN) == 100 && award_of(outcome, C, SERVICE_NON_SPIN) == 0);
    ck_assert_double_eq(price_of(arena, outcome, SERVICE_NON_SPIN), 2);
    ck_assert_double_eq(price_of(arena, outcome, SERVICE_SPIN), 2);
    ck_assert_double_eq(price_of(arena, outcome, SERVICE_REG_UP), 9);
}

TEST(regulation_down_holds_a_unit_above_its_minimum)
{
    Outcome outcome = fmm(
        arena, (CaseText){.bids = BIDS("C,50,4,reg-down\n"), .regions = ONLY_SPIN(0) "system,reg-down,30\n"});
    ASSERT_DISPATCH(outcome, 400, 70, 30, 50);
    ck_assert_double_eq(price_of(arena, outcome, SERVICE_REG_DOWN), 4 + 150 - 50);
}

TEST(scarcity_prices_step_up_with_the_shortfall_and_add_up)
{
    const struct {
        int offered_mw;
        double non_spin, spin;
    } rows[] = {{350, 500, 500}, {300, 600, 600}, {150, 700, 800}};
    for (int i = 0; i < COUNT(rows); i++) {
        const char *bids = arena_printf(arena, BIDS("B,%d,0,spin\nC,%d,0,spin\n"), rows[i].offered_mw / 2,
                                        rows[i].offered_mw / 2);
        Outcome outcome = fmm(arena, (CaseText){.bids = bids});
        ck_assert_double_eq(outcome.reserve_mw, rows[i].offered_mw);
        ck_assert_double_eq(price_of(arena, outcome, SERVICE_NON_SPIN), rows[i].non_spin);
        ck_assert_double_eq(price_of(arena, outcome, SERVICE_SPIN), rows[i].spin);
    }
}

TEST(scarcity_raises_the_price_of_energy_and_reserve_goes_before_load)
{
    CaseText text = {.buses = LOAD(550), .bids = BIDS("B,300,0,spin\nC,200,0,spin\n")};
    ASSERT_DISPATCH(fmm(arena, text), 400, 150, 0, 50 + 500);
    text.buses = LOAD(900);
    Outcome full = fmm(arena, text);
    ck_assert(full.shortage_mw == 0 && full.reserve_mw == 0 && full.supply_mw == 900);
}

TEST(a_region_holds_its_own_minimum_at_its_own_price)
{
    CaseText text = {
        .areas = "area,kind,sc\nUP,udc,L\nDOWN,udc,L\n",
        .buses = "bus,area,load_mw\nNORTH,UP,0\nSOUTH,DOWN,500\n",
        .bids = BIDS("B,200,3,spin\nC,200,8,spin\n"),
        .regions =
            "region,area,product,min_mw,max_mw\nsystem,,spin,100\nsystem,,non-spin,0\nPOCKET,DOWN,spin,30\n"};
    const Case *grid = test_case(arena, text);
    Outcome outcome = fmm(arena, text);
    ck_assert(award_of(outcome, B, SERVICE_SPIN) == 70 && award_of(outcome, C, SERVICE_SPIN) == 30);
    ck_assert(outcome_service_price(&outcome, grid, 0, SERVICE_SPIN) == 3 &&
              outcome_service_price(&outcome, grid, 1, SERVICE_SPIN) == 8);
    text.regions =
        "region,area,product,min_mw,max_mw\nsystem,,spin,100\nsystem,,non-spin,0\nFAR,UP,spin,,45\n";
    ck_assert_double_eq(award_of(fmm(arena, text), C, SERVICE_SPIN), 55);
}

TEST(self_provision_comes_first_and_is_cut_pro_rata_to_the_requirement)
{
    Outcome some =
        fmm(arena, (CaseText){.bids = BIDS("A,40,,spin,yes\nB,200,3,spin\n"), .regions = ONLY_SPIN(100)});
    ASSERT_DISPATCH(some, 360, 140, 0, 50);
    ck_assert(award_of(some, B, SERVICE_SPIN) == 60 && price_of(arena, some, SERVICE_SPIN) == 3);
    Outcome over =
        fmm(arena, (CaseText){.bids = BIDS("B,150,,spin,yes\nC,50,,spin,yes\n"), .regions = ONLY_SPIN(100)});
    ck_assert(award_of(over, B, SERVICE_SPIN) == 75 && award_of(over, C, SERVICE_SPIN) == 25);
}

TEST(a_removed_service_bid_is_passed_over_and_the_energy_bid_stands)
{
    Trial *trial = trial_new(
        arena, (CaseText){RESERVES, .bids = BIDS("B,100,3,spin\nC,200,7,spin\n"), .regions = ONLY_SPIN(50)},
        "14:30");
    trial_order(trial, (Override){OVERRIDE_NO_BID, WINDOW, B, .product = PRODUCT_SPIN});
    Outcome outcome = trial_at(trial, MARKET_FMM, "14:30");
    ASSERT_DISPATCH(outcome, 400, 100, 0, 50);
    ck_assert_double_eq(award_of(outcome, C, SERVICE_SPIN), 50);
}

TEST(a_unit_that_is_off_holds_non_spin_only_if_it_starts_in_ten_minutes)
{
    CaseText text = {.resources = UNITS_WITH("ramp_mw_per_min,min_load_cost,start_minutes,initial_mw",
                                             "thermal,0,300", "thermal,50,200,10,9000,6,0"),
                     .bids = BIDS("C,200,1,non-spin\n"),
                     .regions = "region,product,min_mw\nsystem,spin,0\nsystem,non-spin,90\n"};
    Outcome quick = fmm(arena, text);
    ck_assert(quick.states[C].status == UNIT_OFF && award_of(quick, C, SERVICE_NON_SPIN) == 50 + 4 * 10);
    text.resources = UNITS_WITH("ramp_mw_per_min,min_load_cost,start_minutes,initial_mw", "thermal,0,300",
                                "thermal,50,200,10,9000,15,0");
    Outcome slow = fmm(arena, text);
    ck_assert(slow.states[C].status == UNIT_ON && award_of(slow, C, SERVICE_NON_SPIN) == 90);
}

/* FMM has awarded all of C as spin when the load jumps to 750 MW. */
static Trial *short_with_reserve(Arena *arena, const char *settings)
{
    Trial *trial = trial_new(
        arena, (CaseText){settings, .bids = BIDS("C,200,1,spin\n"), .regions = ONLY_SPIN(200)}, "14:00");
    trial_at(trial, MARKET_RTD, "14:25");
    trial_order(trial, (Override){OVERRIDE_FORECAST, WINDOW, .area = ALL_AREAS, .mw = 250});
    return trial;
}

TEST(reserve_bought_in_real_time_is_contingency_only_until_an_emergency_frees_it_at_the_cap)
{
    Trial *trial = short_with_reserve(arena, RESERVES);
    Outcome held = trial_at(trial, MARKET_RTD, "14:30");
    ASSERT_DISPATCH(held, 400, 300, 0, 1000);
    ck_assert(held.shortage_mw == 50 && held.reserve_mw == 200);
    trial_order(trial, (Override){OVERRIDE_RESERVE_RELEASED, WINDOW, .area = ALL_AREAS});
    Outcome freed = trial_at(trial, MARKET_RTD, "14:35");
    ASSERT_DISPATCH(freed, 400, 300, 50, 1000);
    ck_assert(freed.shortage_mw == 0 && freed.reserve_mw == 150 && freed.required_mw == 200);
}

TEST(day_ahead_reserve_gives_energy_at_its_bid_and_is_kept_in_fmm)
{
    Trial *trial = short_with_reserve(arena, SETTINGS MARKET(yes, yes, no, no));
    ck_assert_double_eq(award_of(trial_at(trial, MARKET_DAM, "14:00"), C, SERVICE_SPIN), 200);
    ASSERT_DISPATCH(trial_at(trial, MARKET_RTD, "14:30"), 400, 300, 50, 150);

    trial =
        trial_new(arena,
                  (CaseText){SETTINGS MARKET(yes, yes, no, no),
                             .bids = BIDS("C,200,9,spin\nB,200,1,spin,,rtm\n"), .regions = ONLY_SPIN(100)},
                  "14:00");
    Outcome kept = trial_at(trial, MARKET_FMM, "14:00");
    ck_assert(award_of(kept, C, SERVICE_SPIN) == 100 && award_of(kept, B, SERVICE_SPIN) == 0);
    ck_assert_double_eq(awards_find(kept.awards, C).contingency_only_mw, 0);
}

TEST(flexible_ramp_is_held_apart_from_reserve_and_has_its_own_shadow_price)
{
    /* B and C can ramp 30 MW in fifteen minutes between them, so A backs off for the other 20. */
    CaseText text = {SETTINGS MARKET(no, no, no, yes),
                     .resources = UNITS_WITH("ramp_mw_per_min", "thermal,0,300,1", "thermal,0,200,1"),
                     .regions = "region,product,min_mw\nsystem,flex-ramp,50\n"};
    Trial *trial = trial_new(arena, text, "14:30");
    Outcome outcome = trial_at(trial, MARKET_FMM, "14:30");
    ASSERT_DISPATCH(outcome, 380, 120, 0, 50);
    ck_assert_double_eq(price_of(arena, outcome, SERVICE_FLEX_RAMP), 50 - 20);
    trial_at(trial, MARKET_RTD, "14:30");
    const Run *rtd = history_latest(&trial->history, TRACK_RTD);
    ck_assert(rtd->items[0].mw[A] > 380 && rtd->items[1].mw[A] == 380);
}
