/* Choosing the backbone of a grid from its ratings and reactances, as a case has no voltages to go by. */
#include <limits.h>
#include <stdlib.h>

#include "backend/analysis/outline.h"
#include "common/heap.h"
#include "common/number.h"

/* One bus in this many belongs to the main grid, from which the stations are chosen. */
enum { BUSES_PER_MAIN_BUS = 20 };

typedef struct {
    Arena *arena;
    const Corridors *corridors;
    double *strength_mw; /* by bus: the sum of its corridors' ratings */
    bool *is_main;       /* by bus */
    BusList main_buses;
    Catchments catchments;
} Survey;

/* Takes the strongest buses, until there are `count` or the corridors among them make too many loops. */
static void find_main_buses(Survey *survey, int count, int most_loops)
{
    Heap strongest = {survey->arena};
    int among_them = 0;
    for (int b = 0; b < survey->corridors->grid->buses.count; b++) {
        EACH (const int, c, survey->corridors->at_bus[b])
            survey->strength_mw[b] += survey->corridors->all.items[*c].rating_mw;
        heap_push(&strongest, -survey->strength_mw[b], b);
    }
    for (HeapItem next; survey->main_buses.count < count && heap_pop(&strongest, &next);) {
        EACH (const int, c, survey->corridors->at_bus[next.value])
            among_them += survey->is_main[corridor_far_end(&survey->corridors->all.items[*c], next.value)];
        if (among_them - survey->main_buses.count > most_loops)
            return;
        survey->is_main[next.value] = true;
        PUSH(survey->arena, survey->main_buses, next.value);
    }
}

/* Returns the main bus whose strength, times its distance from the stations so far, is greatest, or -1. The
 * square root keeps the far end of a long spur from winning over a junction. */
static int next_station(const Survey *survey)
{
    int best = -1;
    double best_score = -1;
    EACH (const int, bus, survey->main_buses) {
        double distance = survey->catchments.distance[*bus],
               score = isinf(distance) ? INFINITY : survey->strength_mw[*bus] * sqrt(distance);
        if (distance > 0 && score > best_score) {
            best = *bus;
            best_score = score;
        }
    }
    return best;
}

/* A way from one station to another, over a corridor that joins their catchments. */
typedef struct {
    int stations[2], corridor;
    enum { WAY_DIRECT, WAY_MAIN, WAY_MINOR } rank; /* it passes no bus, only main buses, or others too */
    double reactance;
} Way;

static int best_first(const void *left, const void *right)
{
    const Way *a = left, *b = right;
    int order = a->rank != b->rank ? (int)a->rank - (int)b->rank : number_compare(a->reactance, b->reactance);
    return order ? order : a->corridor - b->corridor;
}

static int step_toward_station(const Survey *survey, int bus)
{
    return corridor_far_end(&survey->corridors->all.items[survey->catchments.toward[bus]], bus);
}

static Way way_over(const Survey *survey, int number)
{
    const Corridor *corridor = &survey->corridors->all.items[number];
    Way way = {.corridor = number, .reactance = corridor->reactance};
    for (int end = 0; end < 2; end++) {
        int bus = corridor->ends[end];
        way.stations[end] = survey->catchments.station[bus];
        way.reactance += survey->catchments.distance[bus];
        for (; bus != way.stations[end] && way.rank != WAY_MINOR; bus = step_toward_station(survey, bus))
            way.rank = survey->is_main[bus] ? WAY_MAIN : WAY_MINOR;
    }
    return way;
}

static OutlineLink link_along(const Survey *survey, const Way *way)
{
    const int *ends = survey->corridors->all.items[way->corridor].ends;
    OutlineLink link = {way->stations[0], way->stations[1]};
    CorridorList back = {0};
    for (int bus = ends[0]; bus != link.from; bus = step_toward_station(survey, bus))
        PUSH(survey->arena, back, survey->catchments.toward[bus]);
    while (back.count)
        PUSH(survey->arena, link.corridors, back.items[--back.count]);
    PUSH(survey->arena, link.corridors, way->corridor);
    for (int bus = ends[1]; bus != link.to; bus = step_toward_station(survey, bus))
        PUSH(survey->arena, link.corridors, survey->catchments.toward[bus]);
    return link;
}

static bool are_linked(const Outline *outline, const int *stations)
{
    EACH (const OutlineLink, link, outline->links)
        if ((link->from == stations[0] && link->to == stations[1]) ||
            (link->from == stations[1] && link->to == stations[0]))
            return true;
    return false;
}

/* Every corridor between two stations is a link. So is the shortest way over the main grid between two that
 * are neighbours, and any other way without which the diagram would fall apart. */
static void add_links(const Survey *survey, int most_loops, Outline *outline)
{
    LIST(Way) ways = {0};
    int *group = NEW(survey->arena, int, survey->corridors->grid->buses.count);
    EACH (const int, station, outline->stations)
        group[*station] = *station;
    EACH (const Corridor, corridor, survey->corridors->all)
        if (outline->station_of[corridor->ends[0]] != outline->station_of[corridor->ends[1]])
            PUSH(survey->arena, ways, way_over(survey, (int)(corridor - survey->corridors->all.items)));
    if (ways.count)
        qsort(ways.items, (size_t)ways.count, sizeof *ways.items, best_first);
    EACH (const Way, way, ways) {
        int kept = group[way->stations[0]], merged = group[way->stations[1]];
        bool has_room = outline->links.count < outline->stations.count - 1 + most_loops;
        if (kept == merged && way->rank != WAY_DIRECT &&
            (way->rank == WAY_MINOR || !has_room || are_linked(outline, way->stations)))
            continue;
        PUSH(survey->arena, outline->links, link_along(survey, way));
        EACH (const int, station, outline->stations)
            group[*station] = group[*station] == merged ? kept : group[*station];
    }
}

Outline outline_of_backbone(Arena *arena, const Corridors *corridors, int most)
{
    int buses = corridors->grid->buses.count;
    Survey survey = {arena, corridors, NEW(arena, double, buses), NEW(arena, bool, buses),
                     .catchments = catchments_new(arena, corridors)};
    Outline outline = {.station_of = survey.catchments.station};
    find_main_buses(&survey, max_int(most, buses / BUSES_PER_MAIN_BUS),
                    buses > most * BUSES_PER_MAIN_BUS ? INT_MAX : outline_most_loops(most));
    for (int bus; outline.stations.count < most && (bus = next_station(&survey)) >= 0;) {
        PUSH(arena, outline.stations, bus);
        catchments_add(&survey.catchments, corridors, bus);
    }
    add_links(&survey, outline_most_loops(most), &outline);
    return outline;
}
