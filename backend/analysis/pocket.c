/* Choosing the stations of the pocket around a bus or a line. */
#include "backend/analysis/outline.h"
#include "common/heap.h"

/* By bus: whether it only joins two corridors, so that the same flow passes through both. */
static bool *find_joints(Arena *arena, const Corridors *corridors, BusList centre)
{
    const Case *grid = corridors->grid;
    bool *is_joint = NEW(arena, bool, grid->buses.count);
    for (int b = 0; b < grid->buses.count; b++)
        is_joint[b] = corridors->at_bus[b].count == 2 && grid->buses.items[b].load_mw == 0;
    EACH (const Resource, resource, grid->resources)
        is_joint[resource->bus] = false;
    EACH (const int, bus, centre)
        is_joint[*bus] = false;
    return is_joint;
}

/* Follows a corridor from a station, through any joints, to the next bus that is not one. */
static OutlineLink follow(Arena *arena, const Corridors *corridors, const bool *is_joint, int from, int first)
{
    OutlineLink link = {from, from};
    for (int corridor = first;;) {
        PUSH(arena, link.corridors, corridor);
        link.to = corridor_far_end(&corridors->all.items[corridor], link.to);
        if (!is_joint[link.to])
            return link;
        const int *pair = corridors->at_bus[link.to].items;
        corridor = pair[pair[0] == corridor];
    }
}

/* Returns how many loops a bus would close by becoming a station. */
static int loops_closed_by(Arena *arena, const Corridors *corridors, const bool *is_joint,
                           const int *station_of, int bus)
{
    int links = 0;
    EACH (const int, c, corridors->at_bus[bus])
        links += station_of[follow(arena, corridors, is_joint, bus, *c).to] >= 0;
    return links - 1;
}

/* Within a ring, the buses behind the highest ratings come first. The first ring is never cut for its loops.
 */
static void add_rings(Arena *arena, const Corridors *corridors, const bool *is_joint, int most,
                      int *station_of, BusList *stations)
{
    for (int done = 0, loops = 0; done < stations->count && stations->count < most;) {
        Heap ring = {arena};
        bool is_first = done == 0;
        for (; done < stations->count; done++)
            EACH (const int, c, corridors->at_bus[stations->items[done]])
                heap_push(&ring, -corridors->all.items[*c].rating_mw,
                          follow(arena, corridors, is_joint, stations->items[done], *c).to);
        for (HeapItem next; stations->count < most && heap_pop(&ring, &next);) {
            if (station_of[next.value] >= 0)
                continue;
            loops += loops_closed_by(arena, corridors, is_joint, station_of, next.value);
            if (!is_first && loops > outline_most_loops(most))
                return;
            PUSH(arena, *stations, station_of[next.value] = next.value);
        }
    }
}

Outline outline_of_pocket(Arena *arena, const Corridors *corridors, BusList centre, int most)
{
    const bool *is_joint = find_joints(arena, corridors, centre);
    int *station_of = RESERVE(arena, int, corridors->grid->buses.count);
    Outline outline = {.station_of = station_of};
    for (int b = 0; b < corridors->grid->buses.count; b++)
        station_of[b] = -1;
    EACH (const int, bus, centre)
        if (station_of[*bus] < 0 && outline.stations.count < most)
            PUSH(arena, outline.stations, station_of[*bus] = *bus);
    add_rings(arena, corridors, is_joint, most, station_of, &outline.stations);
    EACH (const int, station, outline.stations)
        EACH (const int, c, corridors->at_bus[*station]) {
            OutlineLink link = follow(arena, corridors, is_joint, *station, *c);
            if (link.from < link.to && station_of[link.to] >= 0)
                PUSH(arena, outline.links, link);
        }
    return outline;
}
