/* Tests how shed and restored load is shared among areas, and when an emergency may end. */
#include "backend/operations/curtailment.h"
#include "backend/operations/notice.h"
#include "tests/unit/test.h"

#define NOW at("14:00")

static Desk three_areas(Arena *arena)
{
    return desk_new(
        arena,
        test_case(arena, (CaseText){.areas = "area,kind,sc\nN,udc,S\nS,udc,S\nM,mss,S\n",
                                    .buses = "bus,area,load_mw\nNORTH,N,1000\nSOUTH,S,2500\nTOWN,M,500\n"}));
}

static void assert_shares(const Change *change, Tenths first, Tenths second, Tenths third)
{
    ck_assert_int_eq(change->shed.areas[0].shed, first);
    ck_assert_int_eq(change->shed.areas[1].shed, second);
    ck_assert_int_eq(change->shed.areas[2].shed, third);
}

static int issue(Desk *desk, Level level, Window window, Error *error)
{
    Change change;
    ASSERT_OK(desk_open(desk, (Record){RECORD_NOTICE, .window = window, .reason = "", .notice.level = level},
                        NOW, &change, error));
    desk_apply(desk, &change, NOW, "desk");
    return change.record.id;
}

static void shed(Desk *desk, double mw, Error *error)
{
    Change change;
    ASSERT_OK(curtailment_plan(desk, desk->arena, mw, (double[3]){0}, NOW, &change, error));
    desk_apply(desk, &change, NOW, "desk");
}

TEST(load_shed_follows_each_areas_deficiency)
{
    Desk desk = three_areas(arena);
    Change change;
    ASSERT_OK(curtailment_plan(&desk, arena, 1000, (double[]){300, 100, 0}, NOW, &change, error));
    assert_shares(&change, 7500, 2500, 0);
    ASSERT_OK(curtailment_plan(&desk, arena, 100, (double[]){50, 50, 50}, NOW, &change, error));
    assert_shares(&change, 334, 333, 333);
}

TEST(with_no_deficiency_shares_follow_load)
{
    Desk desk = three_areas(arena);
    Change change;
    ASSERT_OK(curtailment_plan(&desk, arena, 400, (double[3]){0}, NOW, &change, error));
    assert_shares(&change, 1000, 2500, 500);
}

TEST(no_area_sheds_more_than_it_serves)
{
    Desk desk = three_areas(arena);
    Change change;
    ASSERT_OK(curtailment_plan(&desk, arena, 2000, (double[]){300, 100, 0}, NOW, &change, error));
    assert_shares(&change, 10000, 10000, 0);
    ASSERT_OK(curtailment_plan(&desk, arena, 1600, (double[]){1, 0, 0}, NOW, &change, error));
    assert_shares(&change, 10000, 5000, 1000);
    ASSERT_FAILS(curtailment_plan(&desk, arena, 4001, (double[]){1, 0, 0}, NOW, &change, error),
                 "4,000 MW that all areas still serve (7.7.11.4.2)");
    ASSERT_FAILS(curtailment_plan(&desk, arena, -5, (double[3]){0}, NOW, &change, error), "at least 0.1 MW");
}

TEST(shares_always_add_up_and_keep_within_their_caps)
{
    uint64_t seed = 3;
    for (int trial = 0; trial < 2000; trial++) {
        double weights[5];
        Tenths caps[5], shares[5], total = random_below(&seed, 3000), placed = 0, room = 0;
        for (int i = 0; i < COUNT(caps); i++) {
            weights[i] = random_below(&seed, 4);
            caps[i] = random_below(&seed, 1000);
            room += weights[i] > 0 ? caps[i] : 0;
        }
        Tenths left = curtailment_split(total, weights, caps, COUNT(caps), shares);
        for (int i = 0; i < COUNT(caps); i++) {
            ck_assert(shares[i] >= 0 && shares[i] <= (weights[i] > 0 ? caps[i] : 0));
            placed += shares[i];
        }
        ck_assert(placed + left == total && placed == (total < room ? total : room));
    }
}

TEST(load_comes_back_in_proportion_to_what_is_out)
{
    Desk desk = three_areas(arena);
    Change change;
    ASSERT_FAILS(curtailment_restore(&desk, arena, 1, ALL_AREAS, &change, error), "no load is out");
    shed(&desk, 400, error);
    ASSERT_OK(curtailment_restore(&desk, arena, 80, ALL_AREAS, &change, error));
    assert_shares(&change, -200, -500, -100);
    ASSERT_FAILS(curtailment_restore(&desk, arena, 401, ALL_AREAS, &change, error), "only 400 MW is out");
}

TEST(only_a_system_emergency_allows_load_shed)
{
    for (Level level = LEVEL_FLEX_ALERT; level <= LEVEL_STAGE3; level++) {
        Desk desk = three_areas(arena);
        const char *word = levels[level].word;
        bool emergency = text_starts(word, "stage") || text_starts(word, "transmission") ||
                         (text_starts(word, "eea") && word[3] != '-');
        issue(&desk, level, between("15:00", "16:00"), error);
        ASSERT_FAILS(curtailment_allowed(&desk, at("14:59"), ALL_AREAS, error), "7.7.1");
        ck_assert_int_eq(curtailment_allowed(&desk, at("15:00"), ALL_AREAS, error), emergency);
        ASSERT_FAILS(curtailment_allowed(&desk, at("16:00"), ALL_AREAS, error), "7.7.1");
    }
}

TEST(an_emergency_is_neither_ended_nor_lowered_while_load_is_out)
{
    Desk desk = three_areas(arena);
    Change change;
    int lower = issue(&desk, LEVEL_EEA1, between("14:00", "20:00"), error),
        top = issue(&desk, LEVEL_EEA3_ORDERED, between("14:00", "15:00"), error);
    ck_assert_int_eq(top, 202600002);
    shed(&desk, 100, error);
    ASSERT_FAILS(notice_end(&desk, top, NOW, &change, error), "100 MW of firm load is out (7.7.1)");
    ASSERT_OK(notice_end(&desk, lower, NOW, &change, error));
    ck_assert_int_eq(notice_highest(&desk, at("16:00"))->notice.level, LEVEL_EEA3_ORDERED);
    ck_assert_int_eq(record_state(&desk, &desk.records.items[1], at("16:00")), STATE_HELD);

    ASSERT_OK(curtailment_restore(&desk, arena, 100, ALL_AREAS, &change, error));
    desk_apply(&desk, &change, NOW, "desk");
    ASSERT_OK(notice_end(&desk, top, NOW, &change, error));
    ck_assert_int_eq(notice_highest(&desk, at("16:00"))->notice.level, LEVEL_EEA1);
}
