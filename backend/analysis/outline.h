/* What a one-line diagram shows: a few of the buses as stations, and the links between them. An outline
 * depends on the case alone, so no outage or flow ever moves a diagram. */
#pragma once

#include "backend/analysis/corridors.h"

/* The corridors that lead, one after another, from one station to another. Both ends are buses. */
typedef struct {
    int from, to;
    CorridorList corridors;
} OutlineLink;

typedef LIST(int) BusList;

typedef struct {
    BusList stations;
    LIST(OutlineLink) links;
    const int *station_of; /* by bus: the station that stands for it, or -1 if none does */
} Outline;

/* A diagram with many loops is a tangle, so where the grid is meshed it stops short of its `most` stations.
 */
static inline int outline_most_loops(int most)
{
    return 4 + most / 6;
}

/* The backbone has up to `most` stations. They are the buses whose lines have the highest ratings in sum, and
 * in a large case are spread over the whole grid. Each stands for the buses that are nearest to it. */
Outline outline_of_backbone(Arena *arena, const Corridors *corridors, int most);

/* A pocket has the buses of `centre`, and then their neighbours ring by ring, up to `most` stations. A bus
 * that only joins two corridors, with no load and no unit, is passed through. */
Outline outline_of_pocket(Arena *arena, const Corridors *corridors, BusList centre, int most);
