/* What happens when a contingency splits an island of the network: which load is cut off, and how the
 * injections change as each part balances by itself.
 *
 * A part that keeps more than half of the island's buses and more than half of its supply is the main system.
 * If that is left short, it has lost generation, which is what reserve is for. In any other part, the load
 * that its own units do not cover at their present outputs is stranded. A pocket with 810 MW of load and a
 * unit at 300 MW strands 510 MW. */
#pragma once

#include "backend/analysis/grid_state.h"

/* The load that is cut off in one part. */
typedef struct {
    int bus; /* the one with the most load, which names the part */
    int bus_count;
    double load_mw, stranded_mw;
} Pocket;

typedef LIST(Pocket) Pockets;

/* What every separation of one state starts from. */
typedef struct {
    const GridState *state;
    struct BusBalance *buses;
    struct PartTotals *islands;
} Separator;

Separator separator_new(Arena *arena, const GridState *state);

/* Returns the pockets that strand load. `part_of` labels each bus from 0 up to `part_count`, and no part
 * spans two islands. Sets `change_mw` to the change of each bus's injection. The load takes up the imbalance
 * of the main system, and the shortfall of a pocket. A pocket with a surplus backs its units down in
 * proportion, and one with no load goes dead. */
Pockets separator_split(const Separator *separator, Arena *arena, const int *part_of, int part_count,
                        double *change_mw);

/* Changes shift factors by bus, so that each is against whatever balances the bus's part. */
void separator_refer(const Separator *separator, const int *part_of, int part_count, double *factors);

/* The same as separator_split for the loss of a unit, whose output the load of its island takes up. That load
 * is stranded only if the island has no other resource that can produce. */
Pockets separator_lose_unit(const Separator *separator, Arena *arena, int resource, double *change_mw);
