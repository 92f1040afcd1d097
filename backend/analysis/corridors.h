/* The network as a graph. A corridor is all the parallel branches between two buses, in service or not, so
 * the graph depends on the case alone. */
#pragma once

#include "backend/grid/case.h"

typedef struct {
    int ends[2];
    LIST(int) branches;
    double rating_mw; /* their sum; a branch with no limit counts as the case's highest */
    double reactance; /* in parallel, without its sign */
} Corridor;

typedef LIST(int) CorridorList;

typedef struct {
    const Case *grid;
    LIST(Corridor) all;
    CorridorList *at_bus;
} Corridors;

Corridors corridors_of(Arena *arena, const Case *grid);

static inline int corridor_far_end(const Corridor *corridor, int bus)
{
    return corridor->ends[corridor->ends[0] == bus];
}

/* The buses divided among some stations: each bus belongs to the one that the least reactance leads to. */
typedef struct {
    int *station;     /* by bus: the station's bus, or -1 if none is joined to it */
    int *toward;      /* by bus: the corridor that leads toward its station, or -1 */
    double *distance; /* by bus: the reactance on the way, or INFINITY */
} Catchments;

/* With no station yet. */
Catchments catchments_new(Arena *arena, const Corridors *corridors);

/* Makes a bus a station, and gives it the buses that are nearer to it than to any other. */
void catchments_add(const Catchments *catchments, const Corridors *corridors, int station);
