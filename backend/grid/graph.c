/* Searches of the network's graph. None is recursive, because a long radial feeder would fill the stack. */
#include "backend/grid/graph.h"

#include <string.h>

#include "backend/grid/contingency.h"

Adjacency graph_adjacency(Arena *arena, const Case *grid)
{
    Adjacency at = {NEW(arena, int, grid->buses.count + 1), NEW(arena, int, 2 * grid->branches.count)};
    EACH (const Branch, branch, grid->branches) {
        at.start[branch->from]++;
        at.start[branch->to]++;
    }
    for (int b = 0; b < grid->buses.count; b++)
        at.start[b + 1] += at.start[b];
    for (int l = grid->branches.count - 1; l >= 0; l--) {
        at.branch[--at.start[grid->branches.items[l].from]] = l;
        at.branch[--at.start[grid->branches.items[l].to]] = l;
    }
    return at;
}

int graph_parts(const Case *grid, Adjacency at, int contingency, int *part_of)
{
    Arena scratch = {0};
    int *queue = NEW(&scratch, int, grid->buses.count), count = 0;
    bool *is_lost = NEW(&scratch, bool, grid->branches.count);
    for (int k = 0; k < contingency_branch_count(grid, contingency); k++)
        is_lost[contingency_branch(grid, contingency, k)] = true;
    memset(part_of, -1, (size_t)grid->buses.count * sizeof *part_of);
    for (int first = 0; first < grid->buses.count; first++) {
        if (part_of[first] >= 0)
            continue;
        part_of[queue[0] = first] = count++;
        for (int head = 0, queued = 1; head < queued; head++)
            for (int bus = queue[head], i = at.start[bus]; i < at.start[bus + 1]; i++) {
                const Branch *branch = &grid->branches.items[at.branch[i]];
                int other = branch->from + branch->to - bus;
                if (part_of[other] < 0 && branch->in_service && !is_lost[at.branch[i]])
                    part_of[queue[queued++] = other] = part_of[bus];
            }
    }
    arena_free(&scratch);
    return count;
}

/* A bus on the path of the depth-first search. */
typedef struct {
    int bus, came_by; /* the branch by which the search reached it, or -1 */
    int next;         /* the place in the adjacency list of its next branch to try */
    int lowest;       /* the lowest rank that it or a bus found from it has a branch to */
} Visit;

/* Tarjan's method: a branch is a bridge if no bus found through it has another branch back to a bus that was
 * found earlier. Returns the next rank to give. */
static int search_island(const Case *grid, Adjacency at, const Bridges *bridges, Visit *path, int root,
                         int ranked)
{
    path[0] = (Visit){root, -1, at.start[root], bridges->rank[root] = ranked++};
    for (int depth = 0; depth >= 0;) {
        Visit *visit = &path[depth];
        if (visit->next < at.start[visit->bus + 1]) {
            int l = at.branch[visit->next++];
            const Branch *branch = &grid->branches.items[l];
            int other = branch->from + branch->to - visit->bus;
            if (!branch->in_service || l == visit->came_by)
                continue;
            if (bridges->rank[other] >= 0)
                visit->lowest = min_int(visit->lowest, bridges->rank[other]);
            else
                path[++depth] = (Visit){other, l, at.start[other], bridges->rank[other] = ranked++};
        } else if (--depth >= 0) {
            path[depth].lowest = min_int(path[depth].lowest, visit->lowest);
            if (visit->lowest == bridges->rank[visit->bus])
                bridges->beyond[visit->came_by] = (struct RankRange){visit->lowest, ranked};
        }
    }
    return ranked;
}

Bridges graph_bridges(Arena *arena, const Case *grid, Adjacency at)
{
    Arena scratch = {0};
    Bridges bridges = {NEW(arena, int, grid->buses.count), NEW(arena, int, grid->buses.count),
                       NEW(arena, struct RankRange, grid->branches.count)};
    Visit *path = NEW(&scratch, Visit, grid->buses.count);
    memset(bridges.rank, -1, (size_t)grid->buses.count * sizeof *bridges.rank);
    for (int b = 0, ranked = 0; b < grid->buses.count; b++)
        if (bridges.rank[b] < 0)
            ranked = search_island(grid, at, &bridges, path, b, ranked);
    for (int b = 0; b < grid->buses.count; b++)
        bridges.bus[bridges.rank[b]] = b;
    arena_free(&scratch);
    return bridges;
}
