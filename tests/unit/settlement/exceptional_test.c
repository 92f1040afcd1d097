/* Tests the prices at which exceptional dispatch energy is settled. */
#include "backend/settlement/exceptional.h"
#include "tests/unit/test.h"

static ExceptionalTerms terms(ExceptionalType type, double lmp, double bid, double deb)
{
    return (ExceptionalTerms){lmp, bid, deb, NAN, type};
}

TEST(extra_energy_is_paid_the_higher_of_the_lmp_and_its_bid_or_what_stands_in_for_that)
{
    ck_assert_double_eq(exceptional_increment_price(terms(ED_SYSTEM_EMERGENCY, 80, 120, 60)), 120);
    ck_assert_double_eq(exceptional_increment_price(terms(ED_SYSTEM_EMERGENCY, 80, 70, 100)), 80);
    ck_assert_double_eq(exceptional_increment_price(terms(ED_SYSTEM_EMERGENCY, 80, NAN, 100)), 100);
    ck_assert_double_eq(exceptional_increment_price((ExceptionalTerms){80, NAN, NAN, 400}), 400);
    ck_assert_double_eq(exceptional_increment_price(terms(ED_PMAX_TEST, 40, 300, 55)), 55);
    ck_assert_double_eq(exceptional_increment_price(terms(ED_RIGHTS_CHANGE, 40, 300, 55)), 40);
}

TEST(mitigated_energy_is_paid_its_default_energy_bid_unless_it_bid_less)
{
    ck_assert_double_eq(exceptional_increment_price((ExceptionalTerms){40, 300, 70, NAN, .mitigated = true}),
                        70);
    ck_assert_double_eq(exceptional_increment_price((ExceptionalTerms){40, 50, 70, NAN, .mitigated = true}),
                        50);
}

TEST(energy_that_is_given_up_is_bought_back_at_the_lower_of_the_lmp_and_its_bid)
{
    ck_assert_double_eq(exceptional_decrement_price(terms(ED_SYSTEM_EMERGENCY, 80, 30, 50)), 30);
    ck_assert_double_eq(exceptional_decrement_price(terms(ED_TRANSMISSION_MODELING, 20, 30, 50)), 20);
}
