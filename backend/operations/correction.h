/* Corrected prices (35) and submitted meter data. Each correction makes a new version of the statements
 * that it touches. */
#pragma once

#include "backend/grid/meters.h"
#include "backend/market/outcome.h"

enum { ALL_NODES = -1 };

typedef struct {
    Window window;        /* covers whole intervals */
    ReadingList readings; /* empty for a price correction */
    Market market;
    int node;
    double price; /* the node's LMP, or for all nodes the price of energy */
    const char *reason;
    Instant time; /* the desk sets the time and the user */
    const char *user;
} Correction;

typedef LIST(Correction) Corrections;

/* Returns the corrections that touch a window, oldest first. */
Corrections corrections_within(Arena *arena, Corrections all, Window window);

/* Returns the outcome itself if no correction applies, and otherwise a corrected copy. A correction at a bus
 * also moves its LAP's price, by the bus's share of the LAP's load. */
const Outcome *corrections_price(Arena *arena, const Case *grid, Corrections corrections, Market market,
                                 const Outcome *outcome);
