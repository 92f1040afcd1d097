/* Placing the stations on a lattice, with no coordinates to go by.
 *
 * Stress majorization first finds points whose distances follow the number of links between them, which
 * untangles the graph. The points are turned to an angle and moved to the nearest free slots. From there,
 * threshold accepting swaps stations to shorten the links, line them up and uncross them. The work is fixed
 * and the chances are seeded, so the same graph always gives the same placement. */
#include <limits.h>
#include <stdlib.h>

#include "common/number.h"
#include "common/oneline/stages.h"

enum { STRESS_ROUNDS = 40, MOVES_PER_STATION = 80, FIRST_THRESHOLD = 18 };

/* At a start, linked stations are at most this many slots apart. */
#define WIDEST_STEP 1.4

/* What makes a diagram hard to read. */
enum { COST_PER_STEP = 3, COST_OF_BEND = 2, COST_OF_ZIGZAG = 6, COST_OF_DETOUR = 20, COST_OF_CROSSING = 12 };

typedef struct {
    double x, y;
} Point2;

typedef struct {
    const Oneline *layout;
    Spot slots;
    Spot *slot_of; /* by station */
    int *held_by;  /* by slot: its station, or -1 */
    uint32_t seed;
    Spot *best; /* the slots of the cheapest placement so far */
    int least_cost;
} Lattice;

/* Returns the number of links between each two stations, by Floyd and Warshall. Stations that are not joined
 * are put a little further apart than any that are. */
static int *count_hops(Arena *arena, const Oneline *layout)
{
    int n = layout->stations.count, *hops = RESERVE(arena, int, n *n), most = 0;
    for (int i = 0; i < n * n; i++)
        hops[i] = i % (n + 1) ? n : 0;
    EACH (const OnelineLink, link, layout->links)
        hops[link->ends[0] * n + link->ends[1]] = hops[link->ends[1] * n + link->ends[0]] = 1;
    for (int k = 0; k < n; k++)
        for (int i = 0; i < n; i++)
            for (int j = 0; j < n; j++)
                hops[i * n + j] = min_int(hops[i * n + j], hops[i * n + k] + hops[k * n + j]);
    for (int i = 0; i < n * n; i++)
        most = hops[i] < n ? max_int(most, hops[i]) : most;
    for (int i = 0; i < n * n; i++)
        hops[i] = min_int(hops[i], most + 1);
    return hops;
}

/* Returns the station whose nearer one of `a` and `b` is furthest. */
static int furthest_from(const int *hops, int n, int a, int b)
{
    int best = 0;
    for (int s = 1; s < n; s++)
        if (min_int(hops[a * n + s], hops[b * n + s]) > min_int(hops[a * n + best], hops[b * n + best]))
            best = s;
    return best;
}

/* The longest way through the graph starts out along the x axis. */
static Point2 *minimize_stress(Arena *arena, const int *hops, int n)
{
    Point2 *points = NEW(arena, Point2, n);
    int west = furthest_from(hops, n, 0, 0), east = furthest_from(hops, n, west, west),
        north = furthest_from(hops, n, west, east);
    for (int s = 0; s < n; s++)
        points[s] = (Point2){(hops[west * n + s] - hops[east * n + s]) / 2.0 + 0.01 * (s % 7),
                             hops[north * n + s] / 2.0 + 0.01 * s};
    for (int step = 0; step < STRESS_ROUNDS * n && n > 1; step++) {
        int i = step % n;
        Point2 sum = {0};
        double weights = 0;
        for (int j = 0; j < n; j++) {
            double dx = points[i].x - points[j].x, dy = points[i].y - points[j].y, wanted = hops[i * n + j];
            double weight = i == j ? 0 : 1 / (wanted * wanted),
                   scale = wanted / sqrt(dx * dx + dy * dy + 1e-9);
            sum.x += weight * (points[j].x + scale * dx);
            sum.y += weight * (points[j].y + scale * dy);
            weights += weight;
        }
        points[i] = (Point2){sum.x / weights, sum.y / weights};
    }
    return points;
}

static int nearest_free_slot(const Lattice *lattice, Point2 point)
{
    int best = -1;
    double least = INFINITY;
    for (int slot = 0; slot < lattice->slots.x * lattice->slots.y; slot++) {
        div_t at = div(slot, lattice->slots.x);
        double distance = (at.rem - point.x) * (at.rem - point.x) + (at.quot - point.y) * (at.quot - point.y);
        if (lattice->held_by[slot] < 0 && distance < least) {
            best = slot;
            least = distance;
        }
    }
    return best;
}

/* Turns the points so that the x axis points along `axis`, and shrinks them until they fit the lattice. */
static void snap(Arena *arena, const Lattice *lattice, const Point2 *points, Point2 axis)
{
    int n = lattice->layout->stations.count;
    Point2 *turned = NEW(arena, Point2, n), low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    for (int s = 0; s < n; s++) {
        turned[s] = (Point2){axis.x * points[s].x - axis.y * points[s].y,
                             axis.y * points[s].x + axis.x * points[s].y};
        low = (Point2){fmin(low.x, turned[s].x), fmin(low.y, turned[s].y)};
        high = (Point2){fmax(high.x, turned[s].x), fmax(high.y, turned[s].y)};
    }
    Point2 last = {lattice->slots.x - 1, lattice->slots.y - 1};
    Point2 scale = {fmin(WIDEST_STEP, last.x / (high.x - low.x + 1e-9)),
                    fmin(WIDEST_STEP, last.y / (high.y - low.y + 1e-9))};
    for (int slot = 0; slot < lattice->slots.x * lattice->slots.y; slot++)
        lattice->held_by[slot] = -1;
    for (int s = 0; s < n; s++) {
        int slot =
            nearest_free_slot(lattice, (Point2){last.x / 2 + scale.x * (turned[s].x - (low.x + high.x) / 2),
                                                last.y / 2 + scale.y * (turned[s].y - (low.y + high.y) / 2)});
        lattice->held_by[slot] = s;
        lattice->slot_of[s] = (Spot){slot % lattice->slots.x, slot / lattice->slots.x};
    }
}

/* Above zero if `c` is on one side of the line from `a` to `b`, and below zero if on the other. */
static int side_of(Spot a, Spot b, Spot c)
{
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

static int count_crossings(const Lattice *lattice, Spot a, Spot b)
{
    int count = 0;
    EACH (const OnelineLink, other, lattice->layout->links) {
        Spot c = lattice->slot_of[other->ends[0]], d = lattice->slot_of[other->ends[1]];
        count += side_of(a, b, c) * side_of(a, b, d) < 0 && side_of(c, d, a) * side_of(c, d, b) < 0;
    }
    return count;
}

/* Returns how many stations stand on the straight line between two slots. */
static int count_in_the_way(const Lattice *lattice, Spot a, Spot b)
{
    int dx = b.x - a.x, dy = b.y - a.y, steps = max_int(abs(dx), abs(dy)), count = 0;
    for (int i = 1; i < steps; i++)
        if (dx * i % steps == 0 && dy * i % steps == 0)
            count += lattice->held_by[spot_index(lattice->slots,
                                                 (Spot){a.x + dx * i / steps, a.y + dy * i / steps})] >= 0;
    return count;
}

/* Whether a link can run from one slot straight to a corner, and from there straight to the other. */
static bool can_bend_at(const Lattice *lattice, Spot a, Spot corner, Spot b)
{
    return lattice->held_by[spot_index(lattice->slots, corner)] < 0 &&
           !count_in_the_way(lattice, a, corner) && !count_in_the_way(lattice, corner, b);
}

static int cost_of_link(const Lattice *lattice, const OnelineLink *link)
{
    Spot a = lattice->slot_of[link->ends[0]], b = lattice->slot_of[link->ends[1]];
    int steps = abs(a.x - b.x) + abs(a.y - b.y), cost = COST_PER_STEP * steps;
    cost += COST_OF_CROSSING * count_crossings(lattice, a, b);
    if (steps == 1)
        return cost;
    cost += (steps - 2) * (steps - 2) / 2 + COST_OF_DETOUR * count_in_the_way(lattice, a, b);
    if (a.x == b.x || a.y == b.y)
        return cost;
    bool has_one_bend =
        can_bend_at(lattice, a, (Spot){a.x, b.y}, b) || can_bend_at(lattice, a, (Spot){b.x, a.y}, b);
    return cost + (has_one_bend ? COST_OF_BEND : COST_OF_ZIGZAG * (steps - 1));
}

static int total_cost(const Lattice *lattice)
{
    int cost = 0;
    EACH (const OnelineLink, link, lattice->layout->links)
        cost += cost_of_link(lattice, link);
    return cost;
}

/* Returns the cost of the links at either of two stations, or with `steps_only` just their length. */
static int cost_at(const Lattice *lattice, int station, int other, bool steps_only)
{
    int cost = 0;
    EACH (const OnelineLink, link, lattice->layout->links) {
        const int *ends = link->ends;
        if (ends[0] != station && ends[1] != station && ends[0] != other && ends[1] != other)
            continue;
        Spot a = lattice->slot_of[ends[0]], b = lattice->slot_of[ends[1]];
        cost += steps_only ? abs(a.x - b.x) + abs(a.y - b.y) : cost_of_link(lattice, link);
    }
    return cost;
}

/* Moves a station to a slot. A station that was there takes its old one, so a second call undoes the first.
 */
static void swap(const Lattice *lattice, int station, Spot to)
{
    Spot from = lattice->slot_of[station];
    int other = lattice->held_by[spot_index(lattice->slots, to)];
    lattice->held_by[spot_index(lattice->slots, from)] = other;
    lattice->held_by[spot_index(lattice->slots, to)] = station;
    lattice->slot_of[station] = to;
    if (other >= 0)
        lattice->slot_of[other] = from;
}

static int draw_below(Lattice *lattice, int count)
{
    lattice->seed = lattice->seed * 1664525U + 1013904223U;
    return (int)((lattice->seed >> 8) % (uint32_t)count);
}

static void keep_if_best(Lattice *lattice, int cost)
{
    for (int s = 0; cost < lattice->least_cost && s < lattice->layout->stations.count; s++)
        lattice->best[s] = lattice->slot_of[s];
    lattice->least_cost = min_int(lattice->least_cost, cost);
}

/* Makes a move if it adds no more than `allowed` to the cost. Two quicker tests rule out most moves first. */
static bool try_move(const Lattice *lattice, int station, Spot to, int *cost, int allowed)
{
    enum { MOST_ADDED_STEPS = 3 };
    Spot from = lattice->slot_of[station];
    int other = lattice->held_by[spot_index(lattice->slots, to)],
        steps = cost_at(lattice, station, other, true);
    if (other == station)
        return false;
    swap(lattice, station, to);
    bool is_short = cost_at(lattice, station, other, true) <= steps + MOST_ADDED_STEPS;
    int near_after = is_short ? cost_at(lattice, station, other, false) : 0;
    swap(lattice, station, from);
    if (!is_short || near_after > cost_at(lattice, station, other, false) + allowed)
        return false;
    swap(lattice, station, to);
    int tried = total_cost(lattice);
    if (tried > *cost + allowed) {
        swap(lattice, station, from);
        return false;
    }
    *cost = tried;
    return true;
}

/* Each move takes one end of a link to a slot beside itself or beside the other end. */
static void improve(Lattice *lattice)
{
    const Oneline *layout = lattice->layout;
    int moves = layout->links.count ? MOVES_PER_STATION * layout->stations.count : 0,
        cost = total_cost(lattice);
    keep_if_best(lattice, cost);
    for (int move = 0; move < moves; move++) {
        const int *ends = layout->links.items[draw_below(lattice, layout->links.count)].ends;
        int end = draw_below(lattice, 2), station = ends[end];
        Spot near = lattice->slot_of[ends[draw_below(lattice, 3) ? !end : end]];
        Spot to = {near.x + draw_below(lattice, 3) - 1, near.y + draw_below(lattice, 3) - 1};
        if (spot_is_within(lattice->slots, to) &&
            try_move(lattice, station, to, &cost, FIRST_THRESHOLD * (moves - move) / moves))
            keep_if_best(lattice, cost);
    }
}

Spot *oneline_place(Arena *arena, const Oneline *layout, Spot slots, int variant)
{
    static const Point2 axes[] = {{1, 0}, {0.7, 0.7}, {0.7, -0.7}, {0, 1}};
    int n = layout->stations.count;
    Lattice lattice = {layout,
                       slots,
                       NEW(arena, Spot, n),
                       NEW(arena, int, (slots.x * slots.y)),
                       (uint32_t)variant + 1,
                       NEW(arena, Spot, n),
                       INT_MAX};
    snap(arena, &lattice, minimize_stress(arena, count_hops(arena, layout), n), axes[variant % COUNT(axes)]);
    improve(&lattice);
    return lattice.best;
}
