/* The network as a graph: the branches at each bus, the parts that it falls into when branches are lost, and
 * its bridges. A bridge is a branch that is the only way between its ends, so neither of two parallel
 * branches is one. Each function takes time in proportion to the size of the network. */
#pragma once

#include "backend/grid/case.h"

/* The branches at each bus: those of bus b are branch[start[b]] up to branch[start[b + 1]]. */
typedef struct {
    int *start, *branch;
} Adjacency;

Adjacency graph_adjacency(Arena *arena, const Case *grid);

/* Labels each bus with its part, counted from 0, once the branches of a contingency are lost as well as those
 * that are out of service. Returns the number of parts. */
int graph_parts(const Case *grid, Adjacency at, int contingency, int *part_of);

/* The buses are ranked in the order of a depth-first search, so those beyond a bridge have consecutive ranks.
 */
typedef struct {
    int *rank; /* by bus */
    int *bus;  /* by rank */
    struct RankRange {
        int from, to; /* `to` is not included, so the range of a branch that is no bridge is empty */
    } * beyond;       /* by branch */
} Bridges;

Bridges graph_bridges(Arena *arena, const Case *grid, Adjacency at);

static inline bool graph_is_bridge(const Bridges *bridges, int branch)
{
    return bridges->beyond[branch].to > bridges->beyond[branch].from;
}

/* Gives a label to each bus beyond a bridge. */
static inline void graph_label_beyond(const Bridges *bridges, int branch, int *labels, int label)
{
    for (int rank = bridges->beyond[branch].from; rank < bridges->beyond[branch].to; rank++)
        labels[bridges->bus[rank]] = label;
}
