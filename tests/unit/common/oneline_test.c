/* Tests the layout and the drawing of one-line diagrams. */
#include "common/oneline/oneline.h"

#include <stdlib.h>

#include "tests/unit/test.h"

static const Column columns[] = {
    {"kind"}, {"bus"}, {"from"}, {"to"}, {"flow_mw", COLUMN_MW}, {"percent", COLUMN_MW}, {"state"}};

static Table stations(Arena *arena, const char *kind, int count)
{
    Table table = {arena};
    TABLE_START(&table, columns);
    for (int s = 0; s < count; s++)
        TABLE_ADD(&table, cell_text(kind), cell_text(arena_printf(arena, "S%d", s)), cell_empty(),
                  cell_empty(), cell_empty(), cell_empty(), cell_empty());
    return table;
}

static void add_link(Table *table, int from, int to, double mw, const char *state)
{
    TABLE_ADD(table, cell_text("link"), cell_empty(), cell_text(arena_printf(table->arena, "S%d", from)),
              cell_text(arena_printf(table->arena, "S%d", to)), cell_number(mw), cell_number(fabs(mw)),
              cell_text(state));
}

/* Each station hangs on one of the four before it, and every third on two of them, as in a sparse grid. */
static Table random_grid(Arena *arena, uint64_t *seed, const char *kind, int count)
{
    Table table = stations(arena, kind, count);
    for (int s = 1; s < count; s++) {
        int back = 1 + random_below(seed, s < 4 ? s : 4);
        add_link(&table, s - back, s, 50, NULL);
        if (s % 3 == 0 && back > 1)
            add_link(&table, s - 1, s, -50, NULL);
    }
    return table;
}

static const char *printed(Arena *arena, const Table *table, bool unicode)
{
    Buffer text = {.arena = arena};
    oneline_print(table, 60, unicode, &text);
    return buffer_text(&text);
}

static void check_routes(Arena *arena, const Oneline *layout)
{
    enum { LEVEL = 1, UPRIGHT };
    int *used = NEW(arena, int, layout->size.x * layout->size.y);
    EACH (const OnelineLink, link, layout->links) {
        const Spot *route = link->route.items;
        ck_assert_int_ge(link->route.count, 3);
        ck_assert_int_eq(oneline_station_at(layout, route[0]), link->ends[0]);
        ck_assert_int_eq(oneline_station_at(layout, route[link->route.count - 1]), link->ends[1]);
        for (int i = 1; i < link->route.count - 1; i++) {
            int *cell = &used[route[i].y * layout->size.x + route[i].x],
                ways = (route[i - 1].x != route[i + 1].x ? LEVEL : 0) |
                       (route[i - 1].y != route[i + 1].y ? UPRIGHT : 0);
            ck_assert(abs(route[i].x - route[i - 1].x) + abs(route[i].y - route[i - 1].y) == 1 &&
                      oneline_station_at(layout, route[i]) < 0 && !(*cell & ways));
            *cell |= ways;
        }
    }
}

static int count_reached(const Oneline *layout, int station, bool *seen)
{
    static const Spot arrows[] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    int queue[ONELINE_MOST_STATIONS] = {station}, count = 1;
    seen[station] = true;
    for (int i = 0; i < count * COUNT(arrows); i++) {
        int next = oneline_neighbour(layout, queue[i / COUNT(arrows)], arrows[i % COUNT(arrows)]);
        if (!seen[next])
            queue[count++] = next;
        seen[next] = true;
    }
    return count;
}

TEST(a_room_holds_its_stations_with_links_that_only_cross_and_the_arrow_keys_reach_each)
{
    static const Spot rooms[] = {{76, 15}, {116, 22}, {156, 34}};
    uint64_t seed = 7;
    for (int trial = 0; trial < 36; trial++) {
        Spot room = rooms[trial % 3];
        int count = oneline_stations_for(room, trial % 2);
        Table table = random_grid(arena, &seed, trial % 2 ? "pocket" : "backbone", count);
        Oneline layout = oneline_lay_out(arena, &table, room);
        ck_assert(layout.size.x == room.x && layout.size.y == room.y);
        check_routes(arena, &layout);
        ck_assert_int_eq(count_reached(&layout, 0, NEW(arena, bool, count)), count);
    }
}

TEST(the_arrow_points_to_the_station_that_the_flow_goes_to)
{
    for (int sign = -1; sign <= 1; sign += 2) {
        Table table = stations(arena, "backbone", 2);
        add_link(&table, 0, 1, sign * 62, NULL);
        const char *text = printed(arena, &table, false);
        bool goes_right = (strstr(text, "S0") < strstr(text, "S1")) == (sign > 0);
        ASSERT_HAS(text, goes_right ? "-62%>-" : "-<62%-");
    }
}

TEST(an_abnormal_link_has_a_sign_or_a_word_in_plain_ascii)
{
    Table table = stations(arena, "backbone", 4);
    add_link(&table, 0, 1, 171, "overload");
    add_link(&table, 1, 2, 100, "binding");
    add_link(&table, 2, 3, 0, "out");
    const char *text = printed(arena, &table, false), *const marks[] = {"!171%", "OVER", "$100%", "BINDS",
                                                                        "OUT"};
    for (int i = 0; i < COUNT(marks); i++)
        ASSERT_HAS(text, marks[i]);
    for (; *text; text++)
        ck_assert((unsigned char)*text < 0x80);
}

TEST(a_layout_outlasts_a_change_of_flows_but_not_of_links_or_room)
{
    Spot room = {76, 15};
    Table calm = stations(arena, "pocket", 3), tripped = stations(arena, "pocket", 3),
          other = stations(arena, "pocket", 3);
    add_link(&calm, 0, 1, 50, NULL);
    add_link(&tripped, 0, 1, 0, "out");
    add_link(&other, 0, 2, 50, NULL);
    Oneline layout = oneline_lay_out(arena, &calm, room);
    ck_assert(oneline_fits(&layout, &tripped, room));
    ck_assert(!oneline_fits(&layout, &other, room) && !oneline_fits(&layout, &calm, (Spot){77, 15}));
}

TEST(a_link_that_finds_no_room_is_named)
{
    Table table = stations(arena, "backbone", 30);
    for (int s = 1; s < 30; s++)
        add_link(&table, 0, s, 50, NULL);
    ASSERT_HAS(printed(arena, &table, true), "No room to draw S0 to S");
}
