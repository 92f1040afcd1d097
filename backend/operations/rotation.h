/* Rotating outages: which blocks carry each area's order, and when they change places.
 *
 * A rotation follows from the desk's orders and the time alone. So the timer needs no journal entry, a
 * restart loses nothing, and the markets can see the rotations that are still to come. */
#pragma once

#include "backend/operations/desk.h"

typedef struct {
    Instant since;   /* when the block went out; NEVER while it has power */
    Instant back;    /* when the block was last restored; 0 if it was never out */
    Instant seconds; /* the block's total time out in earlier turns */
    int turns;
} BlockState;

/* The feeders that are open at one bus to relieve one line. They are none of the case's blocks, which have no
 * buses. They change places with other feeders of the same bus, so a rotation moves no flow. */
typedef struct {
    BusShed out;
    Instant since; /* when those that are open now were opened */
    int turns;
} Feeders;

typedef struct {
    const Desk *desk;
    Instant time;
    int taken;             /* how many of the desk's orders have been applied */
    BlockState *blocks;    /* by block */
    Tenths *ordered;       /* by area */
    Instant *due;          /* by area: the time of the next rotation, or NEVER */
    Tenths *at_buses;      /* by area: the part of `ordered` that is in `feeders` */
    LIST(Feeders) feeders; /* in the order in which they were first opened */
    Arena *arena;
} Rotation;

/* Returns the rotation as it is before any order. */
Rotation rotation_new(const Desk *desk, Arena *arena);

/* Returns the rotation at `time`, or at the time of the last order if that is later. */
Rotation rotation_at(const Desk *desk, Arena *arena, Instant time);

/* Returns the time of the next order or timed rotation, or NEVER. */
Instant rotation_next(const Rotation *rotation);
void rotation_advance(Rotation *rotation, Instant time);

/* Returns the load that an area has out. Whole blocks are shed, so this may exceed the order. An area with no
 * blocks meets its order exactly. */
double rotation_out_mw(const Rotation *rotation, int area);

/* Returns the most that an area's blocks can shed, or INFINITY if the area has no blocks. */
double rotation_capacity_mw(const Case *grid, int area);

/* Returns the block of an area that has been out the longest, or -1. */
int rotation_longest_out(const Rotation *rotation, int area);

/* Returns when an area's blocks change places: by its timer, or at the latest when one has been out for
 * longest_outage_minutes. Returns NEVER if neither blocks nor feeders of the area are out. */
Instant rotation_deadline(const Rotation *rotation, int area);

/* Returns the part of rotation_out_mw that is spread over the whole area. */
double rotation_area_wide_mw(const Rotation *rotation, int area);

/* Returns when the block or the feeders that have been out the longest in an area went out, or NEVER. */
Instant rotation_out_since(const Rotation *rotation, int area);

/* Returns what is shed at a bus, for any line. */
Tenths rotation_shed_at(const Rotation *rotation, int bus);

/* Returns what a bus's feeders can shed in all, when its area's load is `area_mw`. That is the bus's load,
 * less its part of the area's essential blocks. */
double rotation_bus_capacity_mw(const Case *grid, int bus, double area_mw);
