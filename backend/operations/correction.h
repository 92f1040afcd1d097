/* Corrected prices (35) and submitted meter data. Each makes a new version of the statements that it touches.
 */
#pragma once

#include "backend/grid/meters.h"
#include "backend/market/outcome.h"

enum { ALL_NODES = -1 };

typedef struct {
    Window window;        /* of whole intervals */
    ReadingList readings; /* if it has none, it is of a price */
    Market market;
    int node;
    double price; /* the node's LMP, or for all nodes the price of energy */
    const char *reason;
    Instant time; /* these two are set when it is made */
    const char *user;
} Correction;

typedef LIST(Correction) Corrections;

/* Those that touch a window, oldest first. */
Corrections corrections_within(Arena *arena, Corrections all, Window window);

/* The outcome itself, or a copy with its prices corrected. A bus takes its LAP with it, by its share of the
 * load. */
const Outcome *corrections_price(Arena *arena, const Case *grid, Corrections corrections, Market market,
                                 const Outcome *outcome);
