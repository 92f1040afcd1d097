/* Routing the links through the cells between the stations, by A* search, the shortest first.
 *
 * Two links never share a cell, unless they cross there at right angles. Each link's label is given its cells
 * as soon as the link is routed, so that later links keep clear of it. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "common/heap.h"
#include "common/number.h"
#include "common/oneline/stages.h"

enum { EAST, SOUTH, WEST, NORTH, HEADINGS };
static const Spot steps[HEADINGS] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};

/* A cell is twice as high as it is wide. */
enum { COST_LEVEL = 2, COST_UPRIGHT = 4, COST_BEND = 12, COST_CROSSING = 40, COST_HUGGING = 6 };
enum {
    FLAW_OF_BEND = 8,
    FLAW_OF_CROSSING = 60,
    FLAW_OF_NO_LABEL = 300,
    FLAW_OF_NO_ROUTE = 3000,
    ATTEMPTS = 2
};

/* What a cell holds. A corner, a label and the end of a link are TAKEN. */
typedef enum { FREE, LEVEL_WIRE, UPRIGHT_WIRE, TAKEN, STATION } Use;

typedef struct {
    Arena *arena, *scratch;
    Oneline *layout;
    unsigned char *use; /* by cell */
    /* By state, which is a cell with the heading by which it was entered. They hold where `search` is this
     * one's number. */
    int *cost, *came_from, *search, searches;
} Router;

static Use use_at(const Router *router, Spot cell)
{
    Spot size = router->layout->size;
    return spot_is_within(size, cell) ? (Use)router->use[spot_index(size, cell)] : TAKEN;
}

static void set_use(const Router *router, Spot cell, Use use)
{
    if (spot_is_within(router->layout->size, cell))
        router->use[spot_index(router->layout->size, cell)] = (unsigned char)use;
}

static Spot moved(Spot cell, int heading, int count)
{
    return (Spot){cell.x + count * steps[heading].x, cell.y + count * steps[heading].y};
}

/* Returns the cost of entering a cell, or -1 if a link cannot. */
static int cost_to_enter(const Router *router, Spot cell, int heading)
{
    bool is_level = heading % 2 == 0;
    Use use = use_at(router, cell);
    int cost = is_level ? COST_LEVEL : COST_UPRIGHT;
    if (use != FREE)
        return use == (is_level ? UPRIGHT_WIRE : LEVEL_WIRE) ? cost + COST_CROSSING : -1;
    for (int side = 1; side < HEADINGS; side += 2) {
        Use beside = use_at(router, moved(cell, (heading + side) % HEADINGS, 1));
        if (beside == STATION && !is_level)
            return -1;
        if (beside != FREE &&
            spot_is_within(router->layout->size, moved(cell, (heading + side) % HEADINGS, 1)))
            cost += is_level ? 1 : COST_HUGGING;
    }
    return cost;
}

/* Returns the cost of a bend in a cell, or -1 if it would seem to touch a station or is in a crossing. */
static int cost_to_bend(const Router *router, Spot cell)
{
    Use left = use_at(router, moved(cell, WEST, 1)), right = use_at(router, moved(cell, EAST, 1));
    if (use_at(router, cell) != FREE || left == STATION || right == STATION)
        return -1;
    return COST_BEND + (left != FREE || right != FREE ? 2 * COST_HUGGING : 0);
}

/* Returns what it costs for a link to meet a station at this cell of it, or -1 if none may. A link meets the
 * side of the name, or the top or bottom away from the brackets, and is best at the middle. */
static int cost_of_port(const Oneline *layout, Spot corner, Spot cell, int heading)
{
    int along = cell.x - corner.x, width = layout->station_size.x;
    if (heading % 2 == 0)
        return cell.y == corner.y ? 0 : -1;
    return along == 0 || along == width - 1 ? -1 : COST_LEVEL * abs(along - width / 2) + 1;
}

/* Estimates the cost from a cell to a station. The estimate is a quarter too high, which ends the search much
 * sooner and seldom changes the route. */
static int cost_to_go(const Oneline *layout, Spot cell, Spot corner)
{
    int dx = max_int(0, max_int(corner.x - 1 - cell.x, cell.x - corner.x - layout->station_size.x)),
        dy = max_int(0, max_int(corner.y - 1 - cell.y, cell.y - corner.y - layout->station_size.y));
    return (COST_LEVEL * dx + COST_UPRIGHT * dy + COST_BEND * (dx > 0 && dy > 0)) * 5 / 4;
}

static Spot cell_of_state(const Router *router, int state)
{
    return (Spot){state / HEADINGS % router->layout->size.x, state / HEADINGS / router->layout->size.x};
}

/* Offers the step from a state, or from a port if that is -1, into the next cell. */
static void offer(const Router *router, Heap *open, Spot goal, int from, Spot cell, int heading, int cost)
{
    const Oneline *layout = router->layout;
    bool arrives = spot_is_within(layout->station_size, (Spot){cell.x - goal.x, cell.y - goal.y});
    int added = arrives ? cost_of_port(layout, goal, cell, heading) : cost_to_enter(router, cell, heading);
    int state = spot_index(layout->size, cell) * HEADINGS + heading;
    if (added < 0 || (router->search[state] == router->searches && router->cost[state] <= cost + added))
        return;
    router->search[state] = router->searches;
    router->cost[state] = cost + added;
    router->came_from[state] = from;
    heap_push(open, cost + added + cost_to_go(layout, cell, goal), state);
}

/* Returns the state in which the cheapest route enters the second station, or -1. */
static int search(Router *router, const OnelineLink *link)
{
    const Oneline *layout = router->layout;
    Spot start = layout->stations.items[link->ends[0]].corner,
         goal = layout->stations.items[link->ends[1]].corner;
    Heap open = {router->scratch};
    router->searches++;
    for (int i = 0; i < layout->station_size.x * layout->station_size.y * HEADINGS; i++) {
        div_t at = div(i / HEADINGS, layout->station_size.x);
        Spot port = {start.x + at.rem, start.y + at.quot};
        int heading = i % HEADINGS, cost = cost_of_port(layout, start, port, heading);
        if (cost >= 0)
            offer(router, &open, goal, -1, moved(port, heading, 1), heading, cost);
    }
    for (HeapItem next; heap_pop(&open, &next);) {
        Spot cell = cell_of_state(router, next.value);
        int heading = next.value % HEADINGS, cost = router->cost[next.value];
        if (use_at(router, cell) == STATION)
            return next.value;
        if (next.key > cost + cost_to_go(layout, cell, goal))
            continue;
        offer(router, &open, goal, next.value, moved(cell, heading, 1), heading, cost);
        for (int turn = 1, bend = cost_to_bend(router, cell); turn < HEADINGS && bend >= 0; turn += 2) {
            int turned = (heading + turn) % HEADINGS;
            offer(router, &open, goal, next.value, moved(cell, turned, 1), turned, cost + bend);
        }
    }
    return -1;
}

/* Returns how many other links the route crosses. */
static int lay_wire(const Router *router, OnelineLink *link, int last)
{
    int count = 1, first = last, crossings = 0;
    for (int state = last; state >= 0; state = router->came_from[state], count++)
        first = state;
    Spot *route = link->route.items = NEW(router->arena, Spot, link->route.count = count);
    for (int state = last; state >= 0; state = router->came_from[state])
        route[--count] = cell_of_state(router, state);
    route[0] = moved(route[1], first % HEADINGS, -1);
    for (int i = 1; i < link->route.count - 1; i++) {
        bool is_level = route[i - 1].y == route[i + 1].y, is_upright = route[i - 1].x == route[i + 1].x;
        Use straight = is_level ? LEVEL_WIRE : UPRIGHT_WIRE;
        crossings += use_at(router, route[i]) != FREE;
        set_use(router, route[i],
                use_at(router, route[i]) == FREE && (is_level || is_upright) ? straight : TAKEN);
    }
    return crossings;
}

static bool label_fits(const Router *router, const OnelineLink *link, int at, int side)
{
    for (int i = 0; i < LABEL_WIDTH; i++) {
        Spot cell = link->route.items[side ? at : min_int(at + i, link->route.count - 1)];
        if (use_at(router, cell) != (side ? UPRIGHT_WIRE : LEVEL_WIRE) ||
            (side && use_at(router, moved(cell, EAST, side * (i + 1))) != FREE))
            return false;
    }
    return true;
}

/* Returns how many links leave a station's top or bottom toward the side on which a label would stand. */
static int count_hemmed_in(const Oneline *layout, const OnelineLink *link, int side)
{
    int count = 0;
    EACH (const OnelineLink, other, layout->links)
        for (int i = 0; i < 4 && other != link; i++) {
            Spot own = layout->stations.items[link->ends[i / 2]].corner,
                 twin = layout->stations.items[link->ends[!(i / 2)]].corner,
                 far = layout->stations.items[other->ends[!(i % 2)]].corner;
            count += link->ends[i / 2] == other->ends[i % 2] && (far.x - own.x) * side > 0 &&
                     (far.y - own.y) * (twin.y - own.y) > 0;
        }
    return count;
}

/* The label is as near to the middle of the link as it can be, and in the wire rather than beside it. */
static void place_label(const Router *router, OnelineLink *link)
{
    static const int sides[] = {0, 1, -1};
    int least = INT_MAX, side_costs[] = {0, 20 + 4 * count_hemmed_in(router->layout, link, 1),
                                         20 + 4 * count_hemmed_in(router->layout, link, -1)};
    for (int i = 0; i < link->route.count * COUNT(sides); i++) {
        int at = i / COUNT(sides), side = sides[i % COUNT(sides)];
        int cost = abs(2 * at + (side ? 0 : LABEL_WIDTH - 1) - (link->route.count - 1)) +
                   side_costs[i % COUNT(sides)];
        if (cost < least && label_fits(router, link, at, side)) {
            least = cost;
            link->label_at = at;
            link->label_side = side;
        }
    }
    for (int i = 0; i < LABEL_WIDTH && link->label_at; i++)
        set_use(router,
                link->label_side ? moved(link->route.items[link->label_at], EAST, link->label_side * i)
                                 : link->route.items[link->label_at + i],
                TAKEN);
}

static int count_bends(const OnelineLink *link)
{
    const Spot *route = link->route.items;
    int count = 0;
    for (int i = 2; i < link->route.count; i++)
        count += route[i].x != route[i - 2].x && route[i].y != route[i - 2].y;
    return count;
}

/* Routes the links in order. Each that crosses another, or gets no route or no label, is moved to the front
 * for the next attempt. Returns the flaws of the whole, in cells of wire. */
static int route_all(Router *router, int *order, bool *is_clean)
{
    const Oneline *layout = router->layout;
    int flaws = 0;
    memset(router->use, FREE, (size_t)layout->size.x * (size_t)layout->size.y);
    EACH (const OnelineStation, station, layout->stations)
        for (int y = 0; y < layout->station_size.y; y++)
            for (int x = 0; x < layout->station_size.x; x++)
                set_use(router, (Spot){station->corner.x + x, station->corner.y + y}, STATION);
    for (int i = 0; i < layout->links.count; i++) {
        int number = order[i];
        OnelineLink *link = &layout->links.items[number];
        int last = search(router, link), crossings = 0;
        *link = (OnelineLink){{link->ends[0], link->ends[1]}};
        if (last >= 0) {
            crossings = lay_wire(router, link, last);
            place_label(router, link);
        }
        flaws += link->route.count + FLAW_OF_BEND * count_bends(link) + FLAW_OF_CROSSING * crossings;
        if (link->label_at && !crossings)
            continue;
        flaws += last < 0 ? FLAW_OF_NO_ROUTE : FLAW_OF_NO_LABEL * !link->label_at;
        *is_clean = false;
        memmove(order + 1, order, (size_t)i * sizeof *order);
        order[0] = number;
    }
    return flaws;
}

static int *shortest_first(Arena *arena, const Oneline *layout)
{
    int *order = NEW(arena, int, layout->links.count), count = 0;
    Heap lengths = {arena};
    for (int l = 0; l < layout->links.count; l++) {
        const int *ends = layout->links.items[l].ends;
        Spot a = layout->stations.items[ends[0]].corner, b = layout->stations.items[ends[1]].corner;
        heap_push(&lengths, abs(a.x - b.x) + 4 * abs(a.y - b.y), l);
    }
    for (HeapItem next; heap_pop(&lengths, &next);)
        order[count++] = next.value;
    return order;
}

int oneline_route(Arena *arena, Oneline *layout)
{
    Arena scratch = {0};
    int cells = layout->size.x * layout->size.y, *order = shortest_first(&scratch, layout), fewest = INT_MAX;
    Router router = {arena,
                     &scratch,
                     layout,
                     RESERVE(&scratch, unsigned char, cells),
                     RESERVE(&scratch, int, cells *HEADINGS),
                     RESERVE(&scratch, int, cells *HEADINGS),
                     NEW(&scratch, int, cells *HEADINGS)};
    OnelineLink *best = layout->links.items;
    bool is_clean = false;
    for (int attempt = 0; attempt < ATTEMPTS && !is_clean; attempt++) {
        is_clean = true;
        int flaws = route_all(&router, order, &is_clean);
        if (flaws < fewest)
            best = COPY(arena, layout->links.items, layout->links.count);
        fewest = min_int(fewest, flaws);
    }
    layout->links.items = best;
    arena_free(&scratch);
    return fewest;
}
