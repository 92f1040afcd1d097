/* Tests the rules for opening and ending instructions, bid removals, adjustments and market orders. */
#include "backend/operations/adjustment.h"
#include "backend/operations/instruction.h"
#include "backend/operations/market_order.h"
#include "backend/operations/overrides.h"
#include "backend/operations/removal.h"
#include "tests/unit/test.h"

enum { A, B, C };

#define NOW at("13:00")

static Desk open_desk(Arena *arena)
{
    return desk_new(
        arena,
        test_case(arena,
                  (CaseText){.resources = "resource,bus,sc,type,pmin,pmax,rmr_condition\nA,NORTH,S,thermal,"
                                          "100,400\nB,NORTH,S,thermal,0,300,1\nC,SOUTH,S,thermal,0,200\n",
                             .bids = "resource,mw,price,hour\nA,400,20\nB,300,50,20\n"}));
}

static Record order(RecordKind kind, int resource, double min_mw, double max_mw)
{
    Record record = record_new(kind, between("14:00", "15:00"), "why");
    record.resource = resource;
    record.instruction.min_mw = min_mw;
    record.instruction.max_mw = max_mw;
    return record;
}

static Record removal_of(int resource)
{
    Record record = record_new(RECORD_REMOVAL, between("14:00", "15:00"), "why");
    record.resource = resource;
    return record;
}

TEST(an_instruction_must_be_one_that_the_unit_can_follow)
{
    Desk desk = open_desk(arena);
    Change change;
    ASSERT_FAILS(instruction_open(&desk, order(RECORD_EXCEPTIONAL, A, 401, INFINITY), NOW, &change, error),
                 "above A's pmax of 400 MW (34.11)");
    ASSERT_FAILS(instruction_open(&desk, order(RECORD_EXCEPTIONAL, A, 50, 50), NOW, &change, error),
                 "below A's pmin of 100 MW");
    ASSERT_FAILS(instruction_open(&desk, order(RECORD_RMR, C, 50, INFINITY), NOW, &change, error),
                 "C has no RMR contract (41.5.1)");
    ASSERT_OK(instruction_open(&desk, order(RECORD_EXCEPTIONAL, A, 0, 0), NOW, &change, error));
}

TEST(instructions_share_their_numbers_and_cannot_contradict_each_other)
{
    Desk desk = open_desk(arena);
    Change change;
    ASSERT_OK(instruction_open(&desk, order(RECORD_RMR, B, 200, INFINITY), NOW, &change, error));
    desk_apply(&desk, &change, NOW, "desk");
    ASSERT_FAILS(instruction_open(&desk, order(RECORD_EXCEPTIONAL, B, -INFINITY, 150), NOW, &change, error),
                 "contradicts RMR dispatch 1");
    ASSERT_OK(instruction_open(&desk, order(RECORD_EXCEPTIONAL, B, -INFINITY, 250), NOW, &change, error));
    ck_assert_int_eq(change.record.id, 2);
}

TEST(a_window_must_lie_ahead_and_within_the_case)
{
    Desk desk = open_desk(arena);
    Change change;
    ASSERT_FAILS(desk_open(&desk, (Record){.window = between("11:00", "13:00")}, NOW, &change, error),
                 "published intervals");
    ASSERT_FAILS(desk_open(&desk, (Record){.window = between("15:00", "14:00")}, NOW, &change, error),
                 "must be after --from");
    ASSERT_FAILS(desk_open(&desk, (Record){.window = {at("2026-08-15"), NEVER}}, NOW, &change, error),
                 "the case ends");
}

TEST(only_a_bid_that_stands_can_be_removed)
{
    Desk desk = open_desk(arena);
    Change change;
    ASSERT_FAILS(removal_open(&desk, removal_of(B), NOW, &change, error), "B has no rtm energy bid");
    ASSERT_OK(removal_open(&desk, removal_of(A), NOW, &change, error));
    desk_apply(&desk, &change, NOW, "desk");
    ASSERT_FAILS(removal_open(&desk, removal_of(A), NOW, &change, error), "already removed");
}

TEST(a_day_ahead_removal_leaves_the_real_time_bid)
{
    Desk desk = open_desk(arena);
    Record removal = removal_of(A);
    Change change;
    removal.removal.market = BID_MARKET_DAM;
    ASSERT_OK(removal_open(&desk, removal, NOW, &change, error));
    desk_apply(&desk, &change, NOW, "desk");
    ck_assert_int_eq(desk_overrides(&desk, arena, MARKET_RTD, removal.window).count, 0);
}

TEST(a_record_that_is_ended_binds_nothing_after)
{
    const char *times[] = {"13:30", "14:20"};
    for (int i = 0; i < COUNT(times); i++) {
        Desk desk = open_desk(arena);
        Change change;
        ASSERT_OK(instruction_open(&desk, order(RECORD_RMR, B, 200, INFINITY), NOW, &change, error));
        desk_apply(&desk, &change, NOW, "desk");
        ASSERT_FAILS(desk_end(&desk, RECORD_RMR, 7, NOW, &change, error), "those open are 1");
        ASSERT_OK(desk_end(&desk, RECORD_RMR, 1, at(times[i]), &change, error));
        desk_apply(&desk, &change, at(times[i]), "desk");
        ck_assert_int_eq(desk_overrides(&desk, arena, MARKET_RTD, between(times[i], "16:00")).count, 0);
        ASSERT_FAILS(desk_end(&desk, RECORD_RMR, 1, at(times[i]), &change, error),
                     i ? "already ended" : "already cancelled");
    }
}

TEST(an_adjustment_is_no_larger_than_the_forecast)
{
    Desk desk = open_desk(arena);
    Record adjustment = {RECORD_ADJUSTMENT, .window = between("14:00", "15:00"), .area = ALL_AREAS,
                         .adjustment.mw = -501};
    ASSERT_FAILS(adjustment_open(&desk, adjustment, NOW, &(Change){0}, error), "forecast of 500 MW (34.7)");
}

TEST(a_waiver_must_publish_the_day_ahead_results_waiver_lead_minutes_before_the_day)
{
    Case *grid = test_case(arena, (CaseText){0});
    Desk desk = desk_new(arena, grid);
    Instant day = at("2026-08-14"), now = at("2026-08-13 09:00");
    Record waiver = record_new(RECORD_WAIVER, (Window){now, at("2026-08-13 22:00")}, "why");
    grid->uses.day_ahead = true;
    ASSERT_OK(order_day_ahead(&desk, waiver, day, now, &(Change){0}, error));
    grid->tariff.waiver_lead_minutes = 240;
    ASSERT_FAILS(order_day_ahead(&desk, waiver, day, now, &(Change){0}, error), "20:00");
}
