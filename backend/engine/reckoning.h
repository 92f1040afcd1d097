/* What the intervals of a rehearsal would settle to, if every unit followed. Bid cost recovery is left out,
 * as it is netted over the day. */
#pragma once

#include "backend/engine/rehearsal.h"

typedef struct {
    int64_t *cents; /* by party */
    int64_t uplift_cents;
} Reckoning;

typedef struct {
    Reckoning before, after;
} Reckonings;

Reckonings reckonings_of(Arena *arena, const Rehearsal *rehearsal, const Parties *parties, Window span);
