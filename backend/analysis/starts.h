/* The units that the outlook needs and the market will not start, with the last moment to order each. */
#pragma once

#include "backend/analysis/shortfall.h"

typedef struct {
    int resource;
    Instant order_by; /* its start time and its ramp before it is needed, or now if that has passed */
    Window needed;    /* from when it can be at `mw` and is needed, to the end of the need */
    double mw;
    bool is_late; /* it cannot be there when the need begins */
} NeededStart;

typedef LIST(NeededStart) NeededStarts;

/* Covers the first time of need in the outlook with units that are off in `current`, the cheapest first. The
 * market starts a unit that bids and is quick enough for STUC, so those are left out. */
NeededStarts starts_needed(Arena *arena, const Assessment *assessment, const Desk *desk,
                           const Outcome *current);
