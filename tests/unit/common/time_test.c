/* Tests trading days, time zones and the reading of times, including the days on which the clocks change. */
#include "common/stamp.h"
#include "tests/unit/test.h"

static Instant intervals_on(int month, int day_of_month)
{
    Day day = 0;
    ck_assert(calendar_day(2026, month, day_of_month, &day));
    return (day_start(day + 1) - day_start(day)) / (5 * MINUTE);
}

TEST(a_day_has_23_24_or_25_hours)
{
    ck_assert_int_eq(intervals_on(3, 8), 276);
    ck_assert_int_eq(intervals_on(8, 14), 288);
    ck_assert_int_eq(intervals_on(11, 1), 300);
}

TEST(the_repeated_hour_is_hour_ending_25)
{
    ck_assert_int_eq(hour_ending(at("2026-11-01T01:30:00-07:00")), 2);
    ck_assert_int_eq(hour_ending(at("2026-11-01T01:30:00-08:00")), 25);
    ck_assert_int_eq(hour_ending(at("2026-11-01T02:30:00-08:00")), 3);
}

TEST(times_are_written_with_their_offset)
{
    ck_assert_pstr_eq(arena_text(arena, time_rfc3339(at("2026-08-15T01:30:00Z")).text),
                      "2026-08-14T18:30:00-07:00");
}

TEST(the_spellings_of_one_time_agree)
{
    const char *spellings[] = {
        "18:30",         "6:30 PM",           "2026-08-14 18:30",          "14.08.2026 18:30:00",
        "8/14/26 18:30", "14-Aug-2026 18:30", "2026-08-14T20:30:00-05:00", "+390m"};
    for (int i = 0; i < COUNT(spellings); i++)
        ck_assert_int_eq(at(spellings[i]), 1786757400);
}

TEST(a_time_that_is_skipped_repeated_or_garbled_is_refused)
{
    Instant time = 0;
    ASSERT_FAILS(time_parse("2026-03-08 02:30", 0, &time, error), "clocks go forward");
    ASSERT_FAILS(time_parse("2026-11-01 01:30", 0, &time, error), "2026-11-01T01:30:00-08:00");
    ASSERT_FAILS(time_parse("25:00", 0, &time, error), "is not a time");
    ASSERT_FAILS(time_parse("2026-02-30 10:00", 0, &time, error), "is not a time");
}

TEST(an_unknown_zone_gets_a_suggestion)
{
    ASSERT_FAILS(calendar_use_zone("America/Los_Angles", error), "did you mean 'America/Los_Angeles'");
}
