/* One run of FMM or RTD. It depends on nothing but its input, so a replay gives the same result. */
#pragma once

#include "backend/market/outcome.h"
#include "backend/market/overrides.h"

typedef struct {
    const Network *network;
    Market market;
    Instant start; /* of the binding interval */
    Overrides overrides;
    Run previous; /* this market's run for the interval before; empty for the first */
} RunInput;

/* Always gives a run. If the solver fails, the binding interval's basis says what stands in for its result.
 */
Run run_market(Arena *arena, const RunInput *input);

/* What stands when a run fails: for FMM the last advisory result (34.4), for RTD the interval before. */
Run run_fallback(Arena *arena, const RunInput *input);
