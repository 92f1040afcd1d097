/* The World, which is all the state that a database describes: its case, the desk as far as the journal has
 * been applied, and the last runs. */
#pragma once

#include "backend/drills/drill.h"
#include "backend/operations/desk.h"
#include "backend/runs/run.h"
#include "backend/store/store.h"

/* The network with some branches tripped. One thread at a time may use it. A zeroed one is empty. */
typedef struct {
    Arena arena;
    Case grid; /* the world's, with branches of its own */
    Network network;
    Error fault; /* why the network that was last asked for could not be factored, if it could not */
} Topology;

void topology_close(Topology *topology);

/* Returns a copy of the case's branches, in which each that is out at some time in the window is out of
 * service. */
Branch *topology_branches(const Desk *desk, Arena *arena, Window window);

/* Returns the network without each branch that is out at some time in the window. If that cannot be factored,
 * it returns the case's own network and sets `fault`, from which the desk raises an alarm. */
const Network *topology_at(Topology *topology, const Desk *desk, Arena *scratch, Window window);

/* Returns the input of a run, from a desk as it stands. It stays good while the desk changes, until the
 * topology is used again. A run has one network, which is that of its binding intervals. */
RunInput topology_run_input(Topology *topology, const Desk *desk, const History *history, Arena *arena,
                            RunKey key);

/* A World points into itself, so it must not be moved. */
typedef struct {
    Arena arena;
    Case grid;
    const Drill *drill; /* or NULL */
    Topology topology;  /* for the runs that are published */
    Desk desk;
    int64_t seq; /* the last journal entry applied */
    History history;
} World;

enum { LIVE_TODAY = -1 };

/* Reads the case and factors its network. `live_since` is 0 unless the case is, or was, run live. Call
 * world_close even if this fails. */
bool world_open(World *world, const CaseFiles *files, Day live_since, Notes *notes, Error *error);
void world_close(World *world);

/* Empties the desk and the history. What pointed into the desk stays good. */
void world_reset(World *world);

/* Applies the next journal entry of its branch, whose change has been parsed. */
void world_take(World *world, const Entry *entry, const Change *change);

/* Parses and applies the next journal entry of its branch. */
bool world_apply(World *world, const Entry *entry, Error *error);

/* Works as topology_run_input, with the world's own desk and history. */
RunInput world_run_input(const World *world, Topology *topology, Arena *arena, Market market, Instant start);
