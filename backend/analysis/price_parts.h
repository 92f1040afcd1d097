/* What a price is made of (27.1.1). */
#pragma once

#include "backend/analysis/solved_interval.h"

typedef struct {
    int limit;
    double shadow_price;
    double shift_factor; /* what one MW put in at the node adds to the flow that is limited */
    double amount;       /* minus their product */
} CongestionPart;

/* The amounts add up to the LMP exactly. */
typedef struct {
    double lmp, energy, loss;
    LIST(CongestionPart) limits;
    double tie;  /* of a scheduling limit there */
    double rest; /* of the congestion: rounding, and a bus on the edge of the shift factor threshold */
} PriceParts;

/* Stands for all buses, weighted by their load. */
enum { SYSTEM_NODE = -1 };

/* A shift factor is against the load. One below the threshold counts as zero, as it did in the run; what the
 * load then still pays of the limit is in the price of energy, and is taken off every node's factor. */
PriceParts price_parts(const SolvedInterval *solved, int node);
