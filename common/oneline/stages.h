/* The stages of a layout, for the files of this folder. */
#pragma once

#include "common/oneline/oneline.h"

/* A label is an arrow, a sign and a figure such as 171%. */
enum { LABEL_WIDTH = 6 };

/* placement.c: returns a slot for each station in a lattice of `slots`, so that linked stations are close and
 * in line, and few links cross. Each `variant`, from 0, gives another placement. */
Spot *oneline_place(Arena *arena, const Oneline *layout, Spot slots, int variant);

/* routing.c: routes each link between the stations' cells, and keeps a place for its label. Returns a measure
 * of how hard the result is to read. */
int oneline_route(Arena *arena, Oneline *layout);

static inline int spot_index(Spot size, Spot spot)
{
    return spot.y * size.x + spot.x;
}

static inline bool spot_is_within(Spot size, Spot spot)
{
    return spot.x >= 0 && spot.y >= 0 && spot.x < size.x && spot.y < size.y;
}
