/* The graph of corridors, and shortest paths on it by Dijkstra's method. */
#include "backend/analysis/corridors.h"

#include "common/heap.h"
#include "common/number.h"

/* A bus tie has next to no reactance, but its two ends are still apart. */
#define LEAST_REACTANCE 1e-6

static Corridor *corridor_between(Arena *arena, Corridors *corridors, int from, int to)
{
    EACH (const int, c, corridors->at_bus[from])
        if (corridor_far_end(&corridors->all.items[*c], from) == to)
            return &corridors->all.items[*c];
    PUSH(arena, corridors->at_bus[from], corridors->all.count);
    PUSH(arena, corridors->at_bus[to], corridors->all.count);
    PUSH(arena, corridors->all, (Corridor){{from, to}, .reactance = INFINITY});
    return &corridors->all.items[corridors->all.count - 1];
}

Corridors corridors_of(Arena *arena, const Case *grid)
{
    Corridors corridors = {grid, .at_bus = NEW(arena, CorridorList, grid->buses.count)};
    double highest_mw = 1;
    corridors.all.items = NEW(arena, Corridor, corridors.all.capacity = grid->branches.count);
    EACH (const Branch, branch, grid->branches)
        if (isfinite(branch->limit_mw) && branch->limit_mw > highest_mw)
            highest_mw = branch->limit_mw;
    EACH (const Branch, branch, grid->branches) {
        if (branch->from == branch->to)
            continue;
        Corridor *corridor = corridor_between(arena, &corridors, branch->from, branch->to);
        PUSH(arena, corridor->branches, (int)(branch - grid->branches.items));
        corridor->rating_mw += fmin(branch->limit_mw, highest_mw);
        corridor->reactance = 1 / (1 / corridor->reactance + 1 / fmax(fabs(branch->x), LEAST_REACTANCE));
    }
    return corridors;
}

Catchments catchments_new(Arena *arena, const Corridors *corridors)
{
    int count = corridors->grid->buses.count;
    Catchments catchments = {RESERVE(arena, int, count), RESERVE(arena, int, count),
                             RESERVE(arena, double, count)};
    for (int b = 0; b < count; b++) {
        catchments.station[b] = catchments.toward[b] = -1;
        catchments.distance[b] = INFINITY;
    }
    return catchments;
}

void catchments_add(const Catchments *catchments, const Corridors *corridors, int station)
{
    Arena scratch = {0};
    Heap open = {&scratch};
    catchments->station[station] = station;
    catchments->toward[station] = -1;
    catchments->distance[station] = 0;
    heap_push(&open, 0, station);
    for (HeapItem next; heap_pop(&open, &next);) {
        if (next.key > catchments->distance[next.value])
            continue;
        EACH (const int, c, corridors->at_bus[next.value]) {
            const Corridor *corridor = &corridors->all.items[*c];
            int bus = corridor_far_end(corridor, next.value);
            if (next.key + corridor->reactance >= catchments->distance[bus])
                continue;
            catchments->station[bus] = station;
            catchments->toward[bus] = *c;
            catchments->distance[bus] = next.key + corridor->reactance;
            heap_push(&open, catchments->distance[bus], bus);
        }
    }
    arena_free(&scratch);
}
