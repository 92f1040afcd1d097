/* Tests settlement's formulas for prices and allocations, and its rounding to the cent. */
#include "backend/settlement/ledger.h"
#include "tests/unit/test.h"

static Postings three_parties(Arena *arena)
{
    return (Postings){arena, COPY(arena, (&(Parties){.count = 4, .iso = 3}), 1)};
}

static int64_t cents_of(const Postings *postings, int sc)
{
    int64_t cents = 0;
    EACH (const Line, line, postings->lines)
        cents += line->sc == sc ? line->cents : 0;
    return cents;
}

TEST(excess_cost_falls_first_on_deviations_and_then_on_demand)
{
    Postings postings = three_parties(arena);
    postings_allocate_in_tiers(&postings,
                               (Tiers){CHARGE_EXCESS_FIRST_TIER, CHARGE_EXCESS_SECOND_TIER, 0, 6000, 100,
                                       (double[]){30, 10, 0, 0}, (double[]){500, 300, 200, 0}});
    ck_assert_int_eq(cents_of(&postings, 0), 360000);
    ck_assert_int_eq(cents_of(&postings, 1), 168000);
    ck_assert_int_eq(cents_of(&postings, 2), 72000);
}

TEST(shares_add_up_by_largest_remainder)
{
    Postings postings = three_parties(arena);
    postings_allocate(&postings, CHARGE_IMBALANCE_OFFSET, 0, -1, (double[]){1, 1, 1, 0}, "");
    ck_assert_int_eq(cents_of(&postings, 0), -34);
    ck_assert_int_eq(cents_of(&postings, 1), -33);
    ck_assert_int_eq(cents_of(&postings, 2), -33);
}

TEST(the_rounding_line_does_not_hide_a_rule_that_fails_to_balance)
{
    Postings postings = three_parties(arena);
    postings_add(&postings, (Line){.meter = NO_METER}, 10.004, FORMULA("", 0));
    postings_add(&postings, (Line){.meter = NO_METER}, 10.004, FORMULA("", 0));
    postings_round(&postings, 0);
    ck_assert_int_eq(cents_of(&postings, 3), 1);
}

static PublishedInterval published_with(Arena *arena, double mw, double lmp)
{
    Outcome *outcome = COPY(arena, ((Outcome[]){outcome_new(arena, test_case(arena, (CaseText){0}), 0)}), 1);
    outcome->area_mw[0] = mw;
    outcome->lmp[0] = outcome->energy[0] = lmp;
    return (PublishedInterval){.outcome = outcome};
}

static double hourly_price(Arena *arena, double rtd_mw)
{
    Hour hour = {.period = &(Period){.count = 1},
                 .dam = published_with(arena, 1000, 0),
                 .fmm = {published_with(arena, 1100, 50)},
                 .rtd = {published_with(arena, rtd_mw, 80)}};
    return demand_hourly_price(&hour, 0).lmp;
}

TEST(the_hourly_price_weighs_by_net_deviations_or_else_by_gross)
{
    ASSERT_NEAR(hourly_price(arena, 1150), 60);
    ck_assert_double_eq_tol(hourly_price(arena, 1010), 64.21, 0.005);
}

TEST(flexible_ramp_is_paid_its_shadow_price_less_three_quarters_of_energy)
{
    Tariff tariff = tariff_defaults();
    ASSERT_NEAR(capacity_flexible_ramp_price(&tariff, 100, 10, 40) * 20 / 4, 350);
    ASSERT_NEAR(capacity_flexible_ramp_price(&tariff, 30, 10, 40), 10);
    ASSERT_NEAR(capacity_flexible_ramp_price(&tariff, 1000, 10, -40), 800);
}
