/* Splits an LMP into energy, losses and the congestion of each binding limit (27.1.1). */
#pragma once

#include "backend/analysis/solved_interval.h"

typedef struct {
    int limit;
    double shadow_price;
    double shift_factor; /* what one MW put in at the node adds to the flow that is limited */
    double amount;       /* -shadow_price * shift_factor */
} CongestionPart;

/* The amounts add up to the LMP exactly. */
typedef struct {
    double lmp, energy, loss;
    LIST(CongestionPart) limits;
    double tie;  /* the price of a scheduling limit at the node */
    double rest; /* of the congestion: rounding, and a bus on the edge of the shift factor threshold */
} PriceParts;

/* Stands for all buses, weighted by their load. */
enum { SYSTEM_NODE = -1 };

/* Returns the parts of a node's price. Shift factors are measured against the load, and one below the
 * threshold counts as zero, as it did in the run. The part of a limit that the load then still pays is in the
 * price of energy, so it is taken off every node's factor. */
PriceParts price_parts(const SolvedInterval *solved, int node);
