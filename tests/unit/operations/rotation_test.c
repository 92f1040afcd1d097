/* Tests that blocks of load take fair turns while load is shed. */
#include <stdlib.h>

#include "backend/operations/curtailment.h"
#include "backend/operations/rotation.h"
#include "tests/unit/test.h"

#define BLOCKS                                                                                               \
    "block,area,mw,essential\nB1,N,100,\nB2,N,100,\nHOSPITAL,N,300,yes\nB3,N,100,\nB4,N,100,\nB5,N,100,"     \
    "\nS1,S,70,\nS2,S,130,\nS3,S,45,\n"

static Desk with_blocks(Arena *arena)
{
    return desk_new(
        arena,
        test_case(arena, (CaseText){.settings = SETTINGS "days = 9\n",
                                    .areas = "area,kind,sc\nN,udc,S\nS,udc,S\nM,mss,S\n",
                                    .buses = "bus,area,load_mw\nNORTH,N,1000\nSOUTH,S,2500\nTOWN,M,80\n",
                                    .blocks = BLOCKS}));
}

/* Sheds in the north, or with a negative figure restores. */
static void order(Desk *desk, double mw, const char *time)
{
    desk_apply(desk, &(Change){CHANGE_SHED, .shed.areas = (AreaShed[3]){{llround(10 * mw)}}}, at(time),
               "desk");
}

static const char *out_at(const Desk *desk, const char *time)
{
    Rotation rotation = rotation_at(desk, desk->arena, at(time));
    Buffer names = {.arena = desk->arena};
    for (int b = 0; b < desk->grid->blocks.count; b++)
        if (rotation.blocks[b].since != NEVER)
            buffer_join(&names, " ", desk->grid->blocks.items[b].name);
    return buffer_text(&names);
}

TEST(blocks_take_turns_by_the_hour_and_an_essential_one_never_does)
{
    Desk desk = with_blocks(arena);
    order(&desk, 150, "18:00");
    ck_assert_str_eq(out_at(&desk, "18:59"), "B1 B2");
    ck_assert_str_eq(out_at(&desk, "19:00"), "B3 B4");
    ck_assert_str_eq(out_at(&desk, "20:00"), "B1 B5");
    order(&desk, -60, "20:30");
    ck_assert_str_eq(out_at(&desk, "20:30"), "B5");
}

TEST(the_next_day_begins_with_those_that_were_spared)
{
    Desk desk = with_blocks(arena);
    order(&desk, 200, "18:00");
    order(&desk, -200, "18:40");
    order(&desk, 200, "2026-08-15 18:00");
    ck_assert_str_eq(out_at(&desk, "2026-08-15 18:00"), "B3 B4");
}

TEST(over_a_week_no_block_is_out_more_than_one_turn_longer_than_another)
{
    Desk desk = with_blocks(arena);
    order(&desk, 200, "00:00");
    order(&desk, -200, "2026-08-21 03:20");
    Rotation rotation = rotation_at(&desk, arena, at("2026-08-22 00:00"));
    for (int b = 1; b < 6; b++)
        ck_assert(b == 2 ? rotation.blocks[b].turns == 0
                         : llabs(rotation.blocks[b].seconds - rotation.blocks[0].seconds) <= HOUR);
}

TEST(random_orders_add_up_are_met_and_never_pass_an_areas_load)
{
    const double room_mw[] = {500, 245, 80};
    uint64_t seed = 11;
    for (int trial = 0; trial < 60; trial++) {
        Desk desk = with_blocks(arena);
        for (Instant now = at("06:00"); now < at("22:00"); now += MINUTE * (1 + random_below(&seed, 90))) {
            double mw = (1 + random_below(&seed, 4000)) / 10.0, before_mw = desk_shed_mw(&desk);
            double deficiency_mw[] = {random_below(&seed, 3), random_below(&seed, 2),
                                      random_below(&seed, 3) * 7.5};
            bool sheds = random_below(&seed, 3);
            Change change;
            bool ok = sheds ? curtailment_plan(&desk, arena, mw, deficiency_mw, now, &change, error)
                            : curtailment_restore(&desk, arena, mw, ALL_AREAS, &change, error);
            ck_assert_int_eq(ok, mw <= (sheds ? 825 - before_mw : before_mw) + 1e-6);
            if (ok)
                desk_apply(&desk, &change, now, "desk");
            ASSERT_NEAR(desk_shed_mw(&desk), before_mw + ok * (sheds ? mw : -mw));
            Rotation rotation = rotation_at(&desk, arena, now);
            for (int a = 0; a < COUNT(room_mw); a++) {
                double ordered_mw = (double)desk.areas[a].shed / 10, out_mw = rotation_out_mw(&rotation, a);
                ck_assert(ordered_mw >= 0 && out_mw >= ordered_mw && out_mw <= room_mw[a] &&
                          (out_mw > 0) == (ordered_mw > 0));
            }
            ASSERT_NEAR(rotation_out_mw(&rotation, 2), (double)desk.areas[2].shed / 10);
        }
    }
}
