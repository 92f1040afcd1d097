/* Rotating outages: which blocks carry each area's order, and when they change places.
 *
 * It all follows from the desk's orders and the time, so a timer needs no journal entry, a restart loses
 * nothing, and the markets can see the rotations that are still to come. */
#pragma once

#include "backend/operations/desk.h"

typedef struct {
    Instant since;   /* NEVER while it has power */
    Instant back;    /* when it last got power back; 0 if it never lost it */
    Instant seconds; /* for which it was out before `since` */
    int turns;
} BlockState;

typedef struct {
    const Desk *desk;
    Instant time;
    int taken;          /* how many of the desk's orders are in */
    BlockState *blocks; /* by block */
    Tenths *ordered;    /* by area */
    Instant *due;       /* by area: its next rotation, or NEVER */
} Rotation;

/* Before any order. */
Rotation rotation_new(const Desk *desk, Arena *arena);

/* At `time`, or at the last order if that is later. */
Rotation rotation_at(const Desk *desk, Arena *arena, Instant time);

/* When anything next changes, or NEVER. */
Instant rotation_next(const Rotation *rotation);
void rotation_advance(Rotation *rotation, Instant time);

/* Whole blocks, and so at least the order. An area with no blocks meets its order exactly. */
double rotation_out_mw(const Rotation *rotation, int area);

/* What an area's blocks can shed; INFINITY if it has none. */
double rotation_capacity_mw(const Case *grid, int area);

/* The block of an area that has been out the longest, or -1. */
int rotation_longest_out(const Rotation *rotation, int area);
