/* From the rows of `diagram` to a layout: the lattice that fits the room, and the cells of each station. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "common/number.h"
#include "common/oneline/stages.h"

/* In cells. Between two stations there is room for a label, and for a link to pass. */
enum { LEAST_GAP_X = LABEL_WIDTH + 1, LEAST_GAP_Y = 3, WIDEST_GAP_X = 16, WIDEST_GAP_Y = 5 };
enum { BACKBONE_WIDTH = 9, POCKET_WIDTH = 11, WIDEST_STATION = 18 };

/* More stations than this are hard to take in, however large the screen. */
enum { MOST_IN_BACKBONE = 24, MOST_IN_POCKET = 18 };

static Spot least_station_size(bool is_pocket)
{
    return is_pocket ? (Spot){POCKET_WIDTH, 2} : (Spot){BACKBONE_WIDTH, 1};
}

static Spot slots_in(Spot room, Spot station)
{
    return (Spot){max_int(1, (room.x + LEAST_GAP_X) / (station.x + LEAST_GAP_X)),
                  max_int(1, (room.y + LEAST_GAP_Y) / (station.y + LEAST_GAP_Y))};
}

/* Three slots in ten stay empty, so that the stations can be lined up. */
static int stations_in(Spot slots)
{
    return slots.x * slots.y * 7 / 10;
}

int oneline_stations_for(Spot room, bool is_pocket)
{
    enum { FEWEST = 4 };
    return max_int(FEWEST, min_int(stations_in(slots_in(room, least_station_size(is_pocket))),
                                   is_pocket ? MOST_IN_POCKET : MOST_IN_BACKBONE));
}

static int station_named(const Oneline *layout, const char *name)
{
    EACH (const OnelineStation, station, layout->stations)
        if (strcmp(station->name, name) == 0)
            return (int)(station - layout->stations.items);
    return -1;
}

/* The stations' rows come first, and the links' next. Reading stops at the first row that is neither. */
static Oneline read_graph(Arena *arena, const Table *table, Spot room)
{
    Row row = {table, 0};
    Oneline layout = {.is_pocket = row_is(row, "kind", "pocket"), .room = room};
    layout.station_size = least_station_size(layout.is_pocket);
    for (; row_is(row, "kind", layout.is_pocket ? "pocket" : "backbone"); row.index++) {
        const char *name = arena_text(arena, row_text(row, "bus"));
        PUSH(arena, layout.stations, (OnelineStation){name});
        layout.station_size.x = max_int(layout.station_size.x, min_int(text_width(name) + 2, WIDEST_STATION));
    }
    for (; row_is(row, "kind", "link"); row.index++) {
        int from = station_named(&layout, row_text(row, "from")),
            to = station_named(&layout, row_text(row, "to"));
        if (from < 0 || to < 0 || from == to)
            break;
        PUSH(arena, layout.links, (OnelineLink){{from, to}});
    }
    return layout;
}

/* Along one axis, leaves out the lines of the lattice that hold no station, and spreads the others over the
 * room. Turns each of `places` from a slot into a cell, and returns the size of the picture. */
static int spread(Arena *arena, int **places, int count, int slots, int room, int size, Spot gaps)
{
    int *line = NEW(arena, int, slots), used = 0;
    for (int s = 0; s < count; s++)
        line[*places[s]] = 1;
    for (int i = 0; i < slots; i++)
        line[i] = line[i] ? used++ : 0;
    int gap = max_int(gaps.x, min_int(gaps.y, (room - used * size) / max_int(1, used)));
    int taken = used * (size + gap) - gap, margin = max_int(0, (room - taken) / 2);
    for (int s = 0; s < count; s++)
        *places[s] = margin + line[*places[s]] * (size + gap);
    return max_int(room, taken);
}

/* Turns the stations' slots into cells, and sets the size of the picture. */
static void set_cells(Arena *scratch, Oneline *layout, const Spot *placed, Spot slots, Spot room)
{
    int count = layout->stations.count, **xs = NEW(scratch, int *, count), **ys = NEW(scratch, int *, count);
    for (int s = 0; s < count; s++) {
        layout->stations.items[s].corner = placed[s];
        xs[s] = &layout->stations.items[s].corner.x;
        ys[s] = &layout->stations.items[s].corner.y;
    }
    layout->size = (Spot){spread(scratch, xs, count, slots.x, room.x, layout->station_size.x,
                                 (Spot){LEAST_GAP_X, WIDEST_GAP_X}),
                          spread(scratch, ys, count, slots.y, room.y, layout->station_size.y,
                                 (Spot){LEAST_GAP_Y, WIDEST_GAP_Y})};
}

static bool is_all_straight(const Oneline *layout)
{
    EACH (const OnelineLink, link, layout->links) {
        if (!link->label_at)
            return false;
        Spot first = link->route.items[0], last = link->route.items[link->route.count - 1];
        if (max_int(abs(first.x - last.x), abs(first.y - last.y)) < link->route.count - 1)
            return false;
    }
    return true;
}

/* Several placements are routed, and the one that reads best is kept. Each takes time by the square of the
 * number of links and by the size of the room, so a small diagram gets more of them. */
Oneline oneline_lay_out(Arena *arena, const Table *table, Spot room)
{
    enum { FEWEST_VARIANTS = 2, MOST_VARIANTS = 5, WORK = 150000 };
    Arena scratch = {0};
    Oneline best = read_graph(arena, table, room);
    int count = best.stations.count, links = best.links.count, fewest = INT_MAX;
    Spot slots = slots_in(room, best.station_size);
    while (room.y ? slots.x * slots.y < count + count / 8 : stations_in(slots) < count)
        slots.y++;
    /* With no height given, there is a line above and below for links to go round by. */
    room.y = room.y ? room.y : slots.y * (best.station_size.y + LEAST_GAP_Y) + 1;
    for (int variant = 0;
         variant <
         max_int(FEWEST_VARIANTS, min_int(WORK / (links * links * (room.x + 2 * room.y) + 1), MOST_VARIANTS));
         variant++) {
        Oneline tried = best;
        OWN(arena, tried.stations);
        OWN(arena, tried.links);
        set_cells(&scratch, &tried, oneline_place(&scratch, &tried, slots, variant), slots, room);
        int flaws = oneline_route(arena, &tried);
        best = flaws < fewest ? tried : best;
        fewest = min_int(fewest, flaws);
        if (is_all_straight(&best))
            break;
    }
    arena_free(&scratch);
    return best;
}

bool oneline_fits(const Oneline *layout, const Table *table, Spot room)
{
    Arena scratch = {0};
    Oneline graph = read_graph(&scratch, table, room);
    bool same = room.x == layout->room.x && room.y == layout->room.y &&
                graph.is_pocket == layout->is_pocket && graph.stations.count == layout->stations.count &&
                graph.links.count == layout->links.count;
    for (int s = 0; same && s < graph.stations.count; s++)
        same = strcmp(graph.stations.items[s].name, layout->stations.items[s].name) == 0;
    for (int l = 0; same && l < graph.links.count; l++)
        same = memcmp(graph.links.items[l].ends, layout->links.items[l].ends, sizeof(int[2])) == 0;
    arena_free(&scratch);
    return same;
}

/* Up and down go to the very next row of stations, and left and right to the nearest in line if there is one.
 * So every station can be reached. */
int oneline_neighbour(const Oneline *layout, int station, Spot direction)
{
    enum { FAR = 1000 };
    Spot here = layout->stations.items[station].corner;
    int best = station, least = 0;
    for (int s = 0; s < layout->stations.count; s++) {
        Spot there = layout->stations.items[s].corner;
        int ahead = (there.x - here.x) * direction.x + (there.y - here.y) * direction.y;
        int cost = abs(there.x - here.x) + FAR * abs(there.y - here.y);
        if (ahead > 0 && (best == station || cost < least)) {
            best = s;
            least = cost;
        }
    }
    return best;
}

int oneline_station_at(const Oneline *layout, Spot cell)
{
    EACH (const OnelineStation, station, layout->stations)
        if (spot_is_within(layout->station_size,
                           (Spot){cell.x - station->corner.x, cell.y - station->corner.y}))
            return (int)(station - layout->stations.items);
    return -1;
}
